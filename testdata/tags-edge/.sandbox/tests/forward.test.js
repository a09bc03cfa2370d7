beforeEach(() => pkg.open({ property: true }));

test('a purchase is forwarded with its page', async () => {
  await pkg.send({ xdm: { eventType: 'commerce.purchases', web: { webPageDetails: { name: 'Basket' } } } });

  expect(pkg.requests).toHaveLength(1);
  expect(JSON.parse(pkg.requests[0].body).label).toBe('Purchase on Basket');
});

test('other events are not forwarded', async () => {
  await pkg.send({ xdm: { eventType: 'web.webpagedetails.pageViews' } });

  expect(pkg.requests).toEqual([]);
});

test('a refusal fails the action', async () => {
  const extensionSettings = { endpoint: 'https://collect.example.com/events' };
  pkg.respond('collect.example.com', { status: 503 });
  const sending = pkg.run('actions/send', { settings: { label: 'Purchase' }, extensionSettings });

  await expect(sending).rejects.toThrow('status 503');
});
