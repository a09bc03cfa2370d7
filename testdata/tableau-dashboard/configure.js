import { readSummary, showError, worksheetNamed, worksheets } from './data.js';

const form = document.querySelector('form');

function offer(select, options) {
  const saved = tableau.extensions.settings.get(select.name);
  select.replaceChildren(...options.map(([value, label]) => new Option(label, value, false, value === saved)));
}

async function offerColumns() {
  const { measures, dimensions } = await readSummary(worksheetNamed(form.elements.worksheet.value));
  offer(form.elements.measure, measures.map((column) => [column.fieldId, column.fieldName]));
  offer(form.elements.dimension, dimensions.map((column) => [column.fieldId, column.fieldName]));
}

// Saving tells the scorecard through its SettingsChanged event.
async function save() {
  for (const [name, value] of new FormData(form)) tableau.extensions.settings.set(name, value);
  await tableau.extensions.settings.saveAsync();
  tableau.extensions.ui.closeDialog('saved');
}

async function start() {
  await tableau.extensions.initializeDialogAsync();
  form.addEventListener('submit', (event) => {
    event.preventDefault();
    save().catch(showError);
  });
  form.elements.cancel.addEventListener('click', () => tableau.extensions.ui.closeDialog('cancelled'));
  form.elements.worksheet.addEventListener('change', () => offerColumns().catch(showError));
  form.elements.heading.value = tableau.extensions.settings.get('heading') ?? '';
  offer(form.elements.worksheet, worksheets().map((sheet) => [sheet.name, sheet.name]));
  await offerColumns();
}

start().catch(showError);
