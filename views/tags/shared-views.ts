// The three dialogs that a view can open. As in Tags, cancelling one never resolves.

import { codeEditor } from "../shell/code";
import { dialog } from "../shell/dialog";
import { box, field, fill, h, messageOf, notice, textInput } from "../shell/dom";
import type { Workspace } from "./model";

const ifConfirmed = <T>(confirmed: boolean, value: T): Promise<T> =>
  confirmed ? Promise.resolve(value) : new Promise(() => undefined);

export async function openCodeEditor({ code = "", language = "javascript" } = {}): Promise<string> {
  let text = code ?? "";
  const editor = codeEditor("Code", text, (edited) => (text = edited));
  return ifConfirmed(await dialog(`Edit code (${language})`, [editor], { confirm: "Save", wide: true }), text);
}

export async function openRegexTester({ pattern = "", flags = "" } = {}): Promise<string> {
  const trial = { pattern: pattern ?? "", text: "" };
  const outcome = box("stack");
  const test = (change: Partial<typeof trial>): void => {
    Object.assign(trial, change);
    try {
      const match = new RegExp(trial.pattern, flags).exec(trial.text);
      fill(
        outcome,
        match
          ? notice("ok", `Matches ${match.map((part) => JSON.stringify(part)).join(", ")}`)
          : notice("info", "No match"),
      );
    } catch (error) {
      fill(outcome, notice("error", messageOf(error)));
    }
  };
  const fields = [
    field(
      flags ? `Pattern (flags: ${flags})` : "Pattern",
      textInput(trial.pattern, (edited) => test({ pattern: edited })),
    ),
    field(
      "Text to try",
      textInput("", (text) => test({ text })),
    ),
  ];
  return ifConfirmed(
    await dialog("Test a regular expression", [...fields, outcome], { confirm: "Use pattern" }),
    trial.pattern,
  );
}

export async function openDataElementSelector({ own, property }: Workspace, { tokenize = true } = {}): Promise<string> {
  const names = Object.keys(property.dataElements ?? {});
  const input = h("input", { value: names[0] ?? "" });
  const list = h(
    "select",
    { size: 6, onchange: () => (input.value = list.value) },
    ...names.map((name) => h("option", {}, name)),
  );
  const known =
    names.length > 0
      ? field("In the property", list)
      : notice("info", "The property has no data elements yet. Type any name.");
  const confirmed = await dialog("Choose a data element", [known, field("Name", input)], {
    confirm: "Select",
    accept: () => input.value !== "",
  });
  return ifConfirmed(
    confirmed,
    !tokenize ? input.value : own.platform === "edge" ? `{{${input.value}}}` : `%${input.value}%`,
  );
}
