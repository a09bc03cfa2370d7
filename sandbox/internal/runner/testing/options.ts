import { backend } from "../driver/backend";

/** An unknown key is only a warning: it is ignored, and the test may well mean what it says. */
export function warnOfUnknownKeys(owner: string, given: object, known: string[]): void {
  for (const key of Object.keys(given)) {
    if (!known.includes(key)) backend.WarnOfOption(owner, key, known, String(new Error().stack));
  }
}
