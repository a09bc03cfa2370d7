import { type Column, type DataType, type Table, type Value, compare, rowCount } from "./table";

export const AGGREGATIONS = ["sum", "avg", "min", "max", "count"] as const;
export type Aggregation = (typeof AGGREGATIONS)[number] | "none";

/** A column as a worksheet uses it. */
export interface Field {
  column: Column;
  aggregation: Aggregation;
  name: string;
  id: string;
  type: DataType;
}

export function fieldOf(table: Table, column: Column, wanted: Aggregation = "sum"): Field {
  const aggregation = column.role === "measure" ? wanted : "none";
  const label = aggregation === "count" ? "CNT" : aggregation.toUpperCase();
  return {
    column,
    aggregation,
    name: aggregation === "none" ? column.name : `${label}(${column.name})`,
    id: `[${table.name}].[${aggregation}:${column.name}]`,
    type: aggregation === "avg" ? "float" : aggregation === "count" ? "int" : column.type,
  };
}

/** One row of summary data. Its tuple id is its place, from 1. */
export interface Mark {
  tupleId: number;
  values: Value[];
  rows: number[];
}

export interface Annotation {
  id: number;
  tupleId: number;
  /** As the library sent it: XML around the text. */
  markup: string;
  text: string;
}

export type Filter =
  | { kind: "categorical"; values: Set<Value>; exclude: boolean }
  | { kind: "range"; min?: Value; max?: Value; nulls: "keep" | "drop" | "only" };

export function passes(filter: Filter, value: Value): boolean {
  if (filter.kind === "categorical") return filter.values.has(value) !== filter.exclude;
  if (value === null || filter.nulls === "only") return value === null && filter.nulls !== "drop";
  return compare(value, filter.min ?? value) >= 0 && compare(value, filter.max ?? value) <= 0;
}

function aggregate({ column, aggregation }: Field, rows: number[]): Value {
  if (aggregation === "none") return column.values[rows[0]];
  const numbers = rows.map((row) => column.values[row]).filter((value) => typeof value === "number");
  if (aggregation === "count") return numbers.length;
  if (numbers.length === 0) return null;
  if (aggregation === "min" || aggregation === "max") return numbers.reduce((a, b) => Math[aggregation](a, b));
  const sum = numbers.reduce((a, b) => a + b);
  return aggregation === "avg" ? sum / numbers.length : sum;
}

/** A worksheet: fields of one table, filtered and summed up into marks. */
export class Sheet {
  /** A filter on an aggregated field applies to marks, any other to rows. */
  readonly filters = new Map<string, { field: Field; filter: Filter }>();
  selected = new Set<number>();
  annotations: Annotation[] = [];
  private summary?: Mark[];

  constructor(
    readonly table: Table,
    public fields: Field[],
  ) {}

  get name(): string {
    return this.table.name;
  }

  /** Every column, not aggregated. */
  get rawFields(): Field[] {
    return this.table.columns.map((column) => fieldOf(this.table, column, "none"));
  }

  findField(nameOrId: string): Field | undefined {
    const summed = this.table.columns.map((column) => fieldOf(this.table, column));
    return [...this.fields, ...this.rawFields, ...summed].find(({ name, id }) => name === nameOrId || id === nameOrId);
  }

  /** Call after a change of fields or filters. Tuple ids change, so the selection and annotations go. */
  invalidate(): void {
    this.summary = undefined;
    this.selected = new Set();
    this.annotations = [];
  }

  get marks(): Mark[] {
    return (this.summary ??= this.summarize());
  }

  get selectedMarks(): Mark[] {
    return this.marks.filter((mark) => this.selected.has(mark.tupleId));
  }

  private summarize(): Mark[] {
    if (this.fields.length === 0) return [];
    const filters = [...this.filters.values()];
    const onRows = filters.filter(({ field }) => field.aggregation === "none");
    const onMarks = filters.filter(({ field }) => field.aggregation !== "none");
    const dimensions = this.fields.filter((field) => field.aggregation === "none").map((field) => field.column.values);
    const groups = new Map<string, number[]>();
    for (let row = 0; row < rowCount(this.table); row++) {
      if (!onRows.every(({ field, filter }) => passes(filter, field.column.values[row]))) continue;
      const key = JSON.stringify(dimensions.map((values) => values[row]));
      if (!groups.get(key)?.push(row)) groups.set(key, [row]);
    }
    return [...groups.values()]
      .filter((rows) => onMarks.every(({ field, filter }) => passes(filter, aggregate(field, rows))))
      .toSorted(([a], [b]) => dimensions.reduce((order, values) => order || compare(values[a], values[b]), 0))
      .map((rows, index) => ({ tupleId: index + 1, rows, values: this.fields.map((field) => aggregate(field, rows)) }));
  }
}
