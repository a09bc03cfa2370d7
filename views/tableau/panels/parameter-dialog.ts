import { dialog } from "../../shell/dialog";
import { box, field, fill, h, messageOf, textInput } from "../../shell/dom";
import { PERIODS } from "../model/dates";
import { type ListedValue, type Parameter, type ParameterRange, acceptedValue, aliasOf } from "../model/parameter";
import { DATA_TYPES, isNumeric, isTemporal } from "../model/table";
import { choice } from "./parts";

/** Reads lines of the form "value" or "value = alias". */
function parseList(text: string): ListedValue[] {
  const lines = text.split("\n").filter((line) => line.trim() !== "");
  return lines.map((line) => {
    const [value, ...alias] = line.split(" = ");
    return { value: value.trim(), alias: alias.join(" = ").trim() || undefined };
  });
}

function listFields(parameter: Parameter): HTMLElement[] {
  parameter.list = [];
  const lines = h("textarea", { rows: 4 });
  lines.addEventListener("input", () => {
    parameter.list = parseList(lines.value);
  });
  return [field("One a line: value, or value = alias", lines)];
}

function rangeFields(parameter: Parameter): HTMLElement[] {
  const range: ParameterRange = {};
  parameter.range = range;
  const min = textInput("", (text) => {
    range.min = text || undefined;
  });
  const max = textInput("", (text) => {
    range.max = text || undefined;
  });
  const step = textInput(
    "",
    (text) => {
      range.step = Number(text) || undefined;
    },
    "number",
  );
  const period = choice(PERIODS, "days", (chosen) => {
    range.period = chosen;
  });
  return [
    box("row", field("Minimum", min), field("Maximum", max)),
    box("row", field("Step size", step), field("Step unit (dates)", period)),
  ];
}

/** Throws unless the parameter is complete, and tidies its value. */
function validate(parameter: Parameter, others: Parameter[]): void {
  const { name, type, list, range } = parameter;
  if (!name || others.some((other) => other.name === name)) throw new Error("Give it a name of its own.");
  if (range && !isNumeric(type) && !isTemporal(type)) throw new Error("Only numbers and dates can have a range.");
  if (range?.step !== undefined && range.step < 0) throw new Error("The step size must be positive.");
  for (const item of list ?? []) acceptedValue(parameter, item.alias ?? item.value);
  parameter.value = acceptedValue(parameter, aliasOf(parameter, parameter.value) ?? parameter.value);
}

/** Asks for a new parameter. It resolves with nothing if the user cancels. */
export async function askForParameter(others: Parameter[]): Promise<Parameter | undefined> {
  const parameter: Parameter = { name: "", type: "string", value: "" };
  const problem = h("p", { className: "field-error" });
  const details = box("stack");
  const name = textInput("", (text) => {
    parameter.name = text.trim();
  });
  const type = choice(DATA_TYPES, parameter.type, (chosen) => {
    parameter.type = chosen;
  });
  const value = textInput("", (text) => {
    parameter.value = text;
  });
  const allowed = choice(["all", "list", "range"], "all", (kind) => {
    delete parameter.list;
    delete parameter.range;
    if (kind === "all") fill(details);
    if (kind === "list") fill(details, ...listFields(parameter));
    if (kind === "range") fill(details, ...rangeFields(parameter));
  });
  const accept = (): boolean => {
    try {
      validate(parameter, others);
      return true;
    } catch (error) {
      problem.textContent = messageOf(error);
      return false;
    }
  };
  const fields = [field("Name", name), field("Type", type), field("Value", value), field("Allowable values", allowed)];
  const confirmed = await dialog("New parameter", [...fields, details, problem], { accept });
  return confirmed ? parameter : undefined;
}
