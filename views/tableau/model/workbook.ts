import { type Field, type Filter, Sheet, fieldOf } from "./sheet";
import type { Extension, Parameter, Saved, SavedExtension } from "./state";
import { type Format, type Table, formatFor, parseValue } from "./table";
import { type Pill, type Tile, firstAssignment, refusal } from "./tiles";

export const DASHBOARD = "Dashboard";

/** Who hears of changes to a workbook. */
export interface Listener {
  /** Sends one of Tableau's notifications to the extension. */
  notify(id: string, data: unknown): void;
  changed(): void;
  save(): void;
}

export interface PlacedField {
  tile: Tile;
  pill: Pill;
  field: Field;
}

/** All that one extension can see and change. Each change fires its event, whoever made it. */
export class Workbook {
  readonly sheets: Sheet[];
  readonly own: SavedExtension;
  readonly parameters: Parameter[];
  readonly format: Format;

  constructor(
    readonly extension: Extension,
    readonly tables: Table[],
    readonly saved: Saved,
    private readonly listener: Listener,
  ) {
    this.own = (saved.extensions ??= {})[extension.file] ??= {};
    this.parameters = saved.parameters ??= [{ name: "Top N", type: "int", value: "5" }];
    this.format = formatFor(this.locale);
    if (extension.kind === "dashboard") {
      this.sheets = tables.map(
        (table) =>
          new Sheet(
            table,
            table.columns.map((column) => fieldOf(table, column)),
          ),
      );
      return;
    }
    const table = tables.find(({ name }) => name === this.own.table) ?? tables[0];
    this.sheets = [new Sheet(table, [])];
    if (table.name !== this.own.table || !this.own.tiles) {
      Object.assign(this.own, { table: table.name, tiles: firstAssignment(extension.tiles, table) });
    }
    this.sheets[0].fields = this.fieldsOnTiles();
  }

  get locale(): string {
    return this.saved.locale ?? "en_US";
  }

  get mode(): string {
    return this.saved.mode ?? "authoring";
  }

  visualId({ name }: Sheet): object {
    return this.extension.kind === "viz" ? { worksheet: name } : { worksheet: name, dashboard: DASHBOARD };
  }

  /** The saved pills that the data and the manifest still allow. */
  placedOn(tile: Tile): PlacedField[] {
    const { table } = this.sheets[0];
    const placed: PlacedField[] = [];
    for (const pill of this.own.tiles?.[tile.id] ?? []) {
      const column = table.columns.find(({ name }) => name === pill.column);
      if (column && !refusal(tile, column, placed.length)) {
        placed.push({ tile, pill, field: fieldOf(table, column, pill.aggregation) });
      }
    }
    return placed;
  }

  private fieldsOnTiles(): Field[] {
    const placed = this.extension.tiles.flatMap((tile) => this.placedOn(tile));
    return [...new Map(placed.map(({ field }) => [field.id, field])).values()];
  }

  setPills(tile: Tile, pills: Pill[]): void {
    this.own.tiles = { ...this.own.tiles, [tile.id]: pills };
    this.sheets[0].fields = this.fieldsOnTiles();
    this.dataChanged(this.sheets[0]);
    this.listener.save();
  }

  setFilter(sheet: Sheet, field: Field, filter: Filter): void {
    sheet.filters.set(field.id, { field, filter });
    this.filterChanged(sheet, field);
  }

  /** As in Tableau, a cleared filter stays on the worksheet and lets everything through. */
  clearFilter(sheet: Sheet, field: Field): void {
    const kind = sheet.filters.get(field.id)?.filter.kind;
    if (kind === "range") this.setFilter(sheet, field, { kind, nulls: "keep" });
    if (kind === "categorical") this.setFilter(sheet, field, { kind, values: new Set(), exclude: true });
  }

  removeFilter(sheet: Sheet, field: Field): void {
    sheet.filters.delete(field.id);
    this.filterChanged(sheet, field);
  }

  private filterChanged(sheet: Sheet, field: Field): void {
    this.dataChanged(sheet);
    this.listener.notify("filter-changed", {
      visualId: this.visualId(sheet),
      fieldName: field.name,
      fieldId: field.id,
    });
  }

  dataChanged(sheet: Sheet): void {
    const hadSelection = sheet.selected.size > 0;
    sheet.invalidate();
    this.listener.notify("summary-data-changed", { visualId: this.visualId(sheet) });
    if (hadSelection) this.listener.notify("selected-marks-changed", this.visualId(sheet));
    this.listener.changed();
  }

  select(sheet: Sheet, tupleIds: number[], how: "replace" | "add" | "remove" | "toggle"): void {
    const selected = new Set(how === "replace" ? [] : sheet.selected);
    for (const id of tupleIds.filter((tupleId) => sheet.marks[tupleId - 1])) {
      if (how === "remove" || (how === "toggle" && selected.has(id))) selected.delete(id);
      else selected.add(id);
    }
    if (selected.size === sheet.selected.size && [...selected].every((id) => sheet.selected.has(id))) return;
    sheet.selected = selected;
    this.listener.notify("selected-marks-changed", this.visualId(sheet));
    this.listener.changed();
  }

  setParameter(parameter: Parameter, text: string): void {
    parameter.value = checkedValue(parameter, text);
    this.listener.notify("parameter-changed", parameterId(parameter));
    this.listener.changed();
    this.listener.save();
  }

  setSettings(settings: Record<string, string>): void {
    this.own.settings = settings;
    this.listener.notify("settings-changed", { newSettings: settings });
    this.listener.changed();
    this.listener.save();
  }

  /** One line for each field of a mark. */
  tooltip(sheet: Sheet, tupleId: number): string[] {
    const values = sheet.marks[tupleId - 1]?.values ?? [];
    return values.map((value, i) => `${sheet.fields[i].name}: ${this.format(value, sheet.fields[i].type)}`);
  }
}

export const parameterId = ({ name }: Parameter): string => `[Parameters].[${name}]`;

/** Returns a text as the parameter keeps it, or throws if it is of another type. */
export function checkedValue({ name, type }: Parameter, text: string): string {
  const value = parseValue(text, type);
  if (value === undefined || value === null || (type === "int" && !Number.isInteger(value))) {
    throw new Error(`"${text}" is not of the type ${type}, as ${name} is.`);
  }
  return String(value);
}
