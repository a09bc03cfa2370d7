// Other extensions get this with turbine.getSharedModule('example-notices', 'notices').
const document = require('@adobe/reactor-document');
const loadScript = require('@adobe/reactor-load-script');

let themeRequested = false;

function requestTheme() {
  if (themeRequested) return;
  themeRequested = true;
  loadScript(turbine.getHostedLibFileUrl('theme.js')).catch(() => turbine.logger.warn('The theme did not load.'));
}

exports.show = function (message, onDismiss) {
  requestTheme();
  const { siteName } = turbine.getExtensionSettings();
  const notice = document.createElement('aside');
  notice.className = 'example-notice';
  notice.setAttribute('role', 'status');
  const text = notice.appendChild(document.createElement('span'));
  text.textContent = siteName ? `${siteName}: ${message}` : message;
  const button = notice.appendChild(document.createElement('button'));
  button.textContent = 'Dismiss';
  button.addEventListener('click', () => {
    notice.remove();
    if (onDismiss) onDismiss(message);
  });
  // A rule may fire before the page has a body.
  (document.body || document.documentElement).appendChild(notice);
  turbine.logger.info(`Showed "${message}".`);
};
