import { formatLog } from "./inspect";
import { type Callable, host } from "./native";

function logAt(level: string): Callable {
  return (...args) => host.log(level, formatLog(args));
}

export function createConsole(): Record<string, Callable> {
  const console: Record<string, Callable> = {
    assert(condition, ...args) {
      if (!condition) host.log("error", formatLog(["Assertion failed:", ...args]));
    },
  };
  for (const level of ["log", "info", "debug", "warn", "error"]) console[level] = logAt(level);
  for (const name of ["trace", "dir", "table", "group", "groupCollapsed"]) console[name] = logAt("log");
  for (const name of ["groupEnd", "time", "timeEnd", "count", "clear"]) console[name] = () => undefined;
  return console;
}
