// A stand-in for a vendor's global. Every member of it is a stub too, and so is what a call returns.

type Bag = Record<string | symbol, unknown>;

export type OnCall = (name: string, args: unknown[]) => void;

/** Code tells promises, DOM nodes and modules by these members, so a stub must not have them. */
const absentMembers = ["then", "toJSON", "nodeName", "nodeType", "__esModule"];

const names = new WeakMap<object, string>();

/** Returns the name under which a stub's calls are recorded, or undefined for any other value. */
export function nameOfStub(value: unknown): string | undefined {
  return typeof value === "function" ? names.get(value) : undefined;
}

function createStub(name: string, onCall: OnCall): object {
  // An arrow function could not be called with new.
  const target = function () {};
  Object.defineProperty(target, "name", { value: name, writable: true });
  Object.defineProperty(target, "toString", { value: () => `[stub ${name}]`, writable: true, configurable: true });
  const stub = new Proxy(target, {
    get(_, key) {
      if (typeof key === "string" && !(key in target) && !absentMembers.includes(key)) {
        Reflect.set(target, key, createStub(`${name}.${key}`, onCall));
      }
      return Reflect.get(target, key);
    },
    apply(_, _this, args: unknown[]) {
      // goja reuses the storage of this list after the call.
      onCall(name, [...args]);
      return createStub(`${name}()`, onCall);
    },
    construct(_, args: unknown[]) {
      onCall(`new ${name}`, [...args]);
      return createStub(`new ${name}()`, onCall);
    },
  });
  names.set(stub, name);
  return stub;
}

/** Defines a global, such as "gtag" or "vendor.track", as a stub. A value that is there already stays. */
export function installStub(name: string, onCall: OnCall): unknown {
  const keys = name.split(".");
  let owner = globalThis as Bag;
  for (const [index, key] of keys.entries()) {
    const isLast = index === keys.length - 1;
    if (owner[key] === undefined || owner[key] === null) {
      owner[key] = isLast ? createStub(name, onCall) : {};
    }
    owner = owner[key] as Bag;
  }
  return owner;
}
