module.exports = (settings, event) => {
  window.seen = window.seen || [];
  window.seen.push(settings.text);
  window.configuration = turbine.getExtensionSettings();
  window.titles = (window.titles || []).concat(settings.title);
  return settings.code ? settings.code(event) : settings.text;
};
