import { type Bag, type Callable, type Rule, satellite } from "./container";
import { readStored, writeStored } from "./storage";

type Level = "log" | "info" | "debug" | "warn" | "error";
export type Logger = Record<Level, (...args: unknown[]) => void>;

const debugListeners: ((enabled: boolean) => void)[] = [];
let printing = false;

export const isDebugEnabled = (): boolean => readStored("localStorage", "debug") === "true";

export function startLogging(): void {
  printing = isDebugEnabled();
}

export function onDebugChanged(listener: (enabled: boolean) => void): void {
  debugListeners.push(listener);
}

export function setDebug(enabled: boolean): void {
  if (enabled === isDebugEnabled()) return;
  writeStored("localStorage", "debug", () => String(enabled));
  printing = enabled;
  debugListeners.forEach((listener) => listener(enabled));
}

export function createLogger(...labels: string[]): Logger {
  function at(level: Level): (...args: unknown[]) => void {
    return (...args) => {
      if (printing) console[level]("🚀", ...labels, ...args);
    };
  }
  return { log: at("log"), info: at("info"), debug: at("debug"), warn: at("warn"), error: at("error") };
}

export const logger = createLogger();

export function deprecated(what: string, instead: string): void {
  console.warn("🚀", `${what} is deprecated. Use ${instead} instead.`);
}

export function notifyMonitors(callback: string, detail: Bag): void {
  const monitors = (satellite()._monitors ?? []) as Record<string, Callable | undefined>[];
  monitors.forEach((monitor) => monitor[callback]?.(detail));
}

/** Logs a module's failure. Monitors get the error itself, which is how pkg run finds its place. */
export function logFailure(what: string, error: unknown, rule?: Rule): void {
  const { message, stack } = (error ?? {}) as Partial<Error>;
  const line = `${what} ${message}`;
  logger.error(stack ? `${line}\n${stack}` : line);
  notifyMonitors("moduleFailed", { what, error, rule });
}
