// Runs each library named on the command line in jsdom, on a virtual clock, and prints what happened in each.
const fs = require('node:fs');
const { JSDOM } = require('jsdom');

async function record(script) {
  const html = '<a id="link" href="/next" data-x="y">  Some\n text </a>';
  const { window } = new JSDOM(html, { url: 'https://www.example.com/', runScripts: 'outside-only' });
  const lines = [];
  let now = 0;
  let lastTimer = 0;
  let timers = [];
  const readable = (_, value) => (value === undefined ? '(undefined)' : value);
  window.record = (...values) => lines.push(`${now} ${JSON.stringify(values, readable)}`);
  window.setTimeout = (call, delay) => {
    timers.push({ id: ++lastTimer, call, due: now + (delay || 0) });
    return lastTimer;
  };
  window.clearTimeout = (id) => {
    timers = timers.filter((timer) => timer.id !== id);
  };
  for (const level of ['log', 'info', 'debug', 'warn', 'error']) {
    window.console[level] = (...values) => {
      // Stacks follow the first line, and lie in different engines.
      const text = values.join(' ').split('\n')[0];
      // The known differences: Turbine warns of monitors, words deprecations otherwise,
      // and cannot name a failing event or its rule.
      if (text.includes('_satellite._monitors API')) return;
      if (text.includes('deprecated')) return window.record(level, 'deprecated');
      window.record(level, text.replace(/"(After|\[object Object\])" for ".*" rule/, 'an event'));
    };
  }
  const moments = ['ruleTriggered', 'ruleCompleted', 'ruleConditionFailed', 'ruleActionFailed'];
  const monitor = Object.fromEntries(moments.map((moment) => [moment, ({ rule }) => window.record(moment, rule.name)]));
  window._satellite = { _monitors: [monitor] };
  window.localStorage.setItem('com.adobe.reactor.debug', 'true');
  window.eval(script);
  for (;;) {
    await new Promise(setImmediate);
    const next = timers.sort((a, b) => a.due - b.due || a.id - b.id).shift();
    if (!next) break;
    now = next.due;
    next.call();
  }
  window.record('stored', { ...window.localStorage }, { ...window.sessionStorage });
  window.close();
  return lines;
}

// A rejection that no engine waits for is the page's own business.
process.on('unhandledRejection', () => {});

(async () => {
  const records = [];
  for (const file of process.argv.slice(2)) records.push(await record(fs.readFileSync(file, 'utf8')));
  console.log(JSON.stringify(records));
})().catch((error) => {
  console.error(error);
  process.exitCode = 1;
});
