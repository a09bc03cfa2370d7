// What session.go calls.

import { host } from "../../page/web/native";
import { installWindow, installWorkerGlobals } from "../../page/web/window";
import { type Call, backend, emit, fail, plain } from "./backend";
import { configure, edge, exportsOf, invoke, open } from "./library";
import { type Script, addScript, recorder } from "./recorder";
import { runDeclared } from "./suite";

export { pendingTimers, step } from "../../page/web/clock";
export { installTestGlobals, testNames } from "./suite";
export { failUnlessCaught } from "./backend";

Object.assign(host, recorder);
installWorkerGlobals();
if (!backend.IsEdge) installWindow();

interface Plan {
  Call: Call | null;
  Configuration: Call | null;
  Page: string;
  URL: string;
  Event: string;
  Responses: string;
}

async function runPlan(plan: Plan): Promise<void> {
  const event: unknown = JSON.parse(plan.Event);
  const responses = (JSON.parse(plan.Responses) as Script | Script[] | null) ?? [];
  [responses].flat().forEach((script) => addScript({ ...script, url: script.url ?? "" }));
  configure(plan.Configuration ?? undefined);
  const { Call: call } = plan;
  const callNow = async (): Promise<void> => {
    if (call) emit({ Result: plain(await invoke(call, event, (detail) => emit({ Trigger: plain(detail) }))) });
    else if (backend.IsEdge) await edge().send(event ?? { xdm: {}, data: {} });
  };
  // An event's module is called while the page loads, as the engine does it; the others after.
  const loading = open(plan.Page, plan.URL);
  await Promise.all([loading, call?.Kind === "events" ? callNow() : loading.then(callNow)]);
}

async function loadAll(modules: string[], types: string[]): Promise<void> {
  backend.UseProperty("{}", false);
  await open();
  const load = (path: string): unknown => exportsOf(`${backend.Name}/${path}`);
  Array.from(modules, load);
  const wrong = Array.from(types).filter((path) => typeof load(path) !== "function");
  if (wrong.length > 0) throw new Error(`No function is exported by ${wrong.join(", ")}.`);
}

const reported = (task: Promise<void>): Promise<void> => task.catch((error: unknown) => fail(error));

export const run = (plan: Plan): Promise<void> => reported(runPlan(plan));
export const runTest = (index: number): Promise<void> => reported(runDeclared(index));
export const checkModules = (modules: string[], types: string[]): Promise<void> => reported(loadAll(modules, types));
