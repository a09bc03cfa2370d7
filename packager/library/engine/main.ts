import { type Bag, type Container, satellite } from "./container";
import { coreModule } from "./core-modules";
import { logFailure, startLogging } from "./logging";
import { Registry } from "./registry";
import { Rules } from "./rules";
import { installSatellite } from "./satellite";
import { createTurbine } from "./turbine";
import { Variables } from "./variables";

function start(container: Container): void {
  const registry = new Registry({ coreModule, unwrapsDefault: true });
  const variables = new Variables(container, registry);
  startLogging();
  installSatellite(container, variables);
  for (const [name, extension] of Object.entries(container.extensions ?? {})) {
    const turbine = createTurbine(container, extension, registry, variables);
    for (const [path, definition] of Object.entries(extension.modules ?? {})) {
      registry.entries.set(path, { definition, extension: name, turbine });
    }
  }
  for (const path of registry.entries.keys()) {
    try {
      registry.exportsOf(path);
    } catch (error) {
      logFailure(`Error initializing module ${path}.`, error);
    }
  }
  new Rules(container, registry, variables).start();
}

const page = window as unknown as Bag;
if (satellite() && !page.__satelliteLoaded) {
  page.__satelliteLoaded = true;
  const container = satellite().container as Container;
  delete satellite().container;
  start(container);
}
