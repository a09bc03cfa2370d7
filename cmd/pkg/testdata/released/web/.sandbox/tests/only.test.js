test.only('only this', () => expect(1).toBe(1));
test('not this', () => expect(1).toBe(2));
