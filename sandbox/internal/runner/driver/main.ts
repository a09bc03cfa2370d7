// The tasks of pkg run, pkg test and trials.

export * from "./page";

import { backend, fail } from "./backend";
import { exportsOf, open } from "./library";
import { type Plan, runPlan } from "./run";
import { runDeclared } from "./suite";
import { type Trial, runTrial } from "./trial";

export { installTestGlobals, testNames } from "./suite";

async function loadAll(modules: string[], types: string[]): Promise<void> {
  await open();
  const load = (path: string): unknown => exportsOf(`${backend.Project.Name}/${path}`);
  Array.from(modules, load);
  const wrong = Array.from(types).filter((path) => typeof load(path) !== "function");
  if (wrong.length > 0) throw new Error(`No function is exported by ${wrong.join(", ")}.`);
}

const reported = (task: Promise<void>): Promise<void> => task.catch((error: unknown) => fail(error));

export const run = (plan: Plan): Promise<void> => reported(runPlan(plan));
export const runTest = (index: number): Promise<void> => reported(runDeclared(index));
export const checkModules = (modules: string[], types: string[]): Promise<void> => reported(loadAll(modules, types));
export const trial = (plan: Plan, options: Trial): Promise<void> => reported(runTrial(plan, options));
