import { dialog } from "../../shell/dialog";
import { box, button, checkbox, field as labelled, fill, h, messageOf, textInput } from "../../shell/dom";
import { isDatePart } from "../model/dates";
import type { Field } from "../model/field";
import { passes, rangeFilter } from "../model/filter";
import type { Sheet } from "../model/sheet";
import { type DataType, type Value, isTemporal } from "../model/table";
import type { Workbook } from "../model/workbook";
import { panel, picker, removeButton } from "./parts";

const MAX_LISTED = 300;
const INPUT_TYPES: Partial<Record<DataType, string>> = { date: "date", "date-time": "datetime-local" };

async function editMembers(book: Workbook, sheet: Sheet, field: Field): Promise<void> {
  const current = sheet.filters.get(field.id)?.filter;
  const members = sheet.domain(field, "database");
  const values = new Set(members.filter((value) => !current || passes(current, value)));
  const list = box("members");
  let found = members;
  const include = (value: Value, on: boolean): void => {
    if (on) values.add(value);
    else values.delete(value);
  };
  const draw = (): void => {
    const row = (value: Value) =>
      checkbox(book.locale.format(value, field), values.has(value), (on) => include(value, on));
    const more = found.length > MAX_LISTED && h("small", {}, `Search to reach the other ${found.length - MAX_LISTED}.`);
    fill(list, ...found.slice(0, MAX_LISTED).map(row), more);
  };
  const search = textInput(
    "",
    (text) => {
      found = members.filter((value) => book.locale.format(value, field).toLowerCase().includes(text.toLowerCase()));
      draw();
    },
    "search",
  );
  const setAll = (on: boolean) => (): void => {
    for (const value of found) include(value, on);
    draw();
  };
  draw();
  const content = [
    labelled("Search", search),
    box("row", button("All", setAll(true)), button("None", setAll(false))),
    list,
  ];
  if (await dialog(`Filter by ${field.name}`, content)) {
    book.setFilter(sheet, field, { kind: "categorical", values, exclude: false });
  }
}

async function editRange(book: Workbook, sheet: Sheet, field: Field): Promise<void> {
  const current = sheet.filters.get(field.id)?.filter;
  const range = current?.kind === "range" ? current : undefined;
  const type = INPUT_TYPES[field.type] ?? "number";
  const min = h("input", { type, value: String(range?.min ?? "") });
  const max = h("input", { type, value: String(range?.max ?? "") });
  const problem = h("p", { className: "field-error" });
  const accept = (): boolean => {
    try {
      book.setFilter(sheet, field, rangeFilter(field, min.value || undefined, max.value || undefined, "drop"));
      return true;
    } catch (error) {
      problem.textContent = messageOf(error);
      return false;
    }
  };
  await dialog(`Filter by ${field.name}`, [labelled("At least", min), labelled("At most", max), problem], { accept });
}

/** The columns, and then the parts of the dates among them. */
function filterableFields(sheet: Sheet): Field[] {
  const parts = sheet.possibleFields.filter((field) => isDatePart(field.aggregation) && !field.column.aggregation);
  const names = new Set([...sheet.rawFields, ...parts].map((field) => field.name));
  return [...names].map((name) => sheet.findField(name)!);
}

function edit(book: Workbook, sheet: Sheet, field: Field): Promise<void> {
  const isRange = field.column.role === "measure" || isTemporal(field.type);
  return (isRange ? editRange : editMembers)(book, sheet, field);
}

export function filtersPanel(book: Workbook): HTMLElement {
  const label = (sheet: Sheet, field: Field): string =>
    book.sheets.length > 1 ? `${sheet.name}: ${field.name}` : field.name;
  const pills = book.sheets.flatMap((sheet) =>
    [...sheet.filters.values()].map(({ field }) =>
      box(
        "pill info",
        button(label(sheet, field), () => edit(book, sheet, field), "quiet grow"),
        removeButton(field.name, () => book.removeFilter(sheet, field)),
      ),
    ),
  );
  const offered = book.sheets.flatMap((sheet) => filterableFields(sheet).map((field) => ({ sheet, field })));
  const options = offered.map(({ sheet, field }): [string] => [label(sheet, field)]);
  return panel(
    "Filters",
    ...pills,
    picker("Add a filter…", options, (i) => void edit(book, offered[i].sheet, offered[i].field)),
  );
}
