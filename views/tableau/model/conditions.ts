// What authors meet only in production, brought on by a switch.
import { addPeriods } from "./dates";
import { type Column, type Table, type Value, compare, fromDate, isTemporal, rowCount, toDate } from "./table";

/** The most rows that Tableau puts on one page of a reader. */
export const MAX_PAGE_SIZE = 10_000;

export interface Conditions {
  emptySheet?: boolean;
  nullValues?: boolean;
  reversedRows?: boolean;
  manyRows?: boolean;
}

/** Makes members that no row has yet, so that each added row is a mark of its own. */
function newMembers({ values, type }: Column, count: number): Value[] {
  const present = values.filter((value) => value !== null);
  const largest = present.reduce<Value>((a, b) => (compare(a, b) < 0 ? b : a), present[0] ?? null);
  return Array.from({ length: count }, (_, i) => {
    if (largest === null || typeof largest === "boolean") return largest;
    if (typeof largest === "number") return largest + i + 1;
    if (isTemporal(type)) return fromDate(addPeriods(toDate(largest), "days", i + 1), type);
    return `${present[i % present.length]} ${i + 1}`;
  });
}

function addedValues(column: Column, conditions: Conditions): Value[] {
  const { values, role } = column;
  let added: Value[] = [];
  if (conditions.manyRows) {
    const count = MAX_PAGE_SIZE + 1;
    const repeated = Array.from({ length: count }, (_, i) => values[i % values.length]);
    added = role === "measure" ? repeated : newMembers(column, count);
  }
  if (conditions.nullValues) {
    // One row has no dimensions, and one has no measures.
    added = added.concat(role === "measure" ? [values[0], null] : [null, values[0]]);
  }
  return added;
}

/** Returns the table with the rows that the conditions add. The sheet sees to the rest. */
export function withConditions(table: Table, conditions: Conditions): Table {
  if (rowCount(table) === 0 || !(conditions.manyRows || conditions.nullValues)) return table;
  const columns = table.columns.map((column) => ({
    ...column,
    values: column.values.concat(addedValues(column, conditions)),
  }));
  return { ...table, columns };
}
