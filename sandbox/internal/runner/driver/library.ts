// Loads the library, and reaches its modules through the engine.

import type { Document } from "../../page/web/document";
import type { Element } from "../../page/web/element";
import { openPage } from "../../page/web/loading";
import { touch } from "../../page/web/mutations";
import { type Bag, type Callable, scope, tree } from "../../page/web/native";
import { handle } from "../../page/web/node";
import { type Call, backend, describe, failUnlessCaught } from "./backend";
import { recordRule } from "./recorder";

export interface Container {
  extensions: Record<string, Bag>;
  dataElements: Bag;
}

/** When the library runs. By default it runs while the page loads, and sees all of it. */
export type Timing = "" | "beforeBody" | "afterLoad";

interface EdgeEngine {
  exportsOf(path: string): unknown;
  call(component: Bag, request: unknown): Promise<unknown>;
  send(request: unknown): Promise<unknown>;
}

interface Moment {
  rule?: { name: string };
  condition?: { modulePath: string };
  error?: unknown;
  what?: string;
}

const defaultURL = "https://www.example.com/";

let container: Container | undefined;
let inside: { require(id: string): unknown; turbine: { replaceTokens: Callable } } | undefined;
let configuration: Call | undefined;
const containerEdits: ((container: Container) => void)[] = [];

/** Asks for a change to the container before the engine reads it. */
export function editContainer(edit: (container: Container) => void): void {
  containerEdits.push(edit);
}

export const isOpen = (): boolean => container !== undefined;
export const edge = (): EdgeEngine => (scope._satellite as { edge: EdgeEngine }).edge;
export const exportsOf = (path: string): unknown =>
  backend.IsEdge ? edge().exportsOf(path) : inside?.require(`../${path}`);
const settingsOf = (call: Call): unknown => backend.Evaluate(`(${call.Settings}\n)`, "settings");

export function configure(call: Call | undefined = configuration): void {
  configuration = call;
  const own = container?.extensions[backend.Project.Name];
  if (own && call) own.settings = settingsOf(call);
}

function createMonitor(): Record<string, (moment: Moment) => void> {
  let justFailed: Moment["rule"];
  return {
    ruleCompleted: ({ rule }) => recordRule(rule?.name ?? "", "success"),
    ruleConditionFailed({ rule, condition }) {
      // A condition that threw has been told of already.
      if (rule !== justFailed) recordRule(rule?.name ?? "", "condition_not_met", condition?.modulePath);
      justFailed = undefined;
    },
    ruleActionFailed: () => (justFailed = undefined),
    moduleFailed({ rule, error, what }) {
      justFailed = rule;
      if (rule) recordRule(rule.name, "failed", describe(error));
      failUnlessCaught(error, what?.startsWith("Error initializing") ? "load" : "call");
    },
  };
}

/** Adds a module of our own to the container on its way to the engine. */
function intercept(given: Container): void {
  const script = (
    _module: unknown,
    _exports: unknown,
    require: Callable,
    turbine: { replaceTokens: Callable },
  ): void => {
    inside = { require, turbine };
  };
  container = given;
  container.extensions["pkg run"] = { displayName: "pkg", modules: { "pkg run/inside.js": { script } } };
  configure();
  for (const edit of containerEdits) edit(container);
}

function runLibrary(): void {
  const satellite = (scope._satellite ??= {}) as { _monitors?: unknown[] };
  (satellite._monitors ??= []).push(createMonitor());
  Object.defineProperty(satellite, "container", { configurable: true, get: () => container, set: intercept });
  // The engine reads its debug flag once, so the page's storage need not keep it.
  const storage = scope.localStorage as Storage | undefined;
  storage?.setItem("com.adobe.reactor.debug", "true");
  backend.Project.RunLibrary();
  storage?.removeItem("com.adobe.reactor.debug");
}

/** Hides what follows the running script, as the parser has not reached it under a synchronous embed code. */
function beforeBody(run: () => void): void {
  const script = (scope.document as Document).currentScript as Element;
  tree.HideAfter(script[handle]);
  touch();
  try {
    run();
  } finally {
    tree.Unhide();
    touch();
  }
}

/** Loads the page and the library. afterLibrary is called as soon as the library has run. */
export async function open(html = "", url = "", timing: Timing = "", afterLibrary?: () => void): Promise<void> {
  const start = (): void => {
    runLibrary();
    afterLibrary?.();
  };
  const pageURL = url || defaultURL;
  if (backend.IsEdge) {
    start();
  } else if (timing === "afterLoad") {
    await openPage(html, pageURL, () => undefined);
    start();
  } else if (timing === "beforeBody") {
    await openPage(html, pageURL, () => beforeBody(start));
  } else {
    await openPage(html, pageURL, start);
  }
}

/** Calls a type's module as the engine would. A shared module gives its exports. */
export function invoke(call: Call, event: unknown, trigger: Callable): unknown {
  if (call.Kind === "sharedModules") return exportsOf(call.ModulePath);
  if (backend.IsEdge)
    return edge().call({ modulePath: call.ModulePath, settings: settingsOf(call) }, event ?? { xdm: {}, data: {} });
  const exported = exportsOf(call.ModulePath);
  if (typeof exported !== "function") throw new Error(`${call.ModulePath} does not export a function.`);
  const given = event ?? (call.Kind === "dataElements" ? undefined : {});
  const ruleEvent = given && { $type: "sandbox.run", $rule: { id: "RL0", name: "pkg run" }, ...given };
  return exported(
    inside?.turbine.replaceTokens(settingsOf(call), ruleEvent),
    call.Kind === "events" ? trigger : ruleEvent,
  );
}
