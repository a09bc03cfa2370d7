// The tasks of pkg test. They have a driver of their own, so that pkg run need not compile them.

export * from "../driver/page";

import { backend, reportingErrors } from "../driver/backend";
import { exportsOf, open } from "../driver/library";
import { runDeclaredTest } from "./suite";

export { installTestGlobals, testNames } from "./suite";

function load(path: string): unknown {
  return exportsOf(`${backend.Project.Name}/${path}`);
}

async function loadEveryModule(modules: ArrayLike<string>, typeModules: ArrayLike<string>): Promise<void> {
  await open();
  for (const path of Array.from(modules)) load(path);
  const wrong = Array.from(typeModules).filter((path) => typeof load(path) !== "function");
  if (wrong.length > 0) throw new Error(`No function is exported by ${wrong.join(", ")}.`);
}

export const runTest = reportingErrors(runDeclaredTest);
export const checkModules = reportingErrors(loadEveryModule);
