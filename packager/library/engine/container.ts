// The shape of what the builder hands to the engine.

export type Bag = Record<string, unknown>;
export type Callable = (...args: unknown[]) => unknown;

export interface Component {
  modulePath: string;
  settings?: Bag;
  ruleOrder?: number;
  negate?: boolean;
  timeout?: number;
  delayNext?: boolean;
}

export interface Rule {
  id: string;
  name: string;
  events?: Component[];
  conditions?: Component[];
  actions?: Component[];
}

export interface DataElement extends Component {
  defaultValue?: unknown;
  forceLowerCase?: boolean;
  cleanText?: boolean;
  storageDuration?: string;
}

export interface ModuleDefinition {
  name?: string;
  displayName?: string;
  shared?: boolean;
  script(module: { exports: unknown }, exports: unknown, require: (id: string) => unknown, turbine: unknown): void;
}

export interface Extension {
  displayName: string;
  hostedLibFilesBaseUrl: string;
  settings?: Bag;
  modules?: Record<string, ModuleDefinition>;
}

export interface Container {
  buildInfo: { minified?: boolean };
  environment: { stage: string };
  company: Bag;
  property: {
    name: string;
    id: string;
    settings: { undefinedVarsReturnEmpty?: boolean; ruleComponentSequencingEnabled?: boolean };
  };
  dataElements?: Record<string, DataElement>;
  extensions?: Record<string, Extension>;
  rules?: Rule[];
}

export function hasOwn(object: object, key: string): boolean {
  return Object.prototype.hasOwnProperty.call(object, key);
}

/** Looks up a name that a user chose, which may be "constructor" or "toString". */
export function own<T>(bag: Record<string, T> | undefined, key: string): T | undefined {
  return bag && hasOwn(bag, key) ? bag[key] : undefined;
}

export function isNothing(value: unknown): value is null | undefined {
  return value === null || value === undefined;
}

export function satellite(): Bag {
  return (globalThis as unknown as { _satellite: Bag })._satellite;
}
