import { type Field, type Filter, type Sheet, passes } from "../model/sheet";
import { type Value, distinct, parseValue } from "../model/table";
import type { Workbook } from "../model/workbook";
import { type Call, type Verbs, fieldNamed } from "./call";
import { wireCell, wireField, wireSource } from "./wire";

/** Finds the members that the library names, by value or as they are shown. */
export function membersNamed(book: Workbook, field: Field, names: unknown[]): Value[] {
  const [values, labels] = [new Set(names.map((name) => parseValue(name, field.type))), new Set(names)];
  return distinct(field.column.values).filter(
    (value) => values.has(value) || labels.has(book.format(value, field.type)),
  );
}

export function rangeFilter(field: Field, min: unknown, max: unknown, nullOption: unknown): Filter {
  const bound = (raw: unknown): Value | undefined => {
    const value = raw === undefined ? null : parseValue(raw, field.type);
    if (value === undefined) throw new Error(`"${String(raw)}" is no value of ${field.name}.`);
    return value ?? undefined;
  };
  const nulls = nullOption === "null-values" ? "only" : nullOption === "all-values" ? "keep" : "drop";
  return { kind: "range", min: bound(min), max: bound(max), nulls };
}

function applyCategorical(call: Call, sheet: Sheet): void {
  const field = fieldNamed(sheet, call.get("field-name"));
  const update = call.get("filter-update-type");
  const named = membersNamed(call.book, field, call.optional<unknown[]>("filter-values") ?? []);
  const exclude = update === "all" || Boolean(call.optional("is-exclude"));
  const values = new Set(update === "replace" ? named : []);
  if (update === "add" || update === "remove") {
    const current = sheet.filters.get(field.id)?.filter;
    const isListed = (value: Value): boolean =>
      current ? passes(current, value) !== exclude : update === "remove" && !exclude;
    for (const value of distinct(field.column.values).filter(isListed)) values.add(value);
    for (const value of named) values[update === "add" ? "add" : "delete"](value);
  }
  call.book.setFilter(sheet, field, { kind: "categorical", values, exclude });
}

function domain(sheet: Sheet, field: Field, relevant: boolean): Value[] {
  const index = sheet.fields.findIndex(({ id }) => id === field.id);
  if (field.aggregation !== "none" && index >= 0) return distinct(sheet.marks.map((mark) => mark.values[index]));
  const others = relevant ? [...sheet.filters.values()] : [];
  const onRows = others.filter((other) => other.field.id !== field.id && other.field.aggregation === "none");
  const isKept = (row: number): boolean =>
    onRows.every((other) => passes(other.filter, other.field.column.values[row]));
  return distinct(field.column.values.filter((_, row) => isKept(row)));
}

function wireRange(book: Workbook, field: Field, values: Value[], min?: Value, max?: Value): object {
  const present = values.filter((value) => value !== null);
  return {
    min: wireCell(min ?? present[0] ?? null, field.type, book.format),
    max: wireCell(max ?? present.at(-1) ?? null, field.type, book.format),
  };
}

function wireFilters(book: Workbook, sheet: Sheet): object[] {
  return [...sheet.filters.values()].map(({ field, filter }) => {
    const common = {
      filterType: filter.kind,
      visualId: book.visualId(sheet),
      fieldCaption: field.name,
      fieldName: field.id,
    };
    const members = domain(sheet, field, false);
    if (filter.kind === "range") {
      const range = wireRange(book, field, members, filter.min, filter.max);
      return { ...common, ...range, includeNullValues: filter.nulls !== "drop" };
    }
    const isAllSelected = members.every((value) => passes(filter, value));
    const values = (isAllSelected ? members : [...filter.values]).map((value) =>
      wireCell(value, field.type, book.format),
    );
    return { ...common, values, isAllSelected, isExclude: filter.exclude && !isAllSelected };
  });
}

function askedDomain(call: Call): [Field, Value[]] {
  const field = fieldNamed(call.sheet, call.get("field-id"));
  return [field, domain(call.sheet, field, call.optional("domain-type") !== "database")];
}

function sheetsWith(book: Workbook, name: string): Sheet[] {
  const sheets = book.sheets.filter((sheet) => sheet.findField(name));
  if (sheets.length === 0) throw new Error(`No worksheet has the field "${name}".`);
  return sheets;
}

export const filterVerbs: Verbs = {
  "get-filters": ({ book, sheet }) => wireFilters(book, sheet),
  "get-dashboard-filters": ({ book }) => book.sheets.flatMap((sheet) => wireFilters(book, sheet)),
  "categorical-filter": (call) => applyCategorical(call, call.sheet),
  "dashboard-categorical-filter": (call) => {
    for (const sheet of sheetsWith(call.book, call.get("field-name"))) applyCategorical(call, sheet);
    return call.get("field-name");
  },
  "range-filter": (call) => {
    const field = fieldNamed(call.sheet, call.get("field-name"));
    const [min, max, nulls] = ["min", "max", "null-option"].map((part) => call.optional(`filter-range-${part}`));
    call.book.setFilter(call.sheet, field, rangeFilter(field, min, max, nulls));
  },
  "clear-filter": (call) => call.book.clearFilter(call.sheet, fieldNamed(call.sheet, call.get("field-name"))),
  "get-categorical-domain": (call) => {
    const [field, values] = askedDomain(call);
    return { values: values.map((value) => wireCell(value, field.type, call.book.format)) };
  },
  "get-range-domain": (call) => wireRange(call.book, ...askedDomain(call)),
  "get-shared-filter": ({ sheet }) => ({
    worksheets: [{ worksheetName: sheet.name, isActive: true, isSelected: true, isEnabled: true }],
  }),
  "get-field-and-datasource": (call) => {
    const [sheet] = sheetsWith(call.book, call.get("field-id"));
    return { field: wireField(fieldNamed(sheet, call.get("field-id"))), "data-source": wireSource(sheet) };
  },
};
