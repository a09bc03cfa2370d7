import { type Filter, type Mark, type Sheet, passes } from "../model/sheet";
import { type Call, type Verbs, fieldNamed } from "./call";
import { membersNamed, rangeFilter } from "./filter-verbs";
import type { Point } from "./host";
import { markRows, wireTable } from "./wire";

interface Criterion {
  qualifiedFieldCaption: string;
  selectValues?: unknown[];
  minValue?: string;
  maxValue?: string;
  included?: string;
}

interface Interaction {
  tupleId?: number | null;
  tupleIds?: number[];
  selectOptions?: string;
  tooltipContext?: { tooltipAnchorPoint?: Point };
}

function meets(call: Call, sheet: Sheet, criterion: Criterion): (mark: Mark) => boolean {
  const field = fieldNamed(sheet, criterion.qualifiedFieldCaption);
  const filter: Filter = criterion.selectValues
    ? { kind: "categorical", values: new Set(membersNamed(call.book, field, criterion.selectValues)), exclude: false }
    : rangeFilter(field, criterion.minValue, criterion.maxValue, criterion.included);
  const index = sheet.fields.findIndex(({ id }) => id === field.id);
  if (index >= 0) return (mark) => passes(filter, mark.values[index]);
  return (mark) => mark.rows.some((row) => passes(filter, field.column.values[row]));
}

function selectByValue(call: Call): void {
  const { sheet } = call;
  const tests = ["dimensionValue", "hierarchicalValue", "quantativeRange"]
    .flatMap((kind) => call.optional<Criterion[]>(`${kind}SelectionModels`) ?? [])
    .map((criterion) => meets(call, sheet, criterion));
  const tupleIds =
    tests.length > 0
      ? sheet.marks.filter((mark) => tests.every((test) => test(mark))).map((mark) => mark.tupleId)
      : (call.optional<{ objectIds?: unknown[] }>("selection")?.objectIds ?? []).map(Number);
  const update = call.get("selectionUpdateType");
  call.book.select(
    sheet,
    tupleIds,
    update === "select-add" ? "add" : update === "select-remove" ? "remove" : "replace",
  );
}

const listedIds = (call: Call): number[] =>
  call.get<{ objectIds: unknown[] }[]>("selection-list").flatMap(({ objectIds }) => objectIds.map(Number));

function annotate(call: Call): void {
  const { sheet } = call;
  const [tupleId] = listedIds(call);
  if (!sheet.marks[tupleId - 1]) throw new Error(`There is no mark ${tupleId}.`);
  const markup = call.get("formatted-text");
  const id = (sheet.annotations.at(-1)?.id ?? 0) + 1;
  sheet.annotations.push({ id, tupleId, markup, text: markup.replaceAll(/<\/?(formatted-text|run)\b[^>]*>/g, "") });
  call.host.screen.changed();
}

const marksAnswer = ({ book, sheet }: Call, marks: Mark[]): object => ({
  data: [wireTable(markRows(sheet, marks), book.format)],
});

export const markVerbs: Verbs = {
  "get-selected-marks": (call) => marksAnswer(call, call.sheet.selectedMarks),
  // Nothing highlights marks here.
  "get-highlighted-marks": (call) => marksAnswer(call, []),
  "select-by-value": selectByValue,
  "clear-selected-marks": ({ book, sheet }) => book.select(sheet, [], "replace"),
  "create-annotation": annotate,
  "get-annotations": ({ sheet }) =>
    sheet.annotations.map(({ id, tupleId, markup, text }) => ({
      annotationId: id,
      annotationText: markup,
      annotationPlainText: text,
      annotateEnum: "mark",
      tupleId,
    })),
  "remove-annotation": (call) => {
    call.sheet.annotations = call.sheet.annotations.filter(({ id }) => !listedIds(call).includes(id));
    call.host.screen.changed();
  },
  "raise-hover-tuple-notification": (call) => {
    const { tupleId, tooltipContext } = call.get<Interaction>("hover-tuple-interaction");
    const lines = call.book.tooltip(call.book.sheets[0], tupleId ?? 0);
    call.host.screen.showTooltip(lines, tooltipContext?.tooltipAnchorPoint);
  },
  "raise-select-tuples-notification": (call) => {
    const { tupleIds = [], selectOptions } = call.get<Interaction>("select-tuples-interaction");
    call.book.select(call.book.sheets[0], tupleIds, selectOptions === "select-options-toggle" ? "toggle" : "replace");
  },
  "raise-leave-mark-nav-notification": ({ host }) => host.screen.showTooltip([]),
  "get-tooltip-text": (call) => {
    const { tupleId } = call.get<Interaction>("tooltip-text-request");
    const lines = call.book.tooltip(call.book.sheets[0], tupleId ?? 0);
    if (lines.length === 0) throw new Error(`There is no mark ${tupleId}.`);
    return lines.join("\n");
  },
};
