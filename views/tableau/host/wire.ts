// The shapes in which Tableau's library expects data.
import type { Field, Mark, Sheet } from "../model/sheet";
import type { DataType, Format, Value } from "../model/table";

export function wireCell(value: Value, type: DataType, format: Format): object {
  return { value: value ?? "%null%", formattedValue: format(value, type) };
}

/** Rows not yet put on the wire, so that a reader pays for one page at a time. */
export interface Rows {
  fields: Field[];
  count: number;
  value(row: number, field: Field): Value;
  marks?: Mark[];
}

export function markRows({ fields }: Sheet, marks: Mark[]): Rows {
  return { fields, marks, count: marks.length, value: (row, field) => marks[row].values[fields.indexOf(field)] };
}

export function wireTable(rows: Rows, format: Format, start = 0, limit = Infinity): object {
  const length = Math.max(0, Math.min(limit, rows.count - start));
  return {
    headers: rows.fields.map((field, index) => ({
      fieldCaption: field.name,
      fieldName: field.id,
      dataType: field.type,
      isReferenced: true,
      index,
    })),
    dataTable: Array.from({ length }, (_, i) =>
      rows.fields.map((field) => wireCell(rows.value(start + i, field), field.type, format)),
    ),
    marks: rows.marks?.slice(start, start + length).map(({ tupleId }) => ({ type: "bar", color: "#4e79a7", tupleId })),
  };
}

export function wireField(field: Field, continuous = field.column.role === "measure"): object {
  return {
    id: field.id,
    fieldId: field.id,
    name: field.name,
    dataType: field.type,
    role: field.column.role,
    aggregation: field.aggregation,
    columnType: continuous ? "continuous" : "discrete",
    isCalculatedField: false,
    isCombinedField: false,
    isGenerated: false,
    isHidden: false,
  };
}

export function wireSource(sheet: Sheet): object {
  return {
    id: sheet.name,
    name: sheet.name,
    isExtract: false,
    fields: sheet.rawFields.map((field) => wireField(field)),
  };
}
