module.exports = (settings, trigger) => trigger({ detail: settings.detail });
