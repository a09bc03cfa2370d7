const window = require('@adobe/reactor-window');

module.exports = function (settings, trigger) {
  window.addEventListener('scroll', function measure() {
    const percent = (100 * (window.scrollY + window.innerHeight)) / window.document.documentElement.scrollHeight;
    if (percent >= settings.percent) {
      window.removeEventListener('scroll', measure);
      trigger({ percent: settings.percent });
    }
  });
};
