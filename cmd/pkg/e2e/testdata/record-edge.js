// Sends a request through Adobe's edge engine, and prints its rules' outcomes and logs as pkg run does.
// Usage: node record-edge.js PROPERTY REQUEST
const engine = require('@adobe/reactor-turbine-edge');

const property = require(process.argv[2]);

function createContainer(getDataElementValues) {
  // Adobe's builder compiles tokens into such functions. Here a token is always the whole value.
  const compile = ({ settings, ...component }) => ({
    ...component,
    async getSettings(context) {
      const name = /^{{(.+)}}$/.exec(settings.value)?.[1];
      return name ? { ...settings, value: (await getDataElementValues([name], context))(name) } : settings;
    },
  });
  const compileAll = (named) => Object.fromEntries(Object.entries(named).map(([name, each]) => [name, compile(each)]));
  return {
    modules: { 'probe/obey.js': { extensionName: 'probe', script: require('./edge-probe/obey') } },
    extensions: compileAll(property.extensions),
    dataElements: compileAll(property.dataElements),
    rules: property.rules.map((rule) => ({
      ...rule,
      conditions: rule.conditions.map(compile),
      actions: rule.actions.map(compile),
    })),
    getLogSensitiveTokens: () => ['(?!)'],
  };
}

engine.initialize(createContainer, {})(JSON.parse(process.argv[3])).then((results) => {
  const rules = results.map(({ status }, i) => ({ name: property.rules[i].name, status }));
  const logs = results.flatMap((result) => result.logs).map((log) => ({ text: log.messages.slice(1).join(' ') }));
  // The engine leaves its timeouts running.
  process.stdout.write(JSON.stringify({ rules, logs }), () => process.exit());
});
