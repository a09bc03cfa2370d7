import type { Field, Sheet } from "../model/sheet";
import type { Workbook } from "../model/workbook";
import type { Frame, Host } from "./host";

/** An answer with one of Tableau's error codes. */
export class Refusal extends Error {
  constructor(
    readonly errorCode: string,
    message: string,
  ) {
    super(message);
  }
}

/** One command from the extension. */
export class Call {
  constructor(
    readonly host: Host,
    readonly frame: Frame,
    private readonly parameters: Record<string, unknown>,
  ) {}

  get book(): Workbook {
    return this.host.book;
  }

  /** The library is trusted for the shape; a wrong one ends as an error answer. */
  optional<T>(name: string): T | undefined {
    return (this.parameters[name] ?? undefined) as T | undefined;
  }

  get<T = string>(name: string): T {
    const value = this.optional<T>(name);
    if (value === undefined) throw new Refusal("missing-parameter", `The parameter ${name} is missing.`);
    return value;
  }

  /** The worksheet that the call names, or that of the data source that it names. */
  get sheet(): Sheet {
    const name = this.optional<string>("data-source-id") ?? this.get<{ worksheet: string }>("visual-id").worksheet;
    const sheet = this.book.sheets.find((candidate) => candidate.name === name);
    if (!sheet) throw new Error(`There is no worksheet or data source "${name}".`);
    return sheet;
  }
}

export function fieldNamed(sheet: Sheet, name: string): Field {
  const field = sheet.findField(name);
  if (!field) {
    const known = sheet.table.columns.map((column) => column.name).join(", ");
    throw new Error(`${sheet.name} has no field "${name}". It has ${known}.`);
  }
  return field;
}

/** A verb that returns nothing is answered with an empty object. */
export type Verbs = Record<string, (call: Call) => unknown>;
