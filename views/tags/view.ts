import type { Report } from "../bridge/probe";
import { Channel } from "../bridge/protocol";
import { jsonEditor } from "../shell/code";
import { box, fill, h, messageOf, notice } from "../shell/dom";
import type { Settings, Type, Workspace } from "./model";
import { openCodeEditor, openDataElementSelector, openRegexTester } from "./shared-views";

const answerTimeout = 10_000;
const registerTimeout = 2000;
const editPause = 120;

export type Info = Record<string, unknown> & { settings: Settings };

export interface View {
  element: HTMLElement;
  init(): Promise<void>;
  validate(): Promise<boolean>;
  getSettings(): Promise<Settings>;
  reload(): void;
  close(): void;
}

export function defaultInfo({ property }: Workspace, type: Type, settings: Settings): Info {
  return {
    settings,
    ...(type.kind !== "configuration" && { extensionSettings: property.extensions?.[type.extension]?.settings ?? {} }),
    propertySettings: { domains: ["example.com"], ...property.property?.settings },
    company: { id: "CO0", orgId: "000000000000000000000000@AdobeOrg", tenantId: "example", ...property.company },
    tokens: { imsAccess: "not-a-real-token" },
    apiEndpoints: { reactor: "https://reactor.adobe.io" },
    userConsentPermissions: { globalDataCollectionAndUsage: true },
    preferredLanguages: ["en-US"],
    schema: type.schema,
  };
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

function inTime<T>(method: string, answer: Promise<unknown>): Promise<T> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(
      () => reject(new Error(`The view's ${method} did not answer within 10 seconds.`)),
      answerTimeout,
    );
    void answer
      .then(
        (value) => resolve(value as T),
        (error: unknown) => reject(new Error(`The view's ${method} failed: ${messageOf(error)}`)),
      )
      .finally(() => clearTimeout(timer));
  });
}

/** Frames a type's real view. edited is called whenever its settings may have changed. */
export function createView(workspace: Workspace, type: Type, info: () => Info, edited: () => void): View {
  if (!type.viewUrl) return jsonView(info, edited);
  const frame = h("iframe", { title: `${type.displayName} view`, src: workspace.app.pagesOrigin + type.viewUrl });
  frame.sandbox.value = "allow-scripts allow-same-origin allow-popups allow-popups-to-escape-sandbox allow-downloads";
  const faults = box("stack faults");
  const element = box("view", faults, frame);
  const state = { connected: false, registered: false, pause: 0, deadline: 0 };
  const silence = notice("error");
  const editedSoon = (): void => {
    clearTimeout(state.pause);
    state.pause = window.setTimeout(() => state.registered && edited(), editPause);
  };
  const ask = <T>(method: string, ...args: unknown[]): Promise<T> =>
    state.registered
      ? inTime<T>(method, channel.call(method, ...args))
      : Promise.reject(new Error("The view has not registered."));
  const init = (): Promise<void> =>
    ask("init", info()).then(editedSoon, (error: unknown) => faults.append(notice("error", messageOf(error))));
  const channel = new Channel(
    () => frame.contentWindow,
    workspace.app.pagesOrigin,
    {
      extensionRegistered() {
        state.registered = true;
        silence.remove();
        // Browser tests wait for this mark.
        void init().then(() => element.toggleAttribute("data-ready", true));
      },
      markAsDirty: editedSoon,
      openCodeEditor: (options?: object) => openCodeEditor(options ?? {}).finally(editedSoon),
      openRegexTester: (options?: object) => openRegexTester(options ?? {}).finally(editedSoon),
      openDataElementSelector: (options?: object) =>
        openDataElementSelector(workspace, options ?? {}).finally(editedSoon),
    },
    () => (state.connected = true),
  );

  function explainSilence(): void {
    if (state.registered) return;
    silence.textContent = state.connected
      ? "The view loaded the bridge but has not called extensionBridge.register(). Tags gives up after 2 seconds."
      : "The view has not connected. Its page is missing, or does not load the extension bridge script.";
    faults.append(silence);
  }
  function listen({ source, data }: MessageEvent<Report | null>): void {
    if (source !== frame.contentWindow) return;
    if (data?.pkg === "edited") editedSoon();
    else if (data?.pkg) faults.append(notice(data.pkg === "error" ? "error" : "warning", data.text));
  }
  addEventListener("message", listen);
  frame.addEventListener("load", () => {
    clearTimeout(state.deadline);
    state.deadline = window.setTimeout(explainSilence, registerTimeout);
  });
  return {
    element,
    init,
    validate: () => ask("validate"),
    getSettings: () => ask("getSettings"),
    reload() {
      Object.assign(state, { connected: false, registered: false });
      fill(faults);
      element.removeAttribute("data-ready");
      // Setting src again would only scroll a view whose address has a fragment.
      element.append(frame);
    },
    close() {
      state.registered = false;
      channel.close();
      removeEventListener("message", listen);
    },
  };
}
