import type { DataType } from "./table";
import type { Assignment, Tile } from "./tiles";

/** A manifest, as the server describes it. */
export interface Extension {
  file: string;
  kind: "dashboard" | "viz";
  name: string;
  /** The address of its page, or '' if the manifest gives none. */
  page: string;
  /** The manifest for Tableau itself, pointing at that page. */
  manifest: string;
  fullData: boolean;
  configureMenu: boolean;
  tiles: Tile[];
}

export interface Parameter {
  name: string;
  type: DataType;
  value: string;
}

export interface ColumnChoice {
  type?: string;
  role?: string;
  otherReading?: boolean;
}

export interface SavedExtension {
  settings?: Record<string, string>;
  table?: string;
  tiles?: Assignment;
}

/** The file .sandbox/tableau.json. It is changed in place, so unknown keys survive. */
export interface Saved {
  formatVersion: number;
  locale?: string;
  mode?: "authoring" | "viewing";
  parameters?: Parameter[];
  columns?: Record<string, Record<string, ColumnChoice>>;
  extensions?: Record<string, SavedExtension>;
}
