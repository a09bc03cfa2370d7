import { DOMException } from "./errors";
import { native } from "./native";

export function bytesOf(data: ArrayBuffer | ArrayBufferView): number[] {
  if (ArrayBuffer.isView(data)) return Array.from(new Uint8Array(data.buffer, data.byteOffset, data.byteLength));
  return Array.from(new Uint8Array(data));
}

export function btoa(input: unknown): string {
  const encoded = native.Btoa(String(input));
  if (encoded === null) throw new DOMException("btoa takes only Latin-1 characters.", "InvalidCharacterError");
  return encoded;
}

export function atob(input: unknown): string {
  const decoded = native.Atob(String(input));
  if (decoded === null) throw new DOMException("atob takes only base64.", "InvalidCharacterError");
  return decoded;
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
