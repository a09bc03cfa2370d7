const cookie = require('@adobe/reactor-cookie');
const queryString = require('@adobe/reactor-query-string');

window._satellite.setVar('custom', { list: [1, 'two'] });
window.record('turbine', Object.keys(turbine).sort(), turbine.property, turbine.propertySettings, turbine.environment);
window.record('files', ['a.js', 'a.min.js', 'LICENSE'].map(turbine.getHostedLibFileUrl));
window.record('shared', typeof turbine.getSharedModule('probe', 'obey'), typeof turbine.getSharedModule('no', 'such'));
window.record('parse', ['?a=1&a=2&b', '#x=%20+y', '', '&=3&k=%C3%A9'].map((query) => queryString.parse(query)));
window.record('stringify', queryString.stringify({ 'a b': 'c d&é', list: [1, 'x y'], none: null, yes: true }));
cookie.set('a b(', 'c;d "é"=%');
cookie.set('object', { a: 1 });
cookie.set('gone', '1');
cookie.remove('gone');
window.record('cookies', document.cookie, cookie.get(), cookie.get('a b('), cookie.get('gone'));
turbine.logger.warn('from', 'main');
