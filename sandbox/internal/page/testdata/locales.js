// Calls that format a number or a date, for the comparison with Chromium. The value of this script maps each call to
// its text, or to the name of its error.
(() => {
  const answers = {};
  const ask = (value, method, ...args) => {
    const call = `${method} ${value instanceof Date ? value.toISOString() : value} ${JSON.stringify(args)}`;
    try {
      answers[call] = value[method](...args);
    } catch (error) {
      answers[call] = error.name;
    }
  };
  const combine = (choices) => Object.entries(choices).reduce(
    (sets, [name, values]) => sets.flatMap((set) => values.map((value) => ({ ...set, [name]: value }))), [{}]);
  const _ = undefined;
  const locales = 'en-US en-GB en-AU en-CA en-IN de-DE es-ES fr-FR it-IT ja-JP nl-NL pt-BR sv-SE'.split(' ');
  const otherTags = [_, [], ['de', 'en'], 'default', 'EN-gb', 'en_US', '', ...'en de es fr it ja nl pt sv ru'.split(' ')];
  const dates = [new Date('2024-03-05T04:07:09Z'), new Date('2003-09-21T00:00:00Z'), new Date('2024-07-14T16:30:00Z')];

  const numberOptions = [
    _, { style: 'percent' }, { style: 'percent', minimumFractionDigits: 1 }, { useGrouping: false },
    { useGrouping: true }, { minimumFractionDigits: 2 }, { minimumFractionDigits: 5 }, { maximumFractionDigits: 2 },
    { maximumFractionDigits: 0 }, { minimumIntegerDigits: 4 }, { minimumFractionDigits: 3, maximumFractionDigits: 1 },
    { maximumFractionDigits: -1 }, { style: 'currency' }, { style: 'currency', currency: '$' }, { style: 'bold' },
    { style: 'currency', currency: 'eur', maximumFractionDigits: 0 }, { notation: 'compact' }, { colour: 'red' },
  ];
  for (const locale of locales) {
    for (const number of [0, -0.0001, 1.005, 2.5, 1234, -1234567.891, 1e21, 1e-7, -Infinity, NaN, 12345678901234567890n]) {
      for (const options of numberOptions) ask(number, 'toLocaleString', locale, options);
    }
    for (const currency of 'AUD BRL CAD CHF EUR GBP INR JPY SEK USD KRW'.split(' ')) {
      for (const number of [5, -12345.675]) ask(number, 'toLocaleString', locale, { style: 'currency', currency });
    }
  }

  const digits = [_, 'numeric', '2-digit'];
  const days = combine({ weekday: [_, 'short', 'long'], year: digits, month: [...digits, 'short', 'long'], day: digits });
  const clocks = [{}, { hour12: true }, { hour12: false }, { hourCycle: 'h23' }, { hourCycle: 'h24' }];
  const times = combine({ hour: digits, minute: digits, second: digits });
  const styles = [_, 'full', 'long', 'medium', 'short'];
  const usualTimes = [{}, { hour: 'numeric' }, { hour: 'numeric', minute: '2-digit' },
    { hour: '2-digit', minute: '2-digit', second: '2-digit', hour12: false }];
  const zones = combine({
    timeZone: [_, 'America/New_York', 'America/Los_Angeles', 'Asia/Kolkata', 'Europe/London', 'Mars/Base'],
    timeZoneName: [_, 'short'], hour12: [_, false],
  });
  const merge = (firsts, seconds) => firsts.flatMap((first) => seconds.map((second) => ({ ...first, ...second })));
  const methods = ['toLocaleString', 'toLocaleDateString', 'toLocaleTimeString'];
  for (const locale of locales) {
    const styled = merge(combine({ dateStyle: styles, timeStyle: styles }), clocks.slice(0, 3));
    for (const options of [...merge(days, usualTimes), ...merge(times, clocks), ...styled]) {
      for (const date of dates.slice(0, 2)) ask(date, 'toLocaleString', locale, options);
    }
    for (const options of [...zones, { weekday: 'long' }, { hour: 'numeric' }, { dateStyle: 'long' }, { day: 'long' }]) {
      for (const method of methods) dates.forEach((date) => ask(date, method, locale, options));
    }
  }
  for (const tag of otherTags) {
    for (const value of [12345.6, dates[0], [1000, null]]) ask(value, 'toLocaleString', tag);
  }
  return answers;
})()
