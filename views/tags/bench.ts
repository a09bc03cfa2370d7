// One type's page: its view, and beside it the settings, the emitted code and a run.

import { api } from "../shell/api";
import { problem } from "../shell/app";
import { code, jsonEditor, pretty } from "../shell/code";
import { dialog } from "../shell/dialog";
import { box, button, card, empty, fill, h, messageOf, notice } from "../shell/dom";
import { type Page, type Preview, type Settings, type Type, type Workspace, isViewFile } from "./model";
import { runInto } from "./timeline";
import { type Info, createView, defaultInfo } from "./view";

/** How long a view gets to show what init gave it. */
const settleTime = 300;

const sortedKeys = (_key: string, value: unknown): unknown =>
  typeof value === "object" && value && !Array.isArray(value)
    ? Object.fromEntries(Object.entries(value).sort())
    : value;
const canonical = (value: unknown): string => JSON.stringify(value, sortedKeys);

export function benchPage(workspace: Workspace, type: Type): Page {
  const storageKey = `info ${type.extension} ${type.id}`;
  let edits = JSON.parse(localStorage.getItem(storageKey) ?? "{}") as Partial<Info>;
  let event: unknown = workspace.own.platform === "edge" ? { xdm: {}, data: {} } : {};
  let settings: Settings = null;
  const info = (): Info => ({ ...defaultInfo(workspace, type, null), ...edits, schema: type.schema });
  const remember = (changed: Partial<Info>): void =>
    localStorage.setItem(storageKey, JSON.stringify((edits = changed)));
  const [status, saved, emitted] = [
    box("stack"),
    box("stack", empty("Waiting for the view")),
    box("stack", empty("Waiting for settings")),
  ];
  const output = box(
    "stack timeline",
    empty("Not run yet", "Run executes the module with these settings, in a simulated page."),
  );
  const view = createView(workspace, type, info, () => void attempt(refresh));

  async function attempt(task: () => Promise<unknown>): Promise<void> {
    await task().catch((error: unknown) => fill(status, notice("error", messageOf(error))));
  }

  async function refresh(): Promise<void> {
    const asked = (settings = await view.getSettings());
    const preview = await api<Preview>("preview", { type: type.id, settings });
    if (asked !== settings) return;
    fill(saved, code(pretty(settings)), ...preview.diagnostics.map((d) => problem(d, false)));
    const files = preview.files.flatMap((file) => [h("small", {}, file.url), code(file.content)]);
    const shown = [code(preview.settings), ...preview.notes.map((note) => h("small", {}, note)), ...files];
    fill(emitted, ...(preview.ok ? shown : [empty("Nothing is emitted", "The settings must fit their schema first.")]));
  }

  async function validate(): Promise<void> {
    const valid = await view.validate();
    fill(
      status,
      valid ? notice("ok", "The view accepts these settings.") : notice("warning", "The view rejects these settings."),
    );
    await refresh();
  }

  async function roundTrip(): Promise<void> {
    const before = await view.getSettings();
    remember({ ...edits, settings: before });
    await view.init();
    await new Promise((resolve) => setTimeout(resolve, settleTime));
    const after = await view.getSettings();
    const differs = notice(
      "warning",
      "After init with its own settings the view gives different ones, so users lose edits. It was given:",
    );
    if (canonical(before) === canonical(after))
      fill(status, notice("ok", "The settings survive saving and opening again."));
    else fill(status, differs, code(pretty(before)));
  }

  async function editInfo(): Promise<void> {
    let edited = { ...info(), schema: undefined } as Partial<Info>;
    if (
      !(await dialog("Init info", [jsonEditor("Init info", edited, (value) => (edited = value as Info))], {
        confirm: "Init",
      }))
    )
      return;
    remember(edited);
    await view.init();
  }

  async function editEvent(): Promise<void> {
    let edited = event;
    if (await dialog("Event to run with", [jsonEditor("Event", event, (value) => (edited = value))])) event = edited;
  }

  function reset(): void {
    remember({});
    fill(status);
    if (type.viewUrl) view.reload();
    else void view.init();
  }

  const run = (): Promise<void> =>
    runInto(output, { type: type.id, settings, event, extensionSettings: edits.extensionSettings });
  const viewTools = [button("Init info…", editInfo), button("Init", () => view.init()), button("Reset", reset)];
  const settingsTools = [
    button("Get settings", () => attempt(refresh)),
    button("Validate", () => attempt(validate)),
    button("Round trip", () => attempt(roundTrip)),
  ];
  const side = box(
    "stack side",
    card("Settings", settingsTools, status, saved),
    card("Emitted code", [], emitted),
    type.kind !== "configuration" && card("Run", [button("Event…", editEvent), button("Run", run, "primary")], output),
  );
  return {
    element: box("split", card(type.displayName || type.name, viewTools, view.element), side),
    close: () => view.close(),
    changed(files) {
      const isAnotherView = (file: string): boolean =>
        file.endsWith(".html") && !decodeURI(type.viewUrl).includes(file.slice(workspace.own.viewBasePath.length));
      if (type.viewUrl && files.some((file) => file === "." || (isViewFile(workspace, file) && !isAnotherView(file)))) {
        if (settings) remember({ ...edits, settings });
        view.reload();
      } else if (settings) {
        void attempt(refresh);
      }
    },
  };
}
