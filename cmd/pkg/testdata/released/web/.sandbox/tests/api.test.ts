// Uses every member of the released test API.
import { it as imported } from '@jest/globals';
import { describe as fromVitest } from 'vitest';

const act = (code: string) => pkg.run('actions/act', { settings: { code } });

describe('pkg', () => {
  test('open and click', async () => {
    await pkg.open({ html: '<button>Go</button>', url: 'https://shop.example.com/cart', extensionSettings: { site: 'A' } });
    const listener = pkg.fn();
    document.querySelector('button').addEventListener('click', listener);
    await pkg.click('button');
    await act('');
    expect([location.pathname, listener.mock.calls.length, window.configuration.site]).toEqual(['/cart', 1, 'A']);
  });

  test('open with a property object', async () => {
    const actions = [{ modulePath: 'web/lib/act.js', settings: { text: 'inline' } }];
    await pkg.open({ property: { rules: [{ name: 'Inline', events: [{ modulePath: 'sandbox/pageTop.js' }], actions }] } });
    expect(pkg.rules).toEqual([{ name: 'Inline', status: 'success' }]);
  });

  test('open with a property file', async () => {
    pkg.catchErrors();
    await pkg.open({ property: '.sandbox/property.json' });
    expect(window.seen[0]).toBe('first');
  });

  test('run', async () => {
    const options = { settings: { code: 'return event.n + 1;' }, event: { n: 1 }, extensionSettings: { site: 'B' } };
    expect((await pkg.run('act', options)).result).toBe(2);
    expect(window.configuration).toEqual({ site: 'B' });
    expect((await pkg.run('events/ready', { settings: { detail: 7 } })).triggers).toEqual([{ detail: 7 }]);
  });

  test('respond, requests and logs', async () => {
    pkg.respond('/a', { status: 201, body: 'made', headers: { 'x-id': '5' }, delay: 100 });
    pkg.respond(/\/b$/, { fail: true });
    const response = await fetch('/a', { method: 'POST', body: 'sent', headers: { 'x-key': 'k' } });
    expect([response.status, response.headers.get('x-id'), await response.text()]).toEqual([201, '5', 'made']);
    await expect(fetch('/b')).rejects.toThrow();
    expect(pkg.requests[0]).toMatchObject({
      kind: 'fetch',
      method: 'POST',
      url: 'https://www.example.com/a',
      body: 'sent',
      headers: { 'x-key': 'k' },
    });
    console.warn('careful');
    expect(pkg.logs).toContainEqual({ level: 'warn', text: 'careful' });
  });

  test('advance and catchErrors', async () => {
    const errors = pkg.catchErrors();
    await act('setTimeout(function () { throw new Error("late"); }, 500);');
    await pkg.advance(500);
    expect(errors).toEqual([expect.stringContaining('late')]);
  });
});

fromVitest('declarations', () => {
  const order: string[] = [];
  beforeAll(() => order.push('all'));
  beforeEach(() => order.push('each'));
  afterEach(() => order.push('after'));
  afterAll(() => order.push('end'));

  imported('hooks and done', (done) => {
    expect(order).toEqual(['all', 'each']);
    setTimeout(done, 10);
  });
  it.each([[1, 2]])('each %i', (a, b) => expect(a + 1).toBe(b));
  test.each`
    a    | b
    ${2} | ${4}
  `('table $a', ({ a, b }) => expect(a * 2).toBe(b));
  describe.each(['x'])('group %s', (name) => test('row', () => expect(name).toBe('x')));
  test.skip('skipped', () => expect(1).toBe(2));
  describe.skip('skipped group', () => test('inside', () => expect(1).toBe(2)));
  test.todo('later');
});

test('matchers', async () => {
  expect.hasAssertions();
  expect(1).toBe(1);
  expect(1).not.toBe(2);
  expect({ a: undefined }).toEqual({});
  expect({ a: undefined }).not.toStrictEqual({});
  expect({ a: 1, b: 2 }).toMatchObject({ a: 1 });
  expect('a').toBeTruthy();
  expect('').toBeFalsy();
  expect(null).toBeNull();
  expect(undefined).toBeUndefined();
  expect(0).toBeDefined();
  expect(NaN).toBeNaN();
  expect([]).toBeInstanceOf(Array);
  expect(2).toBeGreaterThan(1);
  expect(2).toBeGreaterThanOrEqual(2);
  expect(1).toBeLessThan(2);
  expect(2).toBeLessThanOrEqual(2);
  expect(0.1 + 0.2).toBeCloseTo(0.3);
  expect('abc').toHaveLength(3);
  expect('abc').toMatch(/b/);
  expect([1]).toContain(1);
  expect([{ a: 1 }]).toContainEqual({ a: 1 });
  expect({ a: { b: 1 } }).toHaveProperty('a.b', 1);
  expect(() => JSON.parse('{')).toThrow(SyntaxError);
  expect(() => JSON.parse('{')).toThrowError();
  await expect(Promise.resolve(1)).resolves.toBe(1);
  expect([0, 1, 'abc', { a: 1, b: 2 }, [1, 2]]).toEqual([
    expect.anything(),
    expect.any(Number),
    expect.stringMatching(/c$/),
    expect.objectContaining({ a: 1 }),
    expect.arrayContaining([2]),
  ]);
});

test('mocks', async () => {
  const mock = jest.fn().mockReturnValue(1).mockReturnValueOnce(2).mockImplementationOnce(() => 3);
  expect([mock('a'), mock('b'), mock('c')]).toEqual([2, 3, 1]);
  expect(mock).toHaveBeenCalled();
  expect(mock).toHaveBeenCalledTimes(3);
  expect(mock).toHaveBeenCalledWith('b');
  expect(mock).toHaveBeenLastCalledWith('c');
  expect(mock).toHaveBeenNthCalledWith(1, 'a');
  expect(mock).toHaveReturned();
  expect(mock).toHaveReturnedWith(3);
  expect([mock.mock.lastCall, mock.mock.results[0]]).toEqual([['c'], { type: 'return', value: 2 }]);
  mock.mockClear();
  expect([mock.mock.calls.length, mock()]).toEqual([0, 1]);
  mock.mockReset();
  expect(mock()).toBeUndefined();

  mock.mockResolvedValue(4).mockResolvedValueOnce(5).mockRejectedValueOnce(new Error('once'));
  expect([await mock(), await mock().catch(String), await mock()]).toEqual([5, 'Error: once', 4]);
  await expect(mock.mockRejectedValue(new Error('always'))()).rejects.toThrow('always');

  const owner = { value: () => 'real' };
  const spy = jest.spyOn(owner, 'value').mockImplementation(() => 'mocked');
  expect(owner.value()).toBe('mocked');
  jest.clearAllMocks();
  expect(spy).not.toHaveBeenCalled();
  spy.mockRestore();
  jest.spyOn(owner, 'value').mockReturnValue('again');
  jest.resetAllMocks();
  jest.restoreAllMocks();
  expect(owner.value()).toBe('real');
});

test('timers', async () => {
  expect.assertions(2);
  jest.useFakeTimers();
  const tick = jest.fn();
  const interval = setInterval(tick, 100);
  jest.advanceTimersByTime(100);
  expect(tick).toHaveBeenCalledTimes(1);
  await jest.advanceTimersByTimeAsync(200);
  expect(tick).toHaveBeenCalledTimes(3);
  clearInterval(interval);
  jest.useRealTimers();
});
