import type { Diagnostic } from "../shell/api";
import type { App } from "../shell/app";

export type Settings = Record<string, unknown> | null;
export type RuleKind = "events" | "conditions" | "actions";
export type Kind = RuleKind | "configuration" | "dataElements" | "sharedModules";

export interface Type {
  id: string;
  kind: Kind;
  name: string;
  displayName: string;
  categoryName: string;
  extension: string;
  modulePath: string;
  viewUrl: string;
  schema: unknown;
}

export interface Extension {
  name: string;
  displayName: string;
  version: string;
  platform: string;
  viewBasePath: string;
  icon: string;
  /** The view files that pkg bundled; only the served extension has the list. */
  bundles?: string[];
  types: Type[];
}

export interface Component {
  modulePath: string;
  settings?: Settings;
  ruleOrder?: number;
  timeout?: number;
  negate?: boolean;
  delayNext?: boolean;
  defaultValue?: unknown;
  storageDuration?: string;
  cleanText?: boolean;
  forceLowerCase?: boolean;
}

export type Rule = { name?: string } & Partial<Record<RuleKind, Component[]>>;

export interface Property {
  rules?: Rule[];
  dataElements?: Record<string, Component>;
  extensions?: Record<string, { settings?: Settings }>;
  property?: { settings?: Settings };
  company?: Settings;
}

export interface SavedProperty {
  property: Property;
  revision: string;
  file: string;
}

export interface Preview {
  ok: boolean;
  diagnostics: Diagnostic[];
  settings: string;
  files: { url: string; content: string }[];
  notes: string[];
}

/** What every page of the workbench works from. */
export interface Workspace {
  app: App;
  own: Extension;
  extensions: Extension[];
  /** The property as it is being edited. */
  property: Property;
}

export interface Page {
  element: HTMLElement;
  /** Follows a save. */
  changed(files: string[]): void;
  close?(): void;
}

export const kindLabels: Record<Kind, string> = {
  configuration: "Configuration",
  events: "Events",
  conditions: "Conditions",
  actions: "Actions",
  dataElements: "Data elements",
  sharedModules: "Shared modules",
};

export const isViewFile = ({ own }: Workspace, file: string): boolean => `${file}/`.startsWith(`${own.viewBasePath}/`);
