let reads = 0;

// Every other read gives nothing, so that stored values and defaults show.
module.exports = (settings, event) => {
  window.record('element', settings, event && event.$type);
  if (settings.outcome === 'throw') throw new Error('thrown');
  return reads++ % 2 ? undefined : settings.value;
};
