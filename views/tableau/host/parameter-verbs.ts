import { type Parameter, aliasOf, parameterId } from "../model/parameter";
import { isTemporal, parseValue } from "../model/table";
import type { Workbook } from "../model/workbook";
import type { Call, Verbs } from "./call";

/** A parameter's values travel as strings, whatever their type. */
function wireParameterValue(book: Workbook, parameter: Parameter, text: string | undefined): object | undefined {
  if (text === undefined) return undefined;
  const value = parseValue(text, parameter.type) ?? null;
  const alias = aliasOf(parameter, text);
  return {
    value: String(value ?? text),
    formattedValue: alias || book.locale.format(value, parameter),
    aliasedValue: alias,
    hasAlias: Boolean(alias),
  };
}

function wireParameter(book: Workbook, parameter: Parameter): object {
  const { name, type, list, range } = parameter;
  const cell = (text: string | undefined): object | undefined => wireParameterValue(book, parameter, text);
  const common = { name, fieldName: parameterId(parameter), dataType: type, currentValue: cell(parameter.value) };
  if (list) return { ...common, allowableValuesType: "list", allowableValues: list.map(({ value }) => cell(value)) };
  if (!range) return { ...common, allowableValuesType: "all" };
  return {
    ...common,
    allowableValuesType: "range",
    minValue: cell(range.min),
    maxValue: cell(range.max),
    stepSize: range.step,
    dateStepPeriod: isTemporal(type) && range.step ? (range.period ?? "days") : undefined,
  };
}

function findParameter(call: Call): Parameter | undefined {
  // The misspelling is the library's.
  const name = call.optional("paremeter-caption");
  const id = call.optional("parameter-field-name");
  return call.book.parameters.find((parameter) => parameter.name === name || parameterId(parameter) === id);
}

export const parameterVerbs: Verbs = {
  "get-parameters-for-sheet": ({ book }) => book.parameters.map((parameter) => wireParameter(book, parameter)),
  "find-parameter": (call) => {
    const parameter = findParameter(call);
    return parameter && wireParameter(call.book, parameter);
  },
  "change-parameter-value": (call) => {
    const parameter = findParameter(call);
    if (!parameter) throw new Error("There is no such parameter.");
    call.book.setParameter(parameter, call.get("parameter-value"));
    return wireParameter(call.book, parameter);
  },
};
