// Random values come from Math.random, which is seeded, so that a run repeats.

import { bytesOf } from "./encoding";
import { native } from "./native";

const randomBelow = (limit: number): number => Math.floor(Math.random() * limit);

function getRandomValues<T extends ArrayBufferView>(view: T): T {
  const bytes = new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
  for (let i = 0; i < bytes.length; i++) bytes[i] = randomBelow(256);
  return view;
}

function randomUUID(): string {
  // The variant digit, y, is one of 8, 9, a and b.
  return "xxxxxxxx-xxxx-4xxx-yxxx-xxxxxxxxxxxx".replace(/[xy]/g, (slot) => {
    const digit = slot === "x" ? randomBelow(16) : 8 + randomBelow(4);
    return digit.toString(16);
  });
}

async function digest(algorithm: string | { name: string }, data: ArrayBuffer | ArrayBufferView): Promise<ArrayBuffer> {
  const name = typeof algorithm === "string" ? algorithm : algorithm.name;
  return Uint8Array.from(native.Digest(name.toUpperCase(), bytesOf(data))).buffer;
}

export const crypto = { getRandomValues, randomUUID, subtle: { digest } };
