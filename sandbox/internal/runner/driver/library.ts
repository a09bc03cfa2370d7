// Loads the library, and reaches its modules through the engine.

import { type Timing, openPage } from "../../page/web/loading";
import { type Bag, type Callable, scope } from "../../page/web/native";
import { type Call, backend, describe, failUnlessCaught } from "./backend";
import { recordRule } from "./recorder";

export interface Container {
  extensions: Record<string, { displayName: string; modules: Bag; settings?: unknown }>;
  dataElements: Bag;
}

/** What the web engine gives a module of the extension. */
export interface Engine {
  require(id: string): unknown;
  turbine: {
    replaceTokens(value: unknown, event: unknown): unknown;
    getSharedModule(extension: string, name: string): unknown;
  };
}

interface EdgeEngine {
  exportsOf(path: string): unknown;
  call(component: Bag, request: unknown): Promise<unknown>;
  send(request: unknown): Promise<unknown>;
}

/** What the engine tells a monitor. */
interface MonitorEvent {
  rule?: { name: string };
  condition?: { modulePath: string };
  error?: unknown;
  what?: string;
}

export interface PageOptions {
  html?: string;
  url?: string;
  timing?: Timing;
  /** Is called as soon as the library has run. */
  afterLibrary?: () => void;
}

const defaultURL = "https://www.example.com/";
const debugKey = "com.adobe.reactor.debug";

let container: Container | undefined;
let engine: Engine | undefined;
let configuration: Call | undefined;
const containerEdits: ((container: Container) => void)[] = [];

export function isOpen(): boolean {
  return container !== undefined;
}

/** Returns the web engine once the library has run. */
export function openEngine(): Engine | undefined {
  return engine;
}

export function edgeEngine(): EdgeEngine {
  return (scope._satellite as { edge: EdgeEngine }).edge;
}

export function emptyEdgeEvent(): Bag {
  return { xdm: {}, data: {} };
}

export function exportsOf(modulePath: string): unknown {
  return backend.IsEdge ? edgeEngine().exportsOf(modulePath) : engine?.require(`../${modulePath}`);
}

function settingsOf(call: Call): unknown {
  return backend.Evaluate(`(${call.Settings}\n)`, "settings");
}

/** Replaces the extension's configuration, before or after the library has run. */
export function configure(call: Call): void {
  configuration = call;
  const own = container?.extensions[backend.Project.Name];
  if (own) own.settings = settingsOf(call);
}

/** Asks for a change to the container before the engine reads it. */
export function editContainer(edit: (container: Container) => void): void {
  containerEdits.push(edit);
}

/** Adds a module that hands over what the engine gives it. It comes first, so it runs before the extension's own. */
export function addProbe(target: Container, receive: (engine: Engine) => void): void {
  const own = target.extensions[backend.Project.Name];
  if (!own) return;
  const script = (_module: unknown, _exports: unknown, require: Engine["require"], turbine: Engine["turbine"]): void =>
    receive({ require, turbine });
  own.modules = { [`pkg probe/${Object.keys(own.modules).length}.js`]: { script }, ...own.modules };
}

function createMonitor(): Record<string, (event: MonitorEvent) => void> {
  let justFailed: MonitorEvent["rule"];
  return {
    ruleCompleted({ rule }) {
      recordRule(rule?.name ?? "", "success");
    },
    ruleConditionFailed({ rule, condition }) {
      // A condition that threw is recorded already.
      if (rule !== justFailed) recordRule(rule?.name ?? "", "condition_not_met", condition?.modulePath);
      justFailed = undefined;
    },
    ruleActionFailed() {
      justFailed = undefined;
    },
    moduleFailed({ rule, error, what }) {
      justFailed = rule;
      if (rule) recordRule(rule.name, "failed", describe(error));
      failUnlessCaught(error, what?.startsWith("Error initializing") ? "load" : "call");
    },
  };
}

/** Takes the container on its way to the engine. */
function intercept(given: Container): void {
  container = given;
  if (configuration) configure(configuration);
  for (const edit of containerEdits) edit(given);
  addProbe(given, (found) => {
    engine = found;
  });
}

function runLibrary(): void {
  scope._satellite ??= {};
  const satellite = scope._satellite as { _monitors?: unknown[] };
  satellite._monitors ??= [];
  satellite._monitors.push(createMonitor());
  Object.defineProperty(satellite, "container", { configurable: true, get: () => container, set: intercept });
  // The engine reads its debug flag once, so the page's storage need not keep it.
  const storage = scope.localStorage as Storage | undefined;
  storage?.setItem(debugKey, "true");
  backend.Project.RunLibrary();
  storage?.removeItem(debugKey);
}

/** Loads the page and the library. */
export async function open(options: PageOptions = {}): Promise<void> {
  const start = (): void => {
    runLibrary();
    options.afterLibrary?.();
  };
  if (backend.IsEdge) start();
  else await openPage(options.html ?? "", options.url || defaultURL, start, options.timing);
}

/** Calls a type's module as the engine would. A shared module gives its exports. */
export function invoke(call: Call, event: unknown, trigger: Callable): unknown {
  if (call.Kind === "sharedModules") return exportsOf(call.ModulePath);
  if (backend.IsEdge) {
    const component = { modulePath: call.ModulePath, settings: settingsOf(call) };
    return edgeEngine().call(component, event ?? emptyEdgeEvent());
  }
  const exported = exportsOf(call.ModulePath);
  if (typeof exported !== "function") throw new Error(`${call.ModulePath} does not export a function.`);
  // A data element may be read outside any rule, and then gets no event.
  const given = event ?? (call.Kind === "dataElements" ? undefined : {});
  const ruleEvent = given && { $type: "sandbox.run", $rule: { id: "RL0", name: "pkg run" }, ...given };
  const settings = engine?.turbine.replaceTokens(settingsOf(call), ruleEvent);
  return exported(settings, call.Kind === "events" ? trigger : ruleEvent);
}
