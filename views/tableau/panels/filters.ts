import { dialog } from "../../shell/dialog";
import { box, button, checkbox, field as labelled, fill, h, messageOf, textInput } from "../../shell/dom";
import { rangeFilter } from "../host/filter-verbs";
import { type Field, type Sheet, passes } from "../model/sheet";
import { type Value, distinct, isTemporal } from "../model/table";
import type { Workbook } from "../model/workbook";
import { panel, picker, removeButton } from "./parts";

const MAX_LISTED = 300;

async function editMembers(book: Workbook, sheet: Sheet, field: Field): Promise<void> {
  const current = sheet.filters.get(field.id)?.filter;
  const members = distinct(field.column.values);
  const values = new Set(members.filter((value) => !current || passes(current, value)));
  const list = box("members");
  let found = members;
  const draw = (): void => {
    const row = (value: Value) =>
      checkbox(book.format(value, field.type), values.has(value), (on) => values[on ? "add" : "delete"](value));
    const more = found.length > MAX_LISTED && h("small", {}, `Search to reach the other ${found.length - MAX_LISTED}.`);
    fill(list, ...found.slice(0, MAX_LISTED).map(row), more);
  };
  const search = textInput(
    "",
    (text) => {
      found = members.filter((value) => book.format(value, field.type).toLowerCase().includes(text.toLowerCase()));
      draw();
    },
    "search",
  );
  const setAll = (on: boolean) => (): void => {
    for (const value of found) values[on ? "add" : "delete"](value);
    draw();
  };
  draw();
  const content = [
    labelled("Search", search),
    box("row", button("All", setAll(true)), button("None", setAll(false))),
    list,
  ];
  if (await dialog(`Filter by ${field.name}`, content))
    book.setFilter(sheet, field, { kind: "categorical", values, exclude: false });
}

async function editRange(book: Workbook, sheet: Sheet, field: Field): Promise<void> {
  const current = sheet.filters.get(field.id)?.filter;
  const bounds = (current?.kind === "range" ? [current.min, current.max] : ["", ""]).map((bound) =>
    String(bound ?? ""),
  );
  const type = { date: "date", "date-time": "datetime-local" }[field.type as string] ?? "number";
  const inputs = ["At least", "At most"].map((label, i) =>
    labelled(
      label,
      textInput(bounds[i], (text) => (bounds[i] = text), type),
    ),
  );
  const fault = h("p", { className: "fault" });
  const accept = (): boolean => {
    try {
      book.setFilter(
        sheet,
        field,
        rangeFilter(field, bounds[0] || undefined, bounds[1] || undefined, "non-null-values"),
      );
      return true;
    } catch (error) {
      fault.textContent = messageOf(error);
      return false;
    }
  };
  await dialog(`Filter by ${field.name}`, [...inputs, fault], { accept });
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
  const offered = book.sheets.flatMap((sheet) => sheet.rawFields.map((field) => ({ sheet, field })));
  const options = offered.map(({ sheet, field }): [string] => [label(sheet, field)]);
  return panel(
    "Filters",
    ...pills,
    picker("Add a filter…", options, (i) => void edit(book, offered[i].sheet, offered[i].field)),
  );
}
