import { type Bag, type Callable, type ModuleDefinition, own } from "./container";

interface Entry {
  definition: ModuleDefinition;
  extension: string;
  turbine: unknown;
  loaded?: { exports: unknown };
}

function resolve(from: string, id: string): string {
  const parts = from.split("/").slice(0, -1);
  for (const part of (id.endsWith(".js") ? id : `${id}.js`).split("/")) {
    if (part === "..") parts.pop();
    else if (part && part !== ".") parts.push(part);
  }
  return parts.join("/");
}

/** The library's modules by path. Each runs when it is first needed, and again if it threw. */
export class Registry {
  readonly entries = new Map<string, Entry>();

  constructor(private readonly coreModule: (id: string) => unknown) {}

  exportsOf(path: string): unknown {
    const entry = this.entries.get(path);
    if (!entry) throw new Error(`Module ${path} not found.`);
    if (!entry.loaded) {
      const module = { exports: {} as unknown };
      entry.definition.script.call(
        module.exports,
        module,
        module.exports,
        (id) => this.require(path, id),
        entry.turbine,
      );
      const exported = module.exports as Bag | undefined;
      const unwrap = exported?.__esModule && Object.prototype.hasOwnProperty.call(exported, "default");
      entry.loaded = { exports: unwrap ? own(exported, "default") : exported };
    }
    return entry.loaded.exports;
  }

  functionOf(path: string): Callable {
    const exported = this.exportsOf(path);
    if (typeof exported !== "function") throw new Error("Module did not export a function.");
    return exported as Callable;
  }

  displayName(path: string): string {
    return this.entries.get(path)?.definition.displayName || path;
  }

  private require(from: string, id: string): unknown {
    if (id.startsWith("./") || id.startsWith("../")) return this.exportsOf(resolve(from, id));
    const core = this.coreModule(id);
    if (core === undefined) throw new Error(`Cannot resolve module "${id}".`);
    return core;
  }
}
