import { box, button, card, empty, h, textInput } from "../shell/dom";
import { editComponent } from "./component-dialog";
import { type Component, type Rule, type RuleKind, kindLabels, kindNouns, ruleKinds, typesOfKind } from "./model";
import { type PropertyEditor, item, keyed, listButtons, typeName, unusedName } from "./property-editor";

/** A place in one of a rule's lists. */
interface Slot {
  rule: Rule;
  kind: RuleKind;
  index: number;
}

const whenEmpty: Record<RuleKind, string> = {
  events: "Without an event, the rule never fires.",
  conditions: "None: the actions always run.",
  actions: "None yet.",
};

let dragged: Slot | undefined;

function listOf({ rule, kind }: Slot): Component[] {
  rule[kind] ??= [];
  return rule[kind];
}

/** Lets a component of the slot's kind, from any rule, be dropped there. With Ctrl or Alt it is copied. */
function acceptDrops(editor: PropertyEditor, element: HTMLElement, slot: Slot): HTMLElement {
  const copies = (event: DragEvent): boolean => event.ctrlKey || event.altKey;
  element.addEventListener("dragover", (event) => {
    if (dragged?.kind !== slot.kind || !event.dataTransfer) return;
    event.preventDefault();
    event.dataTransfer.dropEffect = copies(event) ? "copy" : "move";
    element.classList.add("drop-target");
  });
  element.addEventListener("dragleave", () => element.classList.remove("drop-target"));
  element.addEventListener("drop", (event) => {
    if (dragged?.kind !== slot.kind) return;
    event.preventDefault();
    const source = listOf(dragged);
    const component = structuredClone(source[dragged.index] as Component);
    if (!copies(event)) source.splice(dragged.index, 1);
    listOf(slot).splice(slot.index, 0, component);
    dragged = undefined;
    editor.edited();
  });
  return element;
}

function editSlot(editor: PropertyEditor, slot: Slot, focusKey: string): Promise<void> {
  return editor.inDialog(async () => {
    const component = slot.rule[slot.kind]?.[slot.index];
    const edited = await editComponent(editor.workspace, { kind: slot.kind, component });
    if (!edited) return;
    listOf(slot)[slot.index] = edited;
    editor.edited(focusKey);
  });
}

function componentItem(editor: PropertyEditor, slot: Slot, listKey: string): HTMLElement {
  const { index, kind } = slot;
  const list = listOf(slot);
  const component = list[index] as Component;
  const name = typeName(editor.workspace, kind, component);
  const key = `${listKey} ${index}`;
  const element = item({
    key,
    title: component.negate ? `Not: ${name}` : name,
    settings: component.settings,
    open: () => editSlot(editor, slot, key),
    tools: listButtons(editor, { list, index, name, listKey, copy: (original) => structuredClone(original) }),
  });
  element.draggable = true;
  element.addEventListener("dragstart", (event) => {
    event.dataTransfer?.setData("text/plain", name);
    dragged = slot;
  });
  element.addEventListener("dragend", () => {
    dragged = undefined;
  });
  return acceptDrops(editor, element, slot);
}

function componentList(editor: PropertyEditor, rule: Rule, kind: RuleKind, ruleKey: string): HTMLElement {
  const listKey = `${ruleKey} ${kind}`;
  const components = rule[kind] ?? [];
  const end = { rule, kind, index: components.length };
  const add = button(`Add ${kindNouns[kind]}`, () => editSlot(editor, end, `${listKey} ${end.index}`), "add");
  add.disabled = typesOfKind(editor.workspace, kind).length === 0;
  return box(
    "components",
    h("h3", {}, kindLabels[kind]),
    ...components.map((_, index) => componentItem(editor, { rule, kind, index }, listKey)),
    components.length === 0 && h("small", {}, whenEmpty[kind]),
    acceptDrops(editor, keyed(`${listKey} add`, add), end),
  );
}

function copyRule(rule: Rule, rules: Rule[]): Rule {
  const names = rules.map((each) => each.name);
  const copy = { ...structuredClone(rule), name: unusedName(`${rule.name ?? "Rule"} copy`, names) };
  // An ID that the file gave to the original must stay its own.
  delete copy.id;
  return copy;
}

function ruleSection(editor: PropertyEditor, rules: Rule[], index: number): HTMLElement {
  const rule = rules[index] as Rule;
  const key = `rules ${index}`;
  const name = textInput(rule.name ?? "", (text) => {
    rule.name = text;
    editor.typed();
  });
  name.ariaLabel = "Rule name";
  const copy = (original: Rule): Rule => copyRule(original, rules);
  const tools = listButtons(editor, { list: rules, index, name: "rule", listKey: "rules", copy });
  const isEdge = editor.workspace.own.platform === "edge";
  const kinds = ruleKinds.filter((kind) => kind !== "events" || !isEdge);
  return box(
    "stack rule",
    box("row", box("grow", keyed(key, name)), tools),
    box("columns", ...kinds.map((kind) => componentList(editor, rule, kind, key))),
  );
}

export function rulesCard(editor: PropertyEditor): HTMLElement {
  const { property } = editor.workspace;
  const rules = property.rules ?? [];
  const add = button("Add rule", () => {
    rules.push({ name: `Rule ${rules.length + 1}` });
    property.rules = rules;
    editor.edited(`rules ${rules.length - 1}`);
  });
  return card(
    "Rules",
    [keyed("rules add", add)],
    ...rules.map((_, index) => ruleSection(editor, rules, index)),
    rules.length === 0 && empty("No rules", "A rule runs its actions when its event fires and its conditions are met."),
  );
}
