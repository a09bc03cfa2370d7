import { readMarks } from './marks.js';

const NO_MARK = 0;
const chart = document.getElementById('bars');
const message = document.getElementById('status');
const selected = new Set();

const worksheet = () => tableau.extensions.worksheetContent.worksheet;
const tooltipAt = (event) => ({ tooltipAnchorPoint: { x: event.pageX, y: event.pageY } });

function showError(error) {
  message.textContent = error.message;
}

function hover(tupleId, event) {
  worksheet().hoverTupleAsync(tupleId, tooltipAt(event)).catch(showError);
}

// A click selects one bar, Ctrl or Cmd adds to the selection, and a click beside the bars clears it.
function select(event) {
  const tupleId = Number(event.target.closest('button')?.value ?? NO_MARK);
  const adds = event.ctrlKey || event.metaKey;
  const deselects = selected.has(tupleId) && (adds || selected.size === 1);
  if (!adds) selected.clear();
  if (deselects) selected.delete(tupleId);
  else if (tupleId !== NO_MARK) selected.add(tupleId);

  for (const button of chart.children) button.setAttribute('aria-pressed', selected.has(Number(button.value)));
  worksheet().selectTuplesAsync([...selected], tableau.SelectOptions.Simple, tooltipAt(event)).catch(showError);
}

function bar(mark, low, high) {
  const percent = (value) => `${(100 * value) / (high - low || 1)}%`;
  const button = document.getElementById('bar').content.firstElementChild.cloneNode(true);
  button.value = mark.tupleId;
  button.querySelector('.name').textContent = mark.name;
  button.querySelector('.value').textContent = mark.text;
  const fill = button.querySelector('.fill');
  fill.classList.toggle('negative', mark.value < 0);
  fill.style.marginLeft = percent(Math.min(mark.value, 0) - low);
  fill.style.width = percent(Math.abs(mark.value));
  button.addEventListener('mouseenter', (event) => hover(mark.tupleId, event));
  button.addEventListener('mouseleave', (event) => hover(NO_MARK, event));
  return button;
}

async function draw() {
  const marks = (await readMarks(worksheet())).toSorted((a, b) => b.value - a.value);
  const high = Math.max(0, marks[0]?.value ?? 0);
  const low = Math.min(0, marks.at(-1)?.value ?? 0);
  selected.clear();
  message.textContent = marks.length ? '' : 'Put a measure on Length and a dimension on Category.';
  chart.replaceChildren(...marks.map((mark) => bar(mark, low, high)));
}

// A worksheet allows one reader at a time, so each drawing waits for the last.
let drawing = Promise.resolve();
function redraw() {
  drawing = drawing.then(draw).catch(showError);
}

async function start() {
  await tableau.extensions.initializeAsync();
  worksheet().addEventListener(tableau.TableauEventType.SummaryDataChanged, redraw);
  document.addEventListener('click', select);
  redraw();
}

start().catch(showError);
