module.exports = require('./obey')('action');
