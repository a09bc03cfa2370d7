import { type Bag, type Container, type Extension, own } from "./container";
import { createLogger, isDebugEnabled, onDebugChanged } from "./logging";
import type { Registry } from "./registry";
import type { Variables } from "./variables";

function minifiedName(file: string): string {
  const dot = file.lastIndexOf(".");
  return dot < 0 ? `${file}.min` : `${file.slice(0, dot)}.min${file.slice(dot)}`;
}

/** The free variable "turbine" of one extension's modules. */
export function createTurbine(
  container: Container,
  extension: Extension,
  registry: Registry,
  variables: Variables,
): Bag {
  return {
    buildInfo: container.buildInfo,
    environment: container.environment,
    property: { name: container.property.name, id: container.property.id },
    propertySettings: container.property.settings,
    logger: createLogger(`[${extension.displayName}]`),
    onDebugChanged,
    get debugEnabled() {
      return isDebugEnabled();
    },
    replaceTokens: (value: unknown, event?: Bag) => variables.replace(value, event),
    getDataElementValue: (name: string, event?: Bag) => variables.dataElement(name, event),
    getExtensionSettings: () => variables.replace(extension.settings ?? {}),
    getHostedLibFileUrl: (file: string) =>
      extension.hostedLibFilesBaseUrl + (container.buildInfo.minified ? minifiedName(file) : file),
    getSharedModule(extensionName: string, name: string) {
      const modules = Object.entries(own(container.extensions, extensionName)?.modules ?? {});
      const path = modules.find(([, module]) => module.shared && module.name === name)?.[0];
      return path === undefined ? undefined : registry.exportsOf(path);
    },
  };
}
