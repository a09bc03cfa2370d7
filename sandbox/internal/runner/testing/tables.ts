// The rows and titles of test.each.

import { formatLog, inspect } from "../../page/web/inspect";
import type { Bag } from "../../page/web/native";

/** Takes a list of rows, or a tagged template whose first line names the columns. */
export function rowsOf(table: unknown[], cells: unknown[]): unknown[][] {
  if (!("raw" in table)) return table.map((row) => (Array.isArray(row) ? row : [row]));
  const names = String(table[0])
    .split("|")
    .map((name) => name.trim());
  if (cells.length % names.length > 0) throw new Error(`Each row of this table needs ${names.length} values.`);
  return Array.from({ length: cells.length / names.length }, (_, row) => [
    Object.fromEntries(names.map((name, column) => [name, cells[row * names.length + column]])),
  ]);
}

/** Fills in %s and the like from the row, $name from its first value, and %# with its index. */
export function titleOf(pattern: string, row: unknown[], index: number): string {
  const values = [...row];
  return pattern.replace(/%[sdifojp#%]|\$\w+(?:\.\w+)*/g, (slot) => {
    if (slot === "%%") return "%";
    if (slot === "%#") return String(index);
    if (slot.startsWith("%")) return values.length > 0 ? formatLog([values.shift()]) : slot;
    const value = slot
      .slice(1)
      .split(".")
      .reduce((holder, key) => (Object(holder) as Bag)[key], row[0]);
    if (value === undefined) return slot;
    return typeof value === "string" ? value : inspect(value);
  });
}
