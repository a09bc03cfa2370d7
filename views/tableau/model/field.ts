import { DATE_PARTS, datePart, isDatePart } from "./dates";
import type { Locale } from "./locale";
import { type Column, type DataType, type Table, type Value, isNumeric, isTemporal, toDate } from "./table";

const AGGREGATIONS = ["sum", "avg", "min", "max", "count"];

/** Tableau's abbreviations in a field's id. */
const ID_PREFIXES: Record<string, string> = {
  count: "cnt",
  countd: "ctd",
  median: "med",
  user: "usr",
  year: "yr",
  qtr: "qr",
  month: "mn",
  week: "wk",
  weekday: "wd",
  day: "dy",
};

/** A column as a worksheet uses it. */
export interface Field {
  column: Column;
  /** A FieldAggregationType of Tableau's API: "none", an aggregation or a date part. */
  aggregation: string;
  name: string;
  id: string;
  type: DataType;
  /** True if a mark has one value for all its rows. Other fields divide the rows into marks. */
  isAggregate: boolean;
  /** The value in a row of the table, before any aggregation. */
  valueAt(row: number): Value;
}

/** The ways in which a worksheet can use a column. The first is the default. */
export function aggregationsOf(column: Column): string[] {
  if (column.aggregation) return [column.aggregation];
  if (column.role === "measure") return AGGREGATIONS;
  return isTemporal(column.type) ? ["none", ...DATE_PARTS] : ["none"];
}

export function fieldId(table: string, aggregation: string, name: string, kind: "nk" | "ok" | "qk"): string {
  return `[${table}].[${ID_PREFIXES[aggregation] ?? aggregation}:${name}:${kind}]`;
}

/** Quantitative, ordinal or nominal. */
function kindOf({ role, type }: Column): "nk" | "ok" | "qk" {
  if (role === "measure") return "qk";
  return isNumeric(type) || isTemporal(type) ? "ok" : "nk";
}

/** The column as it stands in the data source. */
export function rawField(table: Table, column: Column): Field {
  return {
    column,
    aggregation: "none",
    name: column.name,
    id: fieldId(table.name, "none", column.name, kindOf(column)),
    type: column.type,
    isAggregate: false,
    valueAt: (row) => column.values[row],
  };
}

/** The column with an aggregation or date part, or with its default if it cannot have the wanted one. */
export function fieldOf(table: Table, column: Column, locale: Locale, wanted = ""): Field {
  const possible = aggregationsOf(column);
  const aggregation = possible.includes(wanted) ? wanted : possible[0];
  const field = { ...rawField(table, column), aggregation, isAggregate: column.role === "measure" };
  if (aggregation === "none") return field;
  if (column.aggregation) {
    const baseName = /\((.+)\)$/.exec(column.name)?.[1] ?? column.name;
    return { ...field, id: fieldId(table.name, aggregation, baseName, kindOf(column)) };
  }
  field.name = `${locale.functionName(aggregation)}(${column.name})`;
  field.id = fieldId(table.name, aggregation, column.name, kindOf(column));
  if (aggregation === "avg") field.type = "float";
  if (aggregation === "count") field.type = "int";
  if (isDatePart(aggregation)) {
    field.type = "int";
    field.valueAt = (row) => {
      const value = column.values[row];
      return value === null ? null : datePart(toDate(String(value)), aggregation);
    };
  }
  return field;
}

/** Returns a field's value for the rows of one mark. */
export function aggregate(field: Field, rows: number[]): Value {
  if (!field.isAggregate) return field.valueAt(rows[0]);
  const numbers = rows.map((row) => field.valueAt(row)).filter((value) => typeof value === "number");
  if (field.aggregation === "count" && !field.column.aggregation) return numbers.length;
  if (numbers.length === 0) return null;
  if (field.aggregation === "min") return numbers.reduce((a, b) => Math.min(a, b));
  if (field.aggregation === "max") return numbers.reduce((a, b) => Math.max(a, b));
  const sum = numbers.reduce((a, b) => a + b);
  // Exported counts add up. For an exported median or ratio the rows are gone, and the mean comes nearest.
  return ["sum", "count", "countd"].includes(field.aggregation) ? sum : sum / numbers.length;
}
