// The property editor.

import { jsonEditor } from "../shell/code";
import { dialog } from "../shell/dialog";
import { type Child, box, button, card, empty, field, fill, h, notice, textInput } from "../shell/dom";
import { editComponent } from "./component-dialog";
import {
  type Component,
  type Kind,
  type Page,
  type Property,
  type Rule,
  type RuleKind,
  type Type,
  type Workspace,
  kindLabels,
} from "./model";
import type { PropertyStore } from "./property-store";

const labelled = (control: HTMLButtonElement, ariaLabel: string): HTMLButtonElement =>
  Object.assign(control, { ariaLabel, title: ariaLabel });

class PropertyEditor implements Page {
  readonly element = box("stack property");
  private readonly bar = box("stack");

  constructor(
    private readonly workspace: Workspace,
    private readonly store: PropertyStore,
  ) {
    this.render();
  }

  changed(): void {
    if (this.store.dirty) this.renderBar();
    else this.render();
  }

  private edit(change: (property: Property) => unknown): void {
    change(this.store.property);
    this.store.dirty = true;
    this.render();
  }

  private types(kind: Kind): Type[] {
    return this.workspace.extensions.flatMap((extension) => extension.types.filter((type) => type.kind === kind));
  }

  private async ask(
    kind: Kind,
    component?: Component,
    extra?: { field: Child; fault(): string },
  ): Promise<Component | undefined> {
    const [first, ...rest] = this.types(kind);
    return (
      first && editComponent(this.workspace, { title: kindLabels[kind], types: [first, ...rest], component, extra })
    );
  }

  private describe(kind: Kind, { modulePath, negate }: Component): string {
    return (
      (negate ? "Not: " : "") +
      (this.types(kind).find((type) => type.modulePath === modulePath)?.displayName ?? `${modulePath} (unknown)`)
    );
  }

  private renderBar(): void {
    const { store } = this;
    const then = (task: () => Promise<void>) => () => task().then(() => this.render());
    const save = Object.assign(
      button(
        "Save",
        then(() => store.save()),
        "primary",
      ),
      { disabled: !store.dirty },
    );
    const source = store.saved.file.endsWith(".js")
      ? "From container.js, which stays untouched: saving writes property.json."
      : store.saved.file;
    const choices = [
      button(
        "Load the file",
        then(() => store.discard()),
      ),
      button(
        "Overwrite it",
        then(() => store.save(true)),
      ),
    ];
    fill(
      this.bar,
      box(
        "row",
        h("h2", {}, "Property"),
        h("small", { className: "grow" }, store.dirty ? "Unsaved changes" : source || "Nothing is saved yet."),
        store.dirty &&
          button(
            "Discard",
            then(() => store.discard()),
          ),
        button("Property settings…", () => this.editSettings()),
        save,
      ),
      store.conflict &&
        notice(
          "warning",
          box(
            "row",
            h("span", { className: "grow" }, "The property has changed on disk since you began to edit."),
            ...choices,
          ),
        ),
      store.fault && notice("error", store.fault),
    );
  }

  private render(): void {
    const { rules = [], dataElements = {} } = this.store.property;
    const addRule = button("Add rule", () =>
      this.edit((property) => (property.rules ??= []).push({ name: `Rule ${rules.length + 1}` })),
    );
    const elements = Object.entries(dataElements).map(([name, element]) =>
      box(
        "row item",
        button(name, () => this.editElement(name), "quiet"),
        h("small", { className: "grow" }, this.describe("dataElements", element)),
        labelled(
          button("✕", () => this.edit(() => delete dataElements[name]), "quiet"),
          `Remove ${name}`,
        ),
      ),
    );
    const configurations = this.types("configuration").map((type) =>
      box(
        "row item",
        button(type.extension, () => this.configure(type), "quiet"),
      ),
    );
    const orElse = (rows: Child[], placeholder: Child): Child[] => (rows.length > 0 ? rows : [placeholder]);
    this.renderBar();
    fill(
      this.element,
      this.bar,
      card(
        "Rules",
        [addRule],
        ...orElse(
          rules.map((rule) => this.ruleRow(rules, rule)),
          empty("No rules", "A rule ties an event to conditions and actions."),
        ),
      ),
      box(
        "columns",
        card(
          "Data elements",
          [button("Add data element", () => this.editElement())],
          ...orElse(elements, empty("No data elements")),
        ),
        card("Configurations", [], ...orElse(configurations, empty("No extension here has a configuration"))),
      ),
    );
  }

  private ruleRow(rules: Rule[], rule: Rule): HTMLElement {
    const name = textInput(rule.name ?? "", (text) => {
      rule.name = text;
      this.store.dirty = true;
      this.renderBar();
    });
    const remove = button("Remove rule", () => this.edit(() => rules.splice(rules.indexOf(rule), 1)), "quiet");
    const kinds: RuleKind[] =
      this.workspace.own.platform === "edge" ? ["conditions", "actions"] : ["events", "conditions", "actions"];
    const title = box("row", box("grow", Object.assign(name, { ariaLabel: "Rule name" })), remove);
    return box("stack rule", title, box("columns", ...kinds.map((kind) => this.componentList(rule, kind))));
  }

  private componentList(rule: Rule, kind: RuleKind): HTMLElement {
    const list = rule[kind] ?? [];
    const editAt = async (index: number): Promise<void> => {
      const edited = await this.ask(kind, list[index]);
      if (edited) this.edit(() => ((rule[kind] = list)[index] = edited));
    };
    const rows = list.map((component, i) =>
      box(
        "row item",
        box(
          "grow",
          button(this.describe(kind, component), () => editAt(i), "quiet"),
        ),
        i > 0 &&
          labelled(
            button("↑", () => this.edit(() => list.splice(i - 1, 0, ...list.splice(i, 1))), "quiet"),
            "Move up",
          ),
        labelled(
          button("✕", () => this.edit(() => list.splice(i, 1)), "quiet"),
          "Remove",
        ),
      ),
    );
    const add = Object.assign(
      button("Add", () => editAt(list.length), "quiet"),
      { disabled: this.types(kind).length === 0 },
    );
    return box(
      "components",
      box("row", h("small", { className: "grow" }, kindLabels[kind]), labelled(add, `Add to ${kind}`)),
      ...rows,
    );
  }

  private async editElement(oldName = ""): Promise<void> {
    const elements = this.store.property.dataElements ?? {};
    let name = oldName;
    const fault = (): string =>
      !name ? "Give the data element a name." : name !== oldName && name in elements ? "That name is taken." : "";
    const edited = await this.ask("dataElements", elements[oldName], {
      field: field(
        "Name",
        textInput(name, (text) => (name = text)),
      ),
      fault,
    });
    if (!edited) return;
    if (name !== oldName) delete elements[oldName];
    this.edit((property) => (property.dataElements = { ...elements, [name]: edited }));
  }

  private async configure(type: Type): Promise<void> {
    const known = this.store.property.extensions?.[type.extension];
    const component = { modulePath: type.modulePath, settings: known?.settings };
    const edited = await editComponent(this.workspace, { title: "Configuration", types: [type], component });
    if (edited)
      this.edit((property) => ((property.extensions ??= {})[type.extension] = { ...known, settings: edited.settings }));
  }

  private async editSettings(): Promise<void> {
    const settings = {
      domains: ["example.com"],
      undefinedVarsReturnEmpty: false,
      ruleComponentSequencingEnabled: false,
    };
    let edited: Property = {
      property: this.store.property.property ?? { settings },
      company: this.store.property.company ?? {},
    };
    const editor = jsonEditor("Property and company", edited, (value) => (edited = value as Property));
    if (await dialog("Property and company settings", [editor], { confirm: "Keep" }))
      this.edit((property) => Object.assign(property, edited));
  }
}

export const propertyPage = (workspace: Workspace, store: PropertyStore): Page => new PropertyEditor(workspace, store);
