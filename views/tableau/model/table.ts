export type Value = string | number | boolean | null;
export const DATA_TYPES = ["string", "int", "float", "bool", "date", "date-time"] as const;
export type DataType = (typeof DATA_TYPES)[number];

export interface Column {
  name: string;
  type: DataType;
  role: "dimension" | "measure";
  ambiguous: boolean;
  values: Value[];
}

/** One CSV file, as the server read it. */
export interface Table {
  name: string;
  columns: Column[];
  notes: string[];
}

export const isNumeric = (type: DataType): boolean => type === "int" || type === "float";
export const isTemporal = (type: DataType): boolean => type === "date" || type === "date-time";
export const rowCount = (table: Table): number => table.columns[0]?.values.length ?? 0;

/** Orders nulls last. Dates are ISO text, so they sort as text. */
export function compare(a: Value, b: Value): number {
  if (a === b) return 0;
  if (a === null || b === null) return a === null ? 1 : -1;
  return a < b ? -1 : 1;
}

export const distinct = (values: Value[]): Value[] => [...new Set(values)].toSorted(compare);

/** Reads a value as the library or a form sends it. Undefined means that it is not of the type. */
export function parseValue(raw: unknown, type: DataType): Value | undefined {
  const text = String(raw);
  if (raw === null || text === "%null%") return null;
  if (type === "bool") return /^(true|false)$/i.test(text) ? text.toLowerCase() === "true" : undefined;
  if (isNumeric(type)) return text.trim() !== "" && Number.isFinite(Number(text)) ? Number(text) : undefined;
  if (!isTemporal(type)) return text;
  // The library writes dates as month/day/year.
  const parts = /^(\d+)([-/])(\d+)\2(\d+)(?:[ T](\d+):(\d+)(?::(\d+))?)?/.exec(text);
  if (!parts) return undefined;
  const [, first, mark, second, third, ...clock] = parts;
  const [year, month, day] = (mark === "/" ? [third, first, second] : [first, second, third]).map(Number);
  const moment = new Date(Date.UTC(year, month - 1, day, ...clock.map((part) => Number(part ?? 0))));
  if (Number.isNaN(moment.getTime())) return undefined;
  return moment
    .toISOString()
    .replace("T", " ")
    .slice(0, type === "date" ? 10 : 19);
}

export type Format = (value: Value, type: DataType) => string;

export function formatFor(locale: string): Format {
  const tag = locale.replaceAll("_", "-");
  const numbers = new Intl.NumberFormat(tag, { maximumFractionDigits: 2 });
  const dates = new Intl.DateTimeFormat(tag, { timeZone: "UTC" });
  const moments = new Intl.DateTimeFormat(tag, { timeZone: "UTC", dateStyle: "short", timeStyle: "medium" });
  // Writing a date is slow, and a table repeats few of them.
  const days = new Map<string, string>();
  return (value, type) => {
    if (value === null) return "Null";
    if (typeof value === "number") return numbers.format(value);
    if (typeof value === "boolean") return value ? "True" : "False";
    if (type === "date") return days.get(value) ?? days.set(value, dates.format(new Date(value))).get(value)!;
    return type === "date-time" ? moments.format(new Date(`${value.replace(" ", "T")}Z`)) : value;
  };
}
