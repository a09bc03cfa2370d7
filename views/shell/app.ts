import { type Diagnostic, api } from "./api";
import { type Child, box, button, empty, fill, h } from "./dom";

interface State {
  diagnostics: Diagnostic[];
  pagesOrigin: string;
}

export interface App {
  /** The origin of the author's pages. */
  pagesOrigin: string;
  sidebar: HTMLElement;
  main: HTMLElement;
  setTitle(name: string, detail: string, iconUrl?: string): void;
  /** Calls back after each save with the changed paths; "." stands for any. */
  onChange(listener: (files: string[]) => void): void;
}

const count = (n: number, noun: string): string => `${n} ${noun}${n === 1 ? "" : "s"}`;

export function problem(d: Diagnostic, withPlace = true): HTMLElement {
  return box(
    `problem ${d.severity}`,
    h("div", {}, h("span", { className: `badge ${d.severity}` }, d.severity), " ", d.message),
    withPlace && h("small", {}, `${d.file}:${d.line}:${d.column} · ${d.code}`),
    d.excerpt && h("code", {}, d.excerpt.trim()),
    d.hint && h("small", {}, `Hint: ${d.hint}`),
  );
}

/** Builds the frame that both workbenches share: header, sidebar, main area and problems panel. */
export async function startApp(): Promise<App> {
  const [title, connection] = [box("title"), h("span", { className: "connection", role: "status" })];
  const problems = h("aside", { className: "problems", ariaLabel: "Problems", hidden: true });
  const setOpen = (open: boolean): void => {
    problems.hidden = !open;
    toggle.ariaExpanded = String(open);
  };
  const toggle = button("Problems", () => setOpen(Boolean(problems.hidden)));
  const [sidebar, main] = [h("nav", { className: "sidebar", ariaLabel: "Extension" }), h("main")];
  document.body.append(h("header", { className: "top" }, title, connection, toggle), sidebar, main, problems);

  let hadErrors = false;
  async function refresh(): Promise<State> {
    const state = await api<State>("state");
    const all = state.diagnostics;
    const errors = all.filter((d) => d.severity === "error");
    const parts = [
      errors.length > 0 && count(errors.length, "error"),
      all.length > errors.length && count(all.length - errors.length, "warning"),
    ];
    toggle.textContent = parts.filter(Boolean).join(", ") || "No problems";
    toggle.className = `badge ${errors.length > 0 ? "error" : all.length > 0 ? "warning" : "ok"}`;
    const rows: Child[] = [...errors, ...all.filter((d) => d.severity !== "error")].map((d) => problem(d));
    fill(
      problems,
      ...(rows.length > 0 ? rows : [empty("No problems", "The findings of pkg check appear here as you save.")]),
    );
    if (hadErrors !== errors.length > 0) setOpen((hadErrors = errors.length > 0));
    return state;
  }

  const listeners: ((files: string[]) => void)[] = [];
  const changed = (files: string[]): void => {
    listeners.forEach((listener) => listener(files));
    void refresh();
  };
  const events = new EventSource("/api/events");
  events.addEventListener("message", (event: MessageEvent<string>) =>
    changed((JSON.parse(event.data) as { files: string[] }).files),
  );
  events.addEventListener("error", () =>
    Object.assign(connection, { textContent: "Disconnected: is pkg serve running?", className: "connection lost" }),
  );
  events.addEventListener("open", () => {
    if (connection.classList.contains("lost")) changed(["."]);
    Object.assign(connection, { textContent: "Watching for changes", className: "connection" });
  });

  return {
    pagesOrigin: (await refresh()).pagesOrigin,
    sidebar,
    main,
    onChange: (listener) => void listeners.push(listener),
    setTitle(name, detail, iconUrl) {
      document.title = `${name} · pkg`;
      fill(title, iconUrl && h("img", { src: iconUrl, alt: "" }), h("h1", {}, name), h("small", {}, detail));
    },
  };
}
