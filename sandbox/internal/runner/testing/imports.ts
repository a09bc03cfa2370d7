// Gives the modules that a test file imports what they would have inside the library: turbine and the core modules.

import { scope } from "../../page/web/native";
import { backend } from "../driver/backend";
import { type Container, type Engine, addProbe, openEngine } from "../driver/library";

let bareEngine: Engine | undefined;

/** Runs the engine with none of the extension's modules and no rules, and leaves the page as it was. */
function startBareEngine(): Engine | undefined {
  let engine: Engine | undefined;
  const before = { _satellite: scope._satellite, __satelliteLoaded: scope.__satelliteLoaded };
  let container: Container | undefined;
  scope._satellite = {
    get container() {
      return container;
    },
    set container(given) {
      container = given;
      const own = given?.extensions[backend.Project.Name];
      if (!given || !own) return;
      own.modules = {};
      addProbe(given, (found) => {
        engine = found;
      });
    },
  };
  try {
    backend.Project.RunSavedLibrary();
  } finally {
    for (const [name, value] of Object.entries(before)) {
      if (value === undefined) delete scope[name];
      else scope[name] = value;
    }
  }
  return engine;
}

/** A test file's imports run before it opens its page, so the page's own library may not be there yet. */
function currentEngine(): Engine | undefined {
  if (backend.IsEdge) return undefined;
  const engine = openEngine();
  if (engine) return engine;
  bareEngine ??= startBareEngine();
  return bareEngine;
}

/** test_compile.go compiles a test's "turbine" and "@adobe/reactor-…" into uses of this. */
export const testImports = {
  require(id: string): unknown {
    const engine = currentEngine();
    if (!engine) throw new Error(`Cannot resolve module "${id}": edge extensions have no core modules.`);
    return engine.require(id);
  },

  /** A test may bring its own, as it must under Jest. */
  get turbine(): unknown {
    return scope.turbine ?? currentEngine()?.turbine;
  },

  set turbine(value: unknown) {
    scope.turbine = value;
  },
};
