test('send runs the stored rules', async () => {
  await pkg.send({ xdm: {} });
  expect(pkg.rules).toEqual([{ name: 'Say hello', status: 'success' }]);
});
