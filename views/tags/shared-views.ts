// The three dialogs that a view can open. As in Tags, cancelling one never resolves.

import { dialog } from "../shell/dialog";
import { box, field, fill, h, messageOf, notice, textInput } from "../shell/dom";
import { CodeEditor } from "../shell/editor";
import type { Workspace } from "./model";

const never = (): Promise<never> => new Promise(() => undefined);

export async function openCodeEditor(options: { code?: string; language?: string }): Promise<string> {
  const language = options.language ?? "javascript";
  const warning = box("stack");
  const editor = new CodeEditor({ label: "Code", text: options.code ?? "", language, onChange: () => fill(warning) });
  async function accept(): Promise<boolean> {
    const wasWarned = warning.hasChildNodes();
    if (wasWarned || (await editor.validate())) return true;
    fill(warning, notice("warning", "The code has a syntax error. Fix it, or press Save again to keep it as it is."));
    return false;
  }
  const saved = await dialog(`Edit code (${language})`, [editor.element, warning], {
    confirm: "Save",
    accept,
    wide: true,
  });
  return saved ? editor.text : never();
}

function matchNotice(pattern: string, flags: string, text: string): HTMLElement {
  try {
    const match = new RegExp(pattern, flags).exec(text);
    if (!match) return notice("info", "No match");
    return notice("ok", `Matches ${match.map((part) => JSON.stringify(part)).join(", ")}`);
  } catch (error) {
    return notice("error", messageOf(error));
  }
}

export async function openRegexTester(options: { pattern?: string; flags?: string }): Promise<string> {
  const flags = options.flags ?? "";
  const outcome = box("stack");
  const test = (): void => fill(outcome, matchNotice(pattern.value, flags, text.value));
  const pattern = textInput(options.pattern ?? "", test);
  const text = textInput("", test);
  const content = [
    field(flags ? `Pattern (flags: ${flags})` : "Pattern", pattern),
    field("Text to try", text),
    outcome,
  ];
  const confirmed = await dialog("Test a regular expression", content, { confirm: "Use pattern" });
  return confirmed ? pattern.value : never();
}

export async function openDataElementSelector(workspace: Workspace, options: { tokenize?: boolean }): Promise<string> {
  const names = Object.keys(workspace.property.dataElements ?? {});
  const input = h("input", { value: names[0] ?? "" });
  const list = h("select", { size: 6, value: input.value }, ...names.map((name) => h("option", {}, name)));
  list.addEventListener("change", () => {
    input.value = list.value;
  });
  const known =
    names.length > 0
      ? field("In the property", list)
      : notice("info", "The property has no data elements yet. Type any name.");
  const confirmed = await dialog("Choose a data element", [known, field("Name", input)], {
    confirm: "Select",
    accept: () => input.value !== "",
  });
  if (!confirmed) return never();
  if (options.tokenize === false) return input.value;
  return workspace.own.platform === "edge" ? `{{${input.value}}}` : `%${input.value}%`;
}
