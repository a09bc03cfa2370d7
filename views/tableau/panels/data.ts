import { dialog } from "../../shell/dialog";
import { button, checkbox, field, h, notice, select } from "../../shell/dom";
import { type Column, DATA_TYPES, type Table, rowCount } from "../model/table";
import type { Workbook } from "../model/workbook";
import type { Studio } from "../session";
import { DRAGGED_FIELD } from "./marks";
import { panel } from "./parts";

async function editColumn(book: Workbook, studio: Studio, table: Table, column: Column): Promise<void> {
  const choice = { ...book.saved.columns?.[table.name]?.[column.name] };
  const roles: [string, string][] = [
    ["dimension", "Dimension"],
    ["measure", "Measure (numbers only)"],
  ];
  const content = [
    field(
      "Type",
      select(
        DATA_TYPES.map((type) => [type, type]),
        column.type,
        (type) => (choice.type = type),
      ),
    ),
    field(
      "Role",
      select(roles, column.role, (role) => (choice.role = role)),
    ),
    column.ambiguous &&
      checkbox("Read its values the other way", Boolean(choice.otherReading), (on) => (choice.otherReading = on)),
  ];
  if (!(await dialog(column.name, content))) return;
  const columns = (book.saved.columns ??= {});
  columns[table.name] = { ...columns[table.name], [column.name]: choice };
  studio.save();
  studio.restart();
}

function columnView(book: Workbook, studio: Studio, table: Table, column: Column): HTMLElement {
  const view = button(column.name, () => editColumn(book, studio, table, column), "column");
  view.append(
    h("span", { className: `badge ${column.role === "measure" ? "ok" : "info"}`, title: column.role }, column.type),
  );
  view.draggable = book.extension.kind === "viz";
  view.addEventListener("dragstart", (event) => event.dataTransfer?.setData(DRAGGED_FIELD, column.name));
  return view;
}

export function dataPanel(book: Workbook, studio: Studio): HTMLElement {
  const useTable = (table: string): void => {
    Object.assign(book.own, { table, tiles: undefined });
    studio.save();
    studio.restart();
  };
  const chooser =
    book.tables.length > book.sheets.length &&
    field(
      "Table",
      select(
        book.tables.map(({ name }) => [name, name]),
        book.sheets[0].name,
        useTable,
      ),
    );
  const tables = book.sheets.flatMap(({ table }) => [
    h("small", {}, `${table.name} · ${book.format(rowCount(table), "int")} rows`),
    ...table.notes.map((note) => notice("warning", note)),
    h("div", {}, ...table.columns.map((column) => columnView(book, studio, table, column))),
  ]);
  const files = h("input", { type: "file", accept: ".csv,.tsv,.txt", multiple: true, hidden: true });
  files.addEventListener("change", () => studio.addFiles([...(files.files ?? [])]));
  return panel(
    "Data",
    chooser,
    ...tables,
    files,
    button("Add or drop a CSV file…", () => files.click(), "quiet"),
  );
}
