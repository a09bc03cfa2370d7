module.exports = (settings, trigger) => {
  window.record('event', settings);
  if (settings.outcome === 'throw') throw new Error('thrown');
  const element = document.querySelector('a');
  const fire = () => trigger(settings.value ? { element, target: { id: 'aim' }, detail: settings.value } : undefined);
  if (settings.delay) setTimeout(fire, settings.delay);
  else fire();
};
