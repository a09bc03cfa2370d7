module.exports = (role) => (settings, event) => {
  window.record(role, settings, event && { ...event, element: undefined }, turbine.getExtensionSettings());
  const later = (settle) => new Promise((...ways) => setTimeout(() => settle(...ways), settings.delay));
  switch (settings.outcome) {
    case 'throw':
      throw new Error('thrown');
    case 'resolve':
      return later((resolve) => resolve(settings.value));
    case 'reject':
      return later((_, reject) => reject(settings.value));
    default:
      return settings.value;
  }
};
