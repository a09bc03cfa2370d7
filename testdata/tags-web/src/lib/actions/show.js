const notices = require('../sharedModules/notices');

// The function transform has turned onDismiss from text into a function.
module.exports = (settings) => notices.show(settings.message, settings.onDismiss);
