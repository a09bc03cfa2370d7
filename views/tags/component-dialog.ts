// The dialog that edits a rule's component, a data element or a configuration through its view.

import { api } from "../shell/api";
import { dialog } from "../shell/dialog";
import { type Child, box, checkbox, field, fill, h, messageOf, notice, select, textInput } from "../shell/dom";
import {
  type Component,
  type Kind,
  type Preview,
  type Settings,
  type Type,
  type Workspace,
  builtInExtension,
  kindNouns,
  typesOfKind,
} from "./model";
import { bulletList, errorsOf } from "./settings-panel";
import { type View, infoFor, openView } from "./view";

const storageDurations: [string, string][] = [
  ["", "None"],
  ["pageview", "Page view"],
  ["session", "Session"],
  ["visitor", "Visitor"],
];

/** The fields that Tags has for every component of a kind. An empty one leaves its key out. */
function optionFields(kind: Kind, draft: Component): Child[] {
  function flag(label: string, key: "negate" | "delayNext" | "cleanText" | "forceLowerCase"): Child {
    return checkbox(label, draft[key] ?? false, (isOn) => {
      draft[key] = isOn || undefined;
    });
  }
  function number(label: string, key: "ruleOrder" | "timeout", placeholder: string): Child {
    const change = (text: string): void => {
      draft[key] = text === "" ? undefined : Number(text);
    };
    const input = textInput(String(draft[key] ?? ""), change, "number");
    input.placeholder = placeholder;
    return field(label, input);
  }
  switch (kind) {
    case "events":
      return [number("Order", "ruleOrder", "50")];
    case "conditions":
      return [number("Timeout in ms", "timeout", "2000"), flag("Negate", "negate")];
    case "actions":
      return [number("Timeout in ms", "timeout", "2000"), flag("Wait before the next action", "delayNext")];
    case "dataElements": {
      const defaultValue = textInput(String(draft.defaultValue ?? ""), (text) => {
        draft.defaultValue = text || undefined;
      });
      const storage = select(storageDurations, draft.storageDuration ?? "", (duration) => {
        draft.storageDuration = duration || undefined;
      });
      return [
        field("Default value", defaultValue),
        field("Storage", storage),
        flag("Clean text", "cleanText"),
        flag("Lower case", "forceLowerCase"),
      ];
    }
    default:
      return [];
  }
}

/** Stands for the type of a component whose extension is not loaded, so that its settings can still be edited. */
function unknownType(kind: Kind, modulePath: string): Type {
  const none = { id: "", name: "", categoryName: "", extension: "", viewUrl: "", schema: null, codePaths: [] };
  return { ...none, kind, modulePath, displayName: modulePath };
}

function typeChooser(workspace: Workspace, types: Type[], chosen: string, choose: (modulePath: string) => void): Child {
  const list = h("select", { onchange: () => choose(list.value) });
  for (const name of new Set(types.map((type) => type.extension))) {
    const extension = workspace.extensions.find((each) => each.name === name);
    const label = name === builtInExtension ? "Built in" : (extension?.displayName ?? "Unknown");
    const options = types
      .filter((type) => type.extension === name)
      .map((type) => h("option", { value: type.modulePath }, type.displayName || type.name));
    list.append(h("optgroup", { label }, ...options));
  }
  list.value = chosen;
  return field("Type", list);
}

interface Request {
  kind: Kind;
  /** Left out for a new component. */
  component?: Component;
  /** A further field, and a function that says what is wrong with it, or "". */
  extra?: { field: Child; check(): string };
}

/** Resolves with the edited component, or with undefined if the dialog is cancelled. */
export async function editComponent(
  workspace: Workspace,
  { kind, component, extra }: Request,
): Promise<Component | undefined> {
  const types = typesOfKind(workspace, kind);
  if (component && !types.some((type) => type.modulePath === component.modulePath)) {
    types.push(unknownType(kind, component.modulePath));
  }
  const typeOf = (modulePath?: string): Type =>
    types.find((each) => each.modulePath === modulePath) ?? (types[0] as Type);
  let type = typeOf(component?.modulePath);
  const draft: Component = { ...component, modulePath: type.modulePath };
  // A look at another type must not cost what was typed for this one.
  const settingsByType = new Map<Type, Settings>([[type, component?.settings ?? null]]);
  const holder = box("stack dialog-view");
  const messages = box("stack");
  let view = open();

  function open(): View {
    const opened = openView(workspace, type, infoFor(workspace, type, settingsByType.get(type) ?? null), {
      edited: () => fill(messages),
    });
    fill(holder, opened.element);
    fill(messages);
    return opened;
  }

  async function switchTo(modulePath: string): Promise<void> {
    const [left, leftView] = [type, view];
    const typed = leftView.isWorking ? await leftView.getSettings().catch(() => null) : null;
    if (typed && Object.keys(typed).length > 0) settingsByType.set(left, typed);
    view.close();
    type = typeOf(modulePath);
    draft.modulePath = modulePath;
    view = open();
  }

  async function objection(): Promise<Child> {
    const extraProblem = extra?.check();
    if (extraProblem) return notice("warning", extraProblem);
    if (!(await view.validate())) return notice("warning", "The settings are not valid yet.");
    draft.settings = (await view.getSettings()) ?? {};
    if (type.id === "") return null;
    const request = { extension: type.extension, type: type.id, settings: draft.settings };
    const preview = await api<Preview>("preview", request);
    return !preview.ok && notice("error", "These settings cannot be used:", bulletList(errorsOf(preview)));
  }

  async function accept(): Promise<boolean> {
    const message = await objection().catch((error: unknown) => notice("error", messageOf(error)));
    fill(messages, message);
    return !message;
  }

  const chooser = kind !== "configuration" && typeChooser(workspace, types, type.modulePath, switchTo);
  const content = [
    chooser && box("row options", extra?.field, chooser),
    holder,
    chooser && box("row options", ...optionFields(kind, draft)),
    messages,
  ];
  const title = `${component ? "Edit" : "Add"} ${kindNouns[kind]}`;
  const kept = await dialog(title, content, { confirm: "Keep", accept, wide: true });
  view.close();
  return kept ? draft : undefined;
}
