import { code, pretty } from "../../shell/code";
import { dialog } from "../../shell/dialog";
import { box, button, field, h, messageOf, select, textInput } from "../../shell/dom";
import type { Parameter } from "../model/state";
import { DATA_TYPES, type DataType } from "../model/table";
import { type Workbook, checkedValue } from "../model/workbook";
import type { Studio } from "../session";
import { panel, removeButton } from "./parts";

async function addParameter(book: Workbook, studio: Studio): Promise<void> {
  const parameter: Parameter = { name: "", type: "string", value: "" };
  const fault = h("p", { className: "fault" });
  const accept = (): boolean => {
    try {
      if (!parameter.name || book.parameters.some(({ name }) => name === parameter.name))
        throw new Error("Give it a name of its own.");
      parameter.value = checkedValue(parameter, parameter.value);
      return true;
    } catch (error) {
      fault.textContent = messageOf(error);
      return false;
    }
  };
  const content = [
    field(
      "Name",
      textInput("", (name) => (parameter.name = name.trim())),
    ),
    field(
      "Type",
      select(
        DATA_TYPES.map((type) => [type, type]),
        parameter.type,
        (type) => (parameter.type = type as DataType),
      ),
    ),
    field(
      "Value",
      textInput("", (value) => (parameter.value = value)),
    ),
    fault,
  ];
  if (!(await dialog("New parameter", content, { accept }))) return;
  book.parameters.push(parameter);
  studio.save();
  studio.restart();
}

function parameterView(book: Workbook, studio: Studio, parameter: Parameter): HTMLElement {
  const input = h("input", { value: parameter.value });
  input.addEventListener("change", () => {
    try {
      book.setParameter(parameter, input.value);
    } catch (error) {
      input.setCustomValidity(messageOf(error));
      input.reportValidity();
    }
  });
  const remove = (): void => {
    book.parameters.splice(book.parameters.indexOf(parameter), 1);
    studio.save();
    studio.restart();
  };
  return box("parameter", field(`${parameter.name} (${parameter.type})`, input), removeButton(parameter.name, remove));
}

export function parametersPanel(book: Workbook, studio: Studio): HTMLElement {
  const views = book.parameters.map((parameter) => parameterView(book, studio, parameter));
  return panel(
    "Parameters",
    ...views,
    button("Add a parameter…", () => addParameter(book, studio), "quiet"),
  );
}

export function settingsPanel(book: Workbook, studio: Studio): HTMLElement {
  const settings = book.own.settings ?? {};
  const forget = (): void => {
    book.setSettings({});
    studio.restart();
  };
  if (Object.keys(settings).length === 0) return panel("Settings", h("small", {}, "The extension has saved none."));
  return panel("Settings", code(pretty(settings)), button("Forget settings", forget, "quiet"));
}
