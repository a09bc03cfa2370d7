module.exports = require('./obey')('condition');
