// Every view is one form, whose fields are named after the settings.
const form = document.querySelector('form');
const fields = [...form.querySelectorAll('[name]')];

window.extensionBridge.register({
  init({ settings }) {
    for (const field of fields) field.value = settings?.[field.name] ?? field.defaultValue;
  },
  validate: () => form.reportValidity(),
  getSettings() {
    const filled = fields.filter((field) => field.value !== '');
    return Object.fromEntries(
      filled.map((field) => [field.name, field.type === 'number' ? field.valueAsNumber : field.value]),
    );
  },
});

const dialogs = {
  code: (code) => window.extensionBridge.openCodeEditor({ code }),
  regex: (pattern) => window.extensionBridge.openRegexTester({ pattern }),
  dataElement: async (text) => text + ((await window.extensionBridge.openDataElementSelector()) ?? ''),
};

for (const button of form.querySelectorAll('[data-dialog]')) {
  button.addEventListener('click', async () => {
    const field = form.elements[button.dataset.field];
    field.value = (await dialogs[button.dataset.dialog](field.value)) ?? field.value;
  });
}
