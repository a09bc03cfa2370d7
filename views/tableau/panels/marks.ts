import { box, h, select } from "../../shell/dom";
import { AGGREGATIONS, type Aggregation } from "../model/sheet";
import type { Column } from "../model/table";
import { type Tile, isContinuous, refusal } from "../model/tiles";
import type { PlacedField, Workbook } from "../model/workbook";
import { panel, picker, removeButton } from "./parts";

/** The type under which a dragged field carries its name. */
export const DRAGGED_FIELD = "application/x-pkg-field";

function pillView(book: Workbook, { tile, pill, field }: PlacedField): HTMLElement {
  const pills = book.placedOn(tile).map((placed) => placed.pill);
  const aggregate = (value: string): void =>
    book.setPills(
      tile,
      pills.map((other) => (other === pill ? { ...pill, aggregation: value as Aggregation } : other)),
    );
  const aggregations = select(
    AGGREGATIONS.map((name) => [name, name.toUpperCase()]),
    field.aggregation,
    aggregate,
  );
  return box(
    `pill ${isContinuous(tile, field.column) ? "ok" : "info"}`,
    h("span", { className: "grow" }, pill.column),
    field.aggregation !== "none" && Object.assign(aggregations, { ariaLabel: `Aggregation of ${pill.column}` }),
    removeButton(pill.column, () =>
      book.setPills(
        tile,
        pills.filter((other) => other !== pill),
      ),
    ),
  );
}

function tileView(book: Workbook, tile: Tile): HTMLElement {
  const placed = book.placedOn(tile);
  const { columns } = book.sheets[0].table;
  const isFull = tile.maxFields > 0 && placed.length >= tile.maxFields;
  // A full tile gives up its last field for a new one.
  const kept = placed.slice(0, isFull ? -1 : undefined).map(({ pill }) => pill);
  const reason = (column: Column): string =>
    placed.some(({ field }) => field.column === column) ? "already here" : refusal(tile, column, kept.length);
  const fault = h("p", { className: "fault", role: "status" });
  const add = (column: Column): void => {
    if (reason(column)) fault.textContent = `${column.name}: ${reason(column)}`;
    else book.setPills(tile, [...kept, { column: column.name }]);
  };
  const options = columns.map((column): [string, string] => [column.name, reason(column)]);
  const header = box(
    "row",
    h("strong", { className: "grow" }, tile.name || tile.id),
    picker(isFull ? "Replace…" : "Add…", options, (i) => add(columns[i])),
  );
  const view = h(
    "div",
    { className: "tile", title: tile.tooltip },
    header,
    ...placed.map((one) => pillView(book, one)),
    fault,
  );
  view.dataset.tile = tile.id;
  view.addEventListener("dragover", (event) => event.preventDefault());
  view.addEventListener("drop", (event) => {
    const column = columns.find(({ name }) => name === event.dataTransfer?.getData(DRAGGED_FIELD));
    if (column) add(column);
  });
  return view;
}

export const marksCard = (book: Workbook): HTMLElement =>
  panel("Marks", ...book.extension.tiles.map((tile) => tileView(book, tile)));
