module.exports = (settings, event) => window.record('evaluated', settings.code(turbine, require, event));
