// The parts of the property that there is one of: configurations, stand-ins for vendors' scripts, and settings.

import { dialog } from "../shell/dialog";
import { card, field, h } from "../shell/dom";
import { editJson } from "../shell/editor";
import { editComponent } from "./component-dialog";
import { type Property, type Type, typesOfKind } from "./model";
import { type PropertyEditor, item } from "./property-editor";

async function editConfiguration(editor: PropertyEditor, type: Type): Promise<void> {
  const { property } = editor.workspace;
  const known = property.extensions?.[type.extension];
  const component = { modulePath: type.modulePath, settings: known?.settings };
  const edited = await editComponent(editor.workspace, { kind: "configuration", component });
  if (!edited) return;
  property.extensions = { ...property.extensions, [type.extension]: { ...known, settings: edited.settings } };
  editor.edited();
}

async function editStubs(editor: PropertyEditor): Promise<void> {
  const { property } = editor.workspace;
  const input = h("input", { value: (property.stubs ?? []).join(", "), placeholder: "gtag, vendor.track" });
  const explanation =
    "A stub stands in for a global that a vendor's script would define. Its calls show in the timeline.";
  const content = [h("p", { className: "muted" }, explanation), field("Names of globals, with commas between", input)];
  if (!(await dialog("Stubs", content, { confirm: "Keep" }))) return;
  const names = input.value.split(/[\s,]+/).filter(Boolean);
  property.stubs = names.length > 0 ? names : undefined;
  editor.edited();
}

const responsesOf = (property: Property): { url?: string }[] => [property.responses ?? []].flat();

async function editResponses(editor: PropertyEditor): Promise<void> {
  const { property } = editor.workspace;
  const responses = await editJson<{ url?: string }[]>({
    title: "Responses",
    value: responsesOf(property),
    confirm: "Keep",
    explanation:
      'Answers to the requests whose URL contains "url", such as {"url": "vendor.example/sdk.js", "file": ' +
      '".sandbox/sdk.js"}. An entry may also have "status", "body", "headers", "delay" and "fail".',
  });
  if (!responses) return;
  property.responses = responses.length > 0 ? responses : undefined;
  editor.edited();
}

async function editSettings(editor: PropertyEditor): Promise<void> {
  const { property } = editor.workspace;
  const settings = { domains: ["example.com"], undefinedVarsReturnEmpty: false, ruleComponentSequencingEnabled: false };
  const edited = await editJson<Property>({
    title: "Property and company settings",
    value: { property: property.property ?? { settings }, company: property.company ?? {} },
    confirm: "Keep",
  });
  if (!edited) return;
  property.property = edited.property;
  property.company = edited.company;
  editor.edited();
}

export function setupCard(editor: PropertyEditor): HTMLElement {
  const { property, own } = editor.workspace;
  const configurations = typesOfKind(editor.workspace, "configuration").map((type) => {
    const settings = property.extensions?.[type.extension]?.settings;
    return item({
      key: `configuration ${type.extension}`,
      title: `Configuration of ${type.extension}`,
      detail: settings ? "" : "Not configured yet",
      settings,
      open: () => editor.inDialog(() => editConfiguration(editor, type)),
    });
  });
  const stubs = item({
    key: "stubs",
    title: "Stubs",
    detail: property.stubs?.join(", ") || "Record the calls to a vendor's global, such as gtag",
    open: () => editor.inDialog(() => editStubs(editor)),
  });
  const urls = responsesOf(property).map((response) => response?.url || "any URL");
  const responses = item({
    key: "responses",
    title: "Responses",
    detail: urls.join(", ") || "Answer requests without the network",
    open: () => editor.inDialog(() => editResponses(editor)),
  });
  const settings = item({
    key: "settings",
    title: "Property settings",
    detail: property.property?.settings ? "" : "Domains, sequencing of actions, company",
    settings: property.property?.settings,
    open: () => editor.inDialog(() => editSettings(editor)),
  });
  return card("Setup", [], ...configurations, own.platform === "web" && stubs, responses, settings);
}
