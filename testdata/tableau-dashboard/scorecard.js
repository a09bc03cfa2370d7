import { columnWithId, readSummary, showError, worksheetNamed, worksheets } from './data.js';

const LEADERS = 6;
const byId = (id) => document.getElementById(id);
const format = (number) => number.toLocaleString(undefined, { maximumFractionDigits: 2 });

function totalsBy(rows, dimension, measure) {
  const totals = new Map();
  for (const row of rows) {
    const name = dimension ? row[dimension.index].formattedValue : 'All';
    totals.set(name, (totals.get(name) ?? 0) + (row[measure.index].nativeValue ?? 0));
  }
  return [...totals].toSorted((a, b) => b[1] - a[1]);
}

function leader([name, value], largest) {
  const item = byId('leader').content.cloneNode(true);
  item.querySelector('.name').textContent = name;
  item.querySelector('.value').textContent = format(value);
  item.querySelector('.share span').style.width = `${Math.max(0, (100 * value) / largest)}%`;
  return item;
}

async function draw() {
  const settings = tableau.extensions.settings.getAll();
  const worksheet = worksheetNamed(settings.worksheet);
  if (!worksheet) throw new Error('Add a worksheet to the dashboard.');
  const { rows, measures, dimensions } = await readSummary(worksheet);
  const measure = columnWithId(measures, settings.measure);
  const dimension = columnWithId(dimensions, settings.dimension);
  const totals = measure ? totalsBy(rows, dimension, measure) : [];

  byId('title').textContent = settings.heading || measure?.fieldName || 'Scorecard';
  byId('total').textContent = totals.length ? format(totals.reduce((sum, [, value]) => sum + value, 0)) : '–';
  byId('status').textContent = totals.length ? `${rows.length} marks in ${worksheet.name}` : 'No numbers to show.';
  byId('leaders').replaceChildren(...totals.slice(0, LEADERS).map((total) => leader(total, totals[0][1])));
}

// A worksheet allows one reader at a time, so each drawing waits for the last.
let drawing = Promise.resolve();
function redraw() {
  drawing = drawing.then(draw).catch(showError);
}

async function configure() {
  const url = new URL('configure.html', location.href).href;
  try {
    await tableau.extensions.ui.displayDialogAsync(url, '', { width: 380, height: 400 });
  } catch (error) {
    if (error.errorCode !== tableau.ErrorCodes.DialogClosedByUser) showError(error);
  }
}

async function start() {
  await tableau.extensions.initializeAsync({ configure });
  const { FilterChanged, SettingsChanged } = tableau.TableauEventType;
  for (const worksheet of worksheets()) worksheet.addEventListener(FilterChanged, redraw);
  tableau.extensions.settings.addEventListener(SettingsChanged, redraw);
  byId('configure').hidden = tableau.extensions.environment.mode !== tableau.ExtensionMode.Authoring;
  byId('configure').addEventListener('click', configure);
  redraw();
}

start().catch(showError);
