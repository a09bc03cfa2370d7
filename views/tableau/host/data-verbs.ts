import type { Mark, Sheet } from "../model/sheet";
import { rowCount } from "../model/table";
import { isContinuous } from "../model/tiles";
import { type Call, Refusal, type Verbs } from "./call";
import { type Rows, markRows, wireField, wireSource, wireTable } from "./wire";

const DEFAULT_PAGE_SIZE = 10_000;

/** As in Tableau, a selection narrows the data unless the caller ignores it. */
function marksFor(call: Call): Mark[] {
  const { sheet } = call;
  return sheet.selected.size > 0 && !call.optional("ignore-selection") ? sheet.selectedMarks : sheet.marks;
}

function rawRows(sheet: Sheet, rows: number[]): Rows {
  return { fields: sheet.rawFields, count: rows.length, value: (row, field) => field.column.values[rows[row]] };
}

const summaryRows = (call: Call): Rows => markRows(call.sheet, marksFor(call));

function underlyingRows(call: Call): Rows {
  const { sheet } = call;
  const rows = rawRows(
    sheet,
    marksFor(call)
      .flatMap((mark) => mark.rows)
      .toSorted((a, b) => a - b),
  );
  if (call.optional("include-all-columns")) return rows;
  return { ...rows, fields: rows.fields.filter(({ column }) => sheet.fields.some((used) => used.column === column)) };
}

const sourceRows = ({ sheet }: Call): Rows =>
  rawRows(
    sheet,
    Array.from({ length: rowCount(sheet.table) }, (_, i) => i),
  );

function wantedColumns(call: Call, rows: Rows): Rows {
  const wanted = ["columns-to-include-by-id", "columns-to-include"].flatMap(
    (key) => call.optional<string[]>(key) ?? [],
  );
  if (wanted.length === 0) return rows;
  return { ...rows, fields: rows.fields.filter(({ id, name }) => wanted.includes(id) || wanted.includes(name)) };
}

const atOnce =
  (read: (call: Call) => Rows) =>
  (call: Call): object => ({
    data: wireTable(
      wantedColumns(call, read(call)),
      call.book.format,
      0,
      call.optional<number>("max-rows") || Infinity,
    ),
    isSummary: read === summaryRows,
  });

const readerKey = (call: Call, id: string): string => JSON.stringify([call.optional("view-data-table-cache-id"), id]);

const inPages =
  (read: (call: Call) => Rows) =>
  (call: Call): object => {
    // The library takes the empty id, and no other, for summary data.
    const id = read === summaryRows ? "" : call.get("logical-table-id");
    const rows = wantedColumns(call, read(call));
    const pageSize = call.optional<number>("page-row-count") || DEFAULT_PAGE_SIZE;
    call.frame.readers.set(readerKey(call, id), { rows, pageSize });
    return { id, totalRowCount: rows.count };
  };

function schemaOf(sheets: Sheet[]): object {
  const byName = (describe: (sheet: Sheet) => object) => Object.fromEntries(sheets.map((s) => [s.name, describe(s)]));
  return {
    dataSources: byName(wireSource),
    worksheetDataSchemaMap: byName(({ name }) => ({ primaryDataSource: name, referencedDataSourceList: [name] })),
  };
}

const logicalTables = ({ sheet }: Call): object => [{ id: sheet.name, caption: sheet.name }];

const fullDataVerbs: Verbs = {
  "get-underlying-data": atOnce(underlyingRows),
  "get-underlying-tables": logicalTables,
  "get-underlying-table-data": atOnce(underlyingRows),
  "get-underlying-table-data-reader": inPages(underlyingRows),
  "get-logical-tables": logicalTables,
  "get-logical-table-data": atOnce(sourceRows),
  "get-logical-table-data-reader": inPages(sourceRows),
  "get-datasource-data": atOnce(sourceRows),
  "get-active-tables": ({ sheet: { name } }) => ({ tables: [{ id: name, name, connectionId: name }] }),
  "get-connection-description-summaries": ({ sheet: { name } }) => [
    { id: name, name, type: "Text file", serverURI: "" },
  ],
};

const withPermission =
  (verb: Verbs[string]) =>
  (call: Call): unknown => {
    const { fullData, file } = call.book.extension;
    if (!fullData) throw new Refusal("permission-denied", `This needs the full data permission, which ${file} lacks.`);
    return verb(call);
  };

export const dataVerbs: Verbs = {
  ...Object.fromEntries(Object.entries(fullDataVerbs).map(([id, verb]) => [id, withPermission(verb)])),
  "get-summary-data": atOnce(summaryRows),
  "get-summary-data-reader": inPages(summaryRows),
  "get-data-table-reader-page": (call) => {
    const reader = call.frame.readers.get(readerKey(call, call.get("view-data-table-id")));
    if (!reader) throw new Error("This reader has been released.");
    return wireTable(reader.rows, call.book.format, call.get<number>("data-row-index"), reader.pageSize);
  },
  "release-data-table-reader": (call) => {
    call.frame.readers.delete(readerKey(call, call.get("view-data-table-id")));
  },
  "get-data-sources": ({ sheet }) => schemaOf([sheet]),
  "get-all-data-sources": ({ book }) => schemaOf(book.sheets),
  "refresh-data-source": ({ book, sheet }) => book.dataChanged(sheet),
  "get-visual-specification": ({ book }) => {
    const encodings = book.extension.tiles
      .flatMap((tile) => book.placedOn(tile))
      .map(({ tile, field }, index) => ({
        id: tile.id,
        type: tile.builtIn ? tile.id : "custom",
        fieldEncodingId: `${tile.id}-${index}`,
        field: wireField(field, isContinuous(tile, field.column)),
      }));
    const marksSpecifications = [{ primitiveType: "viz-extension", encodings }];
    return { rowFields: [], columnFields: [], activeMarksSpecificationIndex: 0, marksSpecifications };
  },
};
