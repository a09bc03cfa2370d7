import { checkbox } from "../../shell/dom";
import type { Conditions } from "../model/conditions";
import type { Workbook } from "../model/workbook";
import type { Controls } from "../session";
import { panel } from "./parts";

const SWITCHES: { key: keyof Conditions; label: string; help: string }[] = [
  { key: "emptySheet", label: "Empty sheet", help: "No marks, as when a filter matches nothing" },
  { key: "nullValues", label: "Null values", help: "A mark with null dimensions, and one with null measures" },
  { key: "reversedRows", label: "Reversed rows", help: "The last mark comes first; tuple ids stay with their marks" },
  { key: "manyRows", label: "More than one page of rows", help: "Adds 10,001 rows, each with new members" },
];

export function conditionsPanel(book: Workbook, controls: Controls): HTMLElement {
  const switches = SWITCHES.map(({ key, label, help }) => {
    const view = checkbox(label, Boolean(book.saved.conditions?.[key]), (on) => {
      book.saved.conditions = { ...book.saved.conditions, [key]: on };
      controls.saveAndRestart();
    });
    view.title = help;
    return view;
  });
  return panel("Production conditions", ...switches);
}
