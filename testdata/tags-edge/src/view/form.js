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

for (const button of form.querySelectorAll('[data-dialog]')) {
  button.addEventListener('click', async () => {
    const token = await window.extensionBridge.openDataElementSelector();
    form.elements[button.dataset.field].value += token ?? '';
  });
}
