const notice = () => document.querySelector('.example-notice');

test('a notice is headed by the site name', async () => {
  await pkg.run('actions/show', { settings: { message: 'Hello' }, extensionSettings: { siteName: 'Shop' } });

  expect(notice().textContent).toContain('Shop: Hello');
});

test("dismissing a notice runs the user's code", async () => {
  await pkg.run('actions/show', { settings: { message: 'Hello', onDismiss: 'window.dismissed = message;' } });
  await pkg.click('.example-notice button');

  expect(notice()).toBeNull();
  expect(window.dismissed).toBe('Hello');
});

test('visitors are welcomed to their campaign', async () => {
  await pkg.open({ url: 'https://www.example.com/?utm_campaign=spring', property: true });

  expect(notice().textContent).toContain('Welcome to spring!');
});

test('the checkout is left alone', async () => {
  await pkg.open({ url: 'https://www.example.com/checkout', property: true });

  expect(pkg.rules).toEqual([{ name: 'Welcome', status: 'condition_not_met' }]);
});
