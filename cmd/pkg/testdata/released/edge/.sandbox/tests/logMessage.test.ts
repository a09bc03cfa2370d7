test('logs its text', async () => {
  await pkg.run('actions/log-message', { settings: { text: 'Hello!' } });

  expect(pkg.logs.map((log) => log.text).join('\n')).toContain('Hello!');
});
