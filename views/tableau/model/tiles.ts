import { type Column, type Table, isNumeric, isTemporal } from "./table";

/** A tile of the Marks card. An empty list, or a maxFields of 0, restricts nothing. */
export interface Tile {
  id: string;
  name: string;
  tooltip: string;
  dataTypes: string[];
  roles: string[];
  maxFields: number;
  builtIn: boolean;
}

/** A field on a tile, as it is saved. */
export interface Pill {
  column: string;
  /** An aggregation, or a date part. */
  aggregation?: string;
}

export type Assignment = Record<string, Pill[]>;

function dataTypeOf({ type }: Column): string {
  if (isNumeric(type)) return "numeric";
  if (isTemporal(type)) return "temporal";
  return type === "bool" ? "boolean" : "string";
}

/** Numbers and dates can be discrete or continuous; anything else only discrete. */
function rolesOf(column: Column): string[] {
  const forms = isNumeric(column.type) || isTemporal(column.type) ? ["discrete", "continuous"] : ["discrete"];
  return forms.map((form) => `${form}-${column.role}`);
}

export function isContinuous(tile: Tile, column: Column): boolean {
  const [discrete, continuous] = rolesOf(column);
  if (tile.roles.length === 0) return column.role === "measure";
  return tile.roles.includes(continuous) && (column.role === "measure" || !tile.roles.includes(discrete));
}

/** Says why a tile that already holds some fields cannot take a column, or nothing if it can. */
export function whyNot(tile: Tile, column: Column, held: number): string {
  if (tile.dataTypes.length > 0 && !tile.dataTypes.includes(dataTypeOf(column))) {
    return `takes ${tile.dataTypes.join(" or ")} fields`;
  }
  if (tile.roles.length > 0 && !rolesOf(column).some((role) => tile.roles.includes(role))) {
    return `takes a ${tile.roles.join(" or ")}`;
  }
  return tile.maxFields > 0 && held >= tile.maxFields ? `takes at most ${tile.maxFields}` : "";
}

const QUANTITY = /^[xy]$|size|value|measure|length|width|weight|edge|amount|axis/i;

/** Fills each of the manifest's tiles, so that the extension draws something at once. */
export function firstAssignment(tiles: Tile[], table: Table): Assignment {
  // Few members make a readable chart; a single one makes none.
  const members = new Map(table.columns.map((column) => [column, new Set(column.values.slice(0, 5000)).size]));
  const rank = (column: Column): number => (members.get(column)! < 2 ? Number.MAX_VALUE : members.get(column)!);
  const dimensions = table.columns.filter(({ role }) => role === "dimension").toSorted((a, b) => rank(a) - rank(b));
  const measures = table.columns.filter(({ role }) => role === "measure");
  const used = new Set<Column>();
  const entries = tiles
    .filter((tile) => !tile.builtIn)
    .map((tile): [string, Pill[]] => {
      const preferred = QUANTITY.test(tile.id) ? [...measures, ...dimensions] : [...dimensions, ...measures];
      const fitting = preferred.filter((column) => !whyNot(tile, column, 0));
      const unused = fitting.filter((column) => !used.has(column));
      const [first, ...more] = unused.length > 0 ? unused : fitting.slice(0, 1);
      if (!first) return [tile.id, []];
      const chosen = [first, ...more.filter(({ role }) => role === first.role)].slice(0, tile.maxFields === 1 ? 1 : 2);
      for (const column of chosen) used.add(column);
      return [tile.id, chosen.map(({ name }) => ({ column: name }))];
    });
  const detail = tiles.find((tile) => tile.builtIn);
  if (detail && !dimensions.some((column) => used.has(column))) {
    entries.push([detail.id, dimensions.slice(0, 1).map(({ name }) => ({ column: name }))]);
  }
  return Object.fromEntries(entries);
}
