import { type Bag, type Container, satellite } from "./container";
import { cookie } from "./cookie";
import { createLogger, deprecated, logger, setDebug } from "./logging";
import type { Variables } from "./variables";

/** The numbers that _satellite.notify takes. */
const notifyLevels = new Map<unknown, "info" | "warn" | "error">([
  [3, "info"],
  [4, "warn"],
  [5, "error"],
]);

/** Fills window._satellite, the API of pages and custom code. */
export function installSatellite(container: Container, variables: Variables): void {
  const custom = createLogger("[Custom Script]");
  Object.defineProperty(container.buildInfo, "environment", {
    get() {
      deprecated("buildInfo.environment", "environment.stage");
      return container.environment.stage;
    },
  });
  Object.assign(satellite(), {
    buildInfo: container.buildInfo,
    environment: container.environment,
    company: container.company,
    property: { name: container.property.name, id: container.property.id },
    _container: container,
    logger: custom,
    cookie,
    setDebug,
    getVar: (name: string, event?: Bag) => variables.get(name, event),
    setVar: (name: unknown, value?: unknown) => variables.set(name, value),
    track: (identifier: string) => logger.log(`"${identifier}" does not match any direct call identifiers.`),
    pageBottom: () => undefined,
    getVisitorId: () => null,
    notify(message: unknown, level?: number) {
      deprecated("_satellite.notify", "_satellite.logger");
      custom[notifyLevels.get(level) ?? "log"](message);
    },
    setCookie(name: string, value: unknown, days?: number) {
      deprecated("_satellite.setCookie", "_satellite.cookie.set");
      cookie.set(name, value, days ? { expires: days } : {});
    },
    readCookie(name: string) {
      deprecated("_satellite.readCookie", "_satellite.cookie.get");
      return cookie.get(name);
    },
    removeCookie(name: string) {
      deprecated("_satellite.removeCookie", "_satellite.cookie.remove");
      cookie.remove(name);
    },
  });
}
