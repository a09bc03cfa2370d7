import { api } from "../shell/api";
import { problem } from "../shell/app";
import { dialog } from "../shell/dialog";
import { type Child, box, checkbox, field, fill, messageOf, notice, select, textInput } from "../shell/dom";
import type { Component, Kind, Preview, Type, Workspace } from "./model";
import { type View, createView, defaultInfo } from "./view";

function optionsOf(kind: Kind, draft: Component): Child[] {
  const flag = (label: string, key: "negate" | "delayNext" | "cleanText" | "forceLowerCase"): Child =>
    checkbox(label, draft[key] ?? false, (on) => (draft[key] = on || undefined));
  const number = (label: string, key: "ruleOrder" | "timeout"): Child =>
    field(
      label,
      textInput(String(draft[key] ?? ""), (text) => (draft[key] = text === "" ? undefined : Number(text)), "number"),
    );
  const durations: [string, string][] = [
    ["", "None"],
    ["pageview", "Page view"],
    ["session", "Session"],
    ["visitor", "Visitor"],
  ];
  switch (kind) {
    case "events":
      return [number("Order (50 if empty)", "ruleOrder")];
    case "conditions":
      return [number("Timeout in ms", "timeout"), flag("Negate", "negate")];
    case "actions":
      return [number("Timeout in ms", "timeout"), flag("Wait before the next action", "delayNext")];
    case "dataElements":
      return [
        field(
          "Default value",
          textInput(String(draft.defaultValue ?? ""), (text) => (draft.defaultValue = text || undefined)),
        ),
        field(
          "Storage",
          select(durations, draft.storageDuration ?? "", (value) => (draft.storageDuration = value || undefined)),
        ),
        flag("Clean text", "cleanText"),
        flag("Lower case", "forceLowerCase"),
      ];
    default:
      return [];
  }
}

interface Request {
  title: string;
  /** The types to choose among; at least one. */
  types: [Type, ...Type[]];
  component?: Component;
  /** A further field, and what is wrong with it, if anything. */
  extra?: { field: Child; fault(): string };
}

/** Edits a component through its real view. Resolves with undefined if cancelled. */
export async function editComponent(
  workspace: Workspace,
  { title, types, component, extra }: Request,
): Promise<Component | undefined> {
  const typeOf = (modulePath?: string): Type => types.find((each) => each.modulePath === modulePath) ?? types[0];
  const draft: Component = { ...component, modulePath: typeOf(component?.modulePath).modulePath };
  const [holder, faults] = [box("stack holder"), box("stack")];
  let view: View | undefined;
  function show(modulePath: string): void {
    draft.modulePath = modulePath;
    const type = typeOf(modulePath);
    view?.close();
    view = createView(
      workspace,
      type,
      () => defaultInfo(workspace, type, draft.settings ?? null),
      () => undefined,
    );
    fill(holder, view.element);
  }
  async function accept(): Promise<boolean> {
    try {
      const fault = extra?.fault() || (!(await view?.validate()) && "The view rejects these settings.");
      if (fault) throw new Error(fault);
      const { id, extension } = typeOf(draft.modulePath);
      draft.settings = (await view?.getSettings()) ?? {};
      const preview = await api<Preview>("preview", { extension, type: id, settings: draft.settings });
      fill(faults, ...preview.diagnostics.map((d) => problem(d, false)));
      return preview.ok;
    } catch (error) {
      fill(faults, notice("error", messageOf(error)));
      return false;
    }
  }
  const choices = types.map((type): [string, string] => [type.modulePath, `${type.displayName} (${type.extension})`]);
  const chooser = field(
    "Type",
    select(choices, draft.modulePath, (modulePath) => ((draft.settings = null), show(modulePath))),
  );
  show(draft.modulePath);
  const fields = box("row options", extra?.field, chooser, ...optionsOf(types[0].kind, draft));
  const kept = await dialog(title, [fields, holder, faults], { confirm: "Keep", accept, wide: true });
  view?.close();
  return kept ? draft : undefined;
}
