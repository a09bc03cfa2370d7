import { DOMException, native } from "./native";

const alphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

function bytesOf(data: ArrayBuffer | ArrayBufferView): number[] {
  return Array.from(
    ArrayBuffer.isView(data) ? new Uint8Array(data.buffer, data.byteOffset, data.byteLength) : new Uint8Array(data),
  );
}

function btoa(input: unknown): string {
  const bytes = String(input)
    .split("")
    .map((character) => character.charCodeAt(0));
  if (bytes.some((byte) => byte > 255))
    throw new DOMException("btoa takes only Latin-1 characters.", "InvalidCharacterError");
  let encoded = "";
  for (let i = 0; i < bytes.length; i += 3) {
    const [a = 0, b = 0, c = 0] = bytes.slice(i, i + 3);
    const group = [18, 12, 6, 0].map((shift) => alphabet[(((a << 16) | (b << 8) | c) >> shift) & 63]).join("");
    encoded += group.slice(0, bytes.length - i + 1).padEnd(4, "=");
  }
  return encoded;
}

function atob(input: unknown): string {
  const text = String(input)
    .replace(/\s/g, "")
    .replace(/={1,2}$/, "");
  if (text.length % 4 === 1 || /[^A-Za-z\d+/]/.test(text))
    throw new DOMException("atob takes only base64.", "InvalidCharacterError");
  const bits = Array.from(text, (digit) => alphabet.indexOf(digit).toString(2).padStart(6, "0")).join("");
  return (bits.match(/.{8}/g) ?? []).map((byte) => String.fromCharCode(parseInt(byte, 2))).join("");
}

export class TextEncoder {
  readonly encoding = "utf-8";

  encode(text = ""): Uint8Array {
    return Uint8Array.from(native.Encode(String(text)));
  }
}

export class TextDecoder {
  readonly encoding = "utf-8";

  decode(data: ArrayBuffer | ArrayBufferView = new ArrayBuffer(0)): string {
    return native.Decode(bytesOf(data)).replace(/^\uFEFF/, "");
  }
}

const randomBelow = (limit: number): number => Math.floor(Math.random() * limit);

const crypto = {
  getRandomValues<T extends ArrayBufferView>(view: T): T {
    new Uint8Array(view.buffer, view.byteOffset, view.byteLength).forEach(
      (_, i, bytes) => (bytes[i] = randomBelow(256)),
    );
    return view;
  },
  randomUUID: () =>
    "xxxxxxxx-xxxx-4xxx-yxxx-xxxxxxxxxxxx".replace(/[xy]/g, (slot) =>
      (slot === "x" ? randomBelow(16) : 8 + randomBelow(4)).toString(16),
    ),
  subtle: {
    async digest(algorithm: string | { name: string }, data: ArrayBuffer | ArrayBufferView): Promise<ArrayBufferLike> {
      const name = typeof algorithm === "string" ? algorithm : algorithm.name;
      return Uint8Array.from(native.Digest(name.toUpperCase(), bytesOf(data))).buffer;
    },
  },
};

export function structuredClone(value: unknown, copies = new Map<unknown, unknown>()): unknown {
  if (typeof value === "function") throw new DOMException("A function cannot be cloned.", "DataCloneError");
  if (typeof value !== "object" || value === null) return value;
  if (copies.has(value)) return copies.get(value);
  const clone = (item: unknown): unknown => structuredClone(item, copies);
  if (value instanceof Date) return new Date(value);
  if (value instanceof RegExp) return new RegExp(value);
  if (value instanceof ArrayBuffer) return value.slice(0);
  if (ArrayBuffer.isView(value) && "slice" in value) return (value as Uint8Array).slice();
  if (value instanceof Error)
    return Object.assign(Object.create(Object.getPrototypeOf(value)), { message: value.message });
  if (value instanceof Set) return new Set(Array.from(value, clone));
  if (value instanceof Map) return new Map(Array.from(value, ([key, item]) => [clone(key), clone(item)]));
  const copy = Array.isArray(value) ? [] : {};
  copies.set(value, copy);
  return Object.assign(copy, Object.fromEntries(Object.entries(value).map(([key, item]) => [key, clone(item)])));
}

export const encodingGlobals = {
  atob,
  btoa,
  TextEncoder,
  TextDecoder,
  crypto,
  structuredClone: (value: unknown) => structuredClone(value),
};
