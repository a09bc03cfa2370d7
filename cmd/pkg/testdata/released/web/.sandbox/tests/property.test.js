// Each key of the stored property has an effect that is checked here.

let errors;

beforeEach(async () => {
  errors = pkg.catchErrors();
  await pkg.open({ property: true });
  await pkg.advance(10000);
});

test('rules run in their order, with their conditions, delays and timeouts', () => {
  expect(window.seen).toEqual(['first', 'waited', 'after the wait', 'negated', 'too slow']);
  expect(pkg.rules.map((rule) => `${rule.name}: ${rule.status}`)).toEqual([
    'First: success',
    'Second: success',
    'Not met: condition_not_met',
    'Slow action: failed',
  ]);
  expect(errors).toEqual([expect.stringContaining('0.05 seconds')]);
});

test('data elements keep their options', () => {
  expect(_satellite.getVar('cleaned')).toBe('two words');
  expect(_satellite.getVar('missing')).toBe('fallback');
  expect(_satellite.getVar('variable')).toBe('https:');
  expect(JSON.stringify(Object.values(localStorage))).toContain('Words');
});

test('settings are transformed', () => {
  expect(window.configuration).toEqual({ site: 'Café “Ünï” 🙂' });
  expect(window.titles[2]).toBe('Named action');
  expect(window.ruleId).toBe('RL-first');
});

test('the descriptions of the property reach the page', () => {
  expect(_satellite.property).toMatchObject({ name: 'Stored', id: 'PR-stored' });
  expect(_satellite.company.orgId).toBe('ABC@AdobeOrg');
  expect(_satellite.environment).toMatchObject({ id: 'EN-stored', stage: 'staging' });
  expect(_satellite.buildInfo.buildDate).toBe('2024-02-29T12:00:00Z');
});

test('the built-in types run', async () => {
  await pkg.click('body');
  expect(pkg.rules.at(-1)).toMatchObject({ name: 'Click', status: 'success' });
  expect(window.seen.at(-1)).toBe('[]');
});
