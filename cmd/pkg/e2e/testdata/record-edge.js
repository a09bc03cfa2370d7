// Sends a request through Adobe's edge engine, and prints its rules' outcomes and logs as pkg run does.
// Usage: node record-edge.js PROPERTY REQUEST EXTENSION
const engine = require('@adobe/reactor-turbine-edge');
const path = require('path');

const property = require(process.argv[2]);
const manifest = require(path.join(process.argv[4], 'extension.json'));
const types = ['conditions', 'actions', 'dataElements'].flatMap((kind) => manifest[kind] ?? []);
const moduleOf = ({ libPath }) => [
  `${manifest.name}/${libPath}`,
  { extensionName: manifest.name, script: require(path.join(process.argv[4], libPath)) },
];

function createContainer(getDataElementValues) {
  // Adobe's builder compiles tokens into such functions. Here a token is always the whole value.
  const compile = ({ settings, ...component }) => ({
    ...component,
    async getSettings(context) {
      const compiled = { ...settings };
      for (const [key, value] of Object.entries(settings)) {
        const name = /^{{(.+)}}$/.exec(value)?.[1];
        if (name) compiled[key] = (await getDataElementValues([name], context))(name);
        if (key === 'source') compiled[key] = new Function('arc', 'utils', value);
      }
      return compiled;
    },
  });
  const compileAll = (named) => Object.fromEntries(Object.entries(named).map(([name, each]) => [name, compile(each)]));
  return {
    modules: Object.fromEntries(types.map(moduleOf)),
    extensions: compileAll(property.extensions),
    dataElements: compileAll(property.dataElements),
    rules: property.rules.map((rule) => ({
      ...rule,
      conditions: (rule.conditions ?? []).map(compile),
      actions: rule.actions.map(compile),
    })),
    getLogSensitiveTokens: () => ['(?!)'],
  };
}

// Requests are recorded, and never sent.
const requests = [];
async function fetch(resource, init) {
  const request = new Request(resource, init);
  requests.push({ url: request.url, headers: Object.fromEntries(request.headers) });
  return new Response('');
}

engine.initialize(createContainer, { fetch })(JSON.parse(process.argv[3])).then((results) => {
  const rules = results.map(({ status }, i) => ({ name: property.rules[i].name, status }));
  const logs = results.flatMap((result) => result.logs).map((log) => ({ text: log.messages.slice(1).join(' ') }));
  // The engine leaves its timeouts running.
  process.stdout.write(JSON.stringify({ rules, logs, requests }), () => process.exit());
});
