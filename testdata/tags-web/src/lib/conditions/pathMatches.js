const window = require('@adobe/reactor-window');

module.exports = (settings) => new RegExp(settings.pattern).test(window.location.pathname);
