const loadScript = require('@adobe/reactor-load-script');

// The file transform has turned the script into its URL.
module.exports = (settings) => loadScript(settings.script);
