// One run of a type, or of the property's rules.

import type { Timing } from "../../page/web/loading";
import type { Bag } from "../../page/web/native";
import { type Call, backend, emit, fail, plain } from "./backend";
import { type Container, configure, edgeEngine, editContainer, emptyEdgeEvent, invoke, open } from "./library";
import { interact } from "./visitor";

/** runPlan of run.go. Event and DataElements are JSON. */
export interface Plan {
  Call: Call | null;
  Configuration: Call | null;
  Page: string;
  URL: string;
  Timing: Timing;
  Interact: boolean;
  Event: string;
  DataElements: string;
}

/** Adds a data element for each value. */
function addDataElements(container: Container, values: Bag): void {
  const modules: Bag = {};
  for (const [index, [name, value]] of Object.entries(values).entries()) {
    const modulePath = `pkg values/${index}.js`;
    modules[modulePath] = {
      script(module: Bag) {
        module.exports = () => value;
      },
    };
    container.dataElements[name] = { modulePath };
  }
  container.extensions["pkg values"] = { displayName: "pkg", modules };
}

async function callOnce(call: Call | null, event: unknown): Promise<void> {
  try {
    if (call) {
      const result = await invoke(call, event, (detail) => emit({ Trigger: plain(detail) }));
      emit({ Result: plain(result) });
    } else if (backend.IsEdge) {
      await edgeEngine().send(event ?? emptyEdgeEvent());
    }
  } catch (error) {
    fail(error);
  }
}

export async function runPlan(plan: Plan): Promise<void> {
  const event: unknown = JSON.parse(plan.Event);
  const values = JSON.parse(plan.DataElements) as Bag | null;
  if (values) editContainer((container) => addDataElements(container, values));
  if (plan.Configuration) configure(plan.Configuration);

  // The engine calls an event's module as soon as the library runs, and so does a rule at the top of the page.
  const isCalledAtOnce = plan.Call?.Kind === "events" || plan.Timing === "sync";
  let calling: Promise<void> | undefined;
  const afterLibrary = (): void => {
    if (isCalledAtOnce) calling = callOnce(plan.Call, event);
  };
  await open({ html: plan.Page, url: plan.URL, timing: plan.Timing, afterLibrary });
  calling ??= callOnce(plan.Call, event);
  if (plan.Interact && !backend.IsEdge) await interact();
  await calling;
}
