import { type Info, initInfo } from "../bridge/info";
import { ViewFrame } from "../bridge/view-frame";
import { jsonEditor } from "../shell/code";
import { box, fill, messageOf, notice } from "../shell/dom";
import type { Settings, Type, Workspace } from "./model";
import { openCodeEditor, openDataElementSelector, openRegexTester } from "./shared-views";

const registerTimeout = 2000;
const editPause = 120;

export type { Info };

export interface View {
  element: HTMLElement;
  init(): Promise<void>;
  validate(): Promise<boolean>;
  getSettings(): Promise<Settings>;
  reload(): void;
  close(): void;
}

export function defaultInfo({ property }: Workspace, type: Type, settings: Settings): Info {
  return initInfo({
    settings,
    schema: type.schema,
    extensionSettings:
      type.kind === "configuration" ? undefined : (property.extensions?.[type.extension]?.settings ?? {}),
    propertySettings: property.property?.settings,
    company: property.company,
  });
}

/** Stands in for the view of a type that has none. */
function jsonView(info: () => Info, edited: () => void): View {
  let settings: Settings = null;
  const element = box("stack");
  const init = async (): Promise<void> => {
    settings = info().settings ?? {};
    const editor = jsonEditor("Settings", settings, (value) => ((settings = value as Settings), edited()));
    fill(
      element,
      notice(
        "info",
        "This type has no view: Tags says that it needs no configuration. Its settings can be edited here.",
      ),
      editor,
    );
    edited();
  };
  queueMicrotask(() => void init());
  return {
    element,
    init,
    validate: async () => true,
    getSettings: async () => settings,
    reload: () => undefined,
    close: () => undefined,
  };
}

/** Frames a type's real view. edited is called whenever its settings may have changed. */
export function createView(workspace: Workspace, type: Type, info: () => Info, edited: () => void): View {
  if (!type.viewUrl) return jsonView(info, edited);
  const problems = box("stack faults");
  const element = box("view", problems);
  const report = (error: unknown): void => problems.append(notice("error", messageOf(error)));
  let pause = 0;
  let view = open();

  function editedSoon(): void {
    clearTimeout(pause);
    pause = window.setTimeout(() => view.isRegistered && edited(), editPause);
  }

  function open(): ViewFrame {
    const opened = new ViewFrame(element, workspace.app.pagesOrigin + type.viewUrl, {
      openCodeEditor,
      openRegexTester,
      openDataElementSelector: (options) => openDataElementSelector(workspace, options),
      onEdit: editedSoon,
      onProblem({ kind, message, url, line }) {
        const place = line ? ` (${url.split("/").pop()}:${line})` : "";
        problems.append(notice(kind === "error" ? "error" : "warning", message + place));
      },
    });
    const silence = notice("error");
    opened.element.addEventListener("load", () => {
      setTimeout(() => {
        if (opened !== view || opened.isRegistered) return;
        silence.textContent = opened.whyNotRegistered();
        problems.append(silence);
      }, registerTimeout);
    });
    void opened
      .open(info(), Infinity)
      .then(editedSoon, report)
      .then(() => {
        silence.remove();
        element.toggleAttribute("data-ready", true);
      });
    return opened;
  }

  return {
    element,
    init: () => view.init(info()).then(editedSoon, report),
    validate: () => view.validate(),
    getSettings: () => view.getSettings(),
    reload() {
      view.close();
      fill(problems);
      element.removeAttribute("data-ready");
      view = open();
    },
    close: () => view.close(),
  };
}
