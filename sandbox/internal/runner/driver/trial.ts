// A run for pkg verify, which also looks at what the module logs and at the shared modules that it asks for.

import { type Callable, scope } from "../../page/web/native";
import { backend, fail } from "./backend";
import { type Container, type Engine, addProbe, editContainer } from "./library";
import { isEngineLog } from "./recorder";
import { type Plan, runPlan } from "./run";

/** trialOptions of trial_child.go. */
export interface Trial {
  /** The extension's modules that a library with only this type would hold. */
  Modules: ArrayLike<string>;
  NoteMissingSharedModule(name: string): void;
  IsInLibrary(text: string): boolean;
}

/** The messages of goja's own errors, for a module that logs only the text of what it caught. */
const engineMessages: [string, RegExp][] = [
  ["ReferenceError", /[\w$]+ is not defined/],
  ["TypeError", /Cannot read property '.*' of (undefined|null)|Object has no member '.*'|Value is not an object: \w+/],
];

function reportLogged(args: unknown[], trial: Trial): void {
  const errors = args.filter((arg) => arg instanceof Error);
  for (const error of errors) fail(error, "log");
  const text = args.filter((arg) => typeof arg === "string").join(" ");
  if (errors.length > 0 || isEngineLog(text)) return;
  for (const [name, pattern] of engineMessages) {
    const message = pattern.exec(text)?.[0];
    if (!message) continue;
    // Authors write such words themselves.
    if (name === "ReferenceError" && !text.includes(name) && trial.IsInLibrary("is not defined")) continue;
    const stack = String(new Error().stack);
    const report = { Text: `${name}: ${message}`, Via: "log", Class: name, Message: message, Stack: stack };
    backend.Fail(JSON.stringify({ ...report, IsStackOfLog: true }));
  }
}

function watchConsole(trial: Trial): void {
  const methods = scope.console as Record<string, Callable>;
  for (const level of ["log", "info", "debug", "warn", "error"]) {
    const write = methods[level];
    methods[level] = (...args) => {
      reportLogged(args, trial);
      write?.(...args);
    };
  }
}

function watchSharedModules({ turbine }: Engine, trial: Trial): void {
  const { getSharedModule } = turbine;
  turbine.getSharedModule = (extension, name) => {
    const shared = getSharedModule(extension, name);
    if (shared === undefined) trial.NoteMissingSharedModule(`${extension}/${name}`);
    return shared;
  };
}

function keepModules(container: Container, trial: Trial): void {
  const needed = new Set(Array.from(trial.Modules));
  const modules = container.extensions[backend.Project.Name]?.modules ?? {};
  for (const path of Object.keys(modules)) {
    if (!needed.has(path)) delete modules[path];
  }
}

export function runTrial(plan: Plan, trial: Trial): Promise<void> {
  watchConsole(trial);
  editContainer((container) => {
    keepModules(container, trial);
    addProbe(container, (engine) => watchSharedModules(engine, trial));
  });
  return runPlan(plan);
}
