import { type Bag, type Callable, type ModuleDefinition, hasOwn } from "./container";

interface Entry {
  definition: ModuleDefinition;
  extension: string;
  turbine: unknown;
  loaded?: { exports: unknown };
}

/** How the web and the edge load modules differently. */
interface Platform {
  /** Returns one of Adobe's core modules, or undefined. */
  coreModule(id: string): unknown;
  /** Whether exports with __esModule are replaced by their default. */
  unwrapsDefault: boolean;
}

function resolve(from: string, id: string): string {
  const parts = from.split("/").slice(0, -1);
  const file = id.endsWith(".js") ? id : `${id}.js`;
  for (const part of file.split("/")) {
    if (part === "..") parts.pop();
    else if (part && part !== ".") parts.push(part);
  }
  return parts.join("/");
}

function hasDefaultExport(exports: unknown): exports is { default: unknown } {
  return Boolean((exports as Bag | undefined)?.__esModule) && hasOwn(exports as Bag, "default");
}

/** The library's modules by path. Each runs when it is first needed, and again if it threw. */
export class Registry {
  readonly entries = new Map<string, Entry>();

  constructor(private readonly platform: Platform) {}

  exportsOf(path: string): unknown {
    const entry = this.entries.get(path);
    if (!entry) throw new Error(`Module ${path} not found.`);
    entry.loaded ??= { exports: this.load(path, entry) };
    return entry.loaded.exports;
  }

  functionOf(path: string): Callable {
    const exported = this.exportsOf(path);
    if (typeof exported === "function") return exported as Callable;
    if (!this.platform.unwrapsDefault && hasDefaultExport(exported)) {
      throw new Error(
        `Module "${path}" did not export a function. It sets exports.default, which Adobe's edge engine ` +
          "does not unwrap: assign the function to module.exports.",
      );
    }
    throw new Error("Module did not export a function.");
  }

  displayName(path: string): string {
    return this.entries.get(path)?.definition.displayName || path;
  }

  private load(path: string, entry: Entry): unknown {
    const module = { exports: {} as unknown };
    const require = (id: string): unknown => this.require(path, id);
    entry.definition.script.call(module.exports, module, module.exports, require, entry.turbine);
    if (this.platform.unwrapsDefault && hasDefaultExport(module.exports)) return module.exports.default;
    return module.exports;
  }

  private require(from: string, id: string): unknown {
    if (id.startsWith("./") || id.startsWith("../")) return this.exportsOf(resolve(from, id));
    const core = this.platform.coreModule(id);
    if (core === undefined) throw new Error(`Cannot resolve module "${id}".`);
    return core;
  }
}
