const input = document.getElementsByTagName('input')[0];

window.extensionBridge.register({
  // settings is null until the first save.
  init({ settings }) {
    input.value = String(settings?.text ?? '');
  },
  validate: () => input.reportValidity(),
  // The schema allows no empty text.
  getSettings: () => (input.value ? { text: input.value } : {}),
});

document.querySelector('button')?.addEventListener('click', async () => {
  input.value += (await window.extensionBridge.openDataElementSelector()) ?? '';
});
