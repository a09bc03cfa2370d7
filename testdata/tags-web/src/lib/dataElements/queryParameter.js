const window = require('@adobe/reactor-window');
const queryString = require('@adobe/reactor-query-string');

module.exports = (settings) => queryString.parse(window.location.search)[settings.name];
