module.exports = (settings) => settings.value;
