module.exports = (settings, trigger) => {
  window.record('event', settings);
  if (settings.outcome === 'throw') throw new Error('thrown');
  const element = document.querySelector('a');
  const fire = () => {
    const event = { element, target: { id: 'aim' }, detail: settings.value };
    trigger(settings.value ? event : undefined);
    event.detail = 'changed after the trigger';
  };
  if (settings.delay) setTimeout(fire, settings.delay);
  else fire();
};
