// Runs first in the author's pages, and tells the workbench what happens there.

export interface Report {
  pkg: "edited" | "error" | "blocked" | "rule" | "log" | "info" | "debug" | "warn";
  text: string;
  /** The stack trace of an error, or the URL of a script that did not load. */
  detail?: string;
}

function tell(pkg: Report["pkg"], text = "", detail = ""): void {
  if (parent !== window) parent.postMessage({ pkg, text, detail }, "*");
}

const stackOf = (thrown: unknown): string => (thrown instanceof Error ? (thrown.stack ?? "") : "");

function show(value: unknown): string {
  try {
    return typeof value === "string" || value instanceof Error
      ? String(value)
      : (JSON.stringify(value) ?? String(value));
  } catch {
    return String(value);
  }
}

addEventListener(
  "error",
  (event) => {
    if (event.target instanceof HTMLScriptElement) {
      tell("blocked", `The script ${event.target.src} did not load.`, event.target.src);
    } else if (event.message) {
      // A syntax error, and a thrown value that is no Error, have a place but no stack.
      const place = `    at ${event.filename}:${event.lineno}:${event.colno}`;
      tell("error", event.message, `${stackOf(event.error)}\n${place}`);
    }
  },
  true,
);
addEventListener("unhandledrejection", (event) => {
  tell("error", `Unhandled rejection: ${show(event.reason)}`, stackOf(event.reason));
});
for (const type of ["input", "change", "click", "keyup"]) addEventListener(type, () => tell("edited"), true);

function watchLibrary(): void {
  type Moment = { rule: { name: string }; condition?: { modulePath: string }; action?: { modulePath: string } };
  localStorage.setItem("com.adobe.reactor.debug", "true");
  for (const level of ["log", "info", "debug", "warn", "error"] as const) {
    const original = console[level];
    console[level] = (...args: unknown[]): void => {
      const text = args.map(show).join(" ").replace(/^🚀 /u, "");
      // The monitor below tells of these.
      if (!/^(Rule ".*" fired|Condition ".*" was not met)\.$/.test(text)) tell(level, text);
      original.apply(console, args);
    };
  }
  const monitor = {
    ruleCompleted: ({ rule }: Moment) => tell("rule", `"${rule.name}" fired`),
    ruleConditionFailed: ({ rule, condition }: Moment) =>
      tell("rule", `"${rule.name}" stopped at the condition ${condition?.modulePath}`),
    ruleActionFailed: ({ rule, action }: Moment) =>
      tell("rule", `"${rule.name}" failed in the action ${action?.modulePath}`),
  };
  Object.assign(window, { _satellite: { _monitors: [monitor] } });
}

if (location.pathname === "/libSandbox.html") watchLibrary();
