type Area = "localStorage" | "sessionStorage";

const prefix = "com.adobe.reactor.";

// Browsers throw on storage in some privacy modes; the library then works without it.

export function readStored(area: Area, key: string): string | null {
  try {
    return window[area].getItem(prefix + key);
  } catch {
    return null;
  }
}

export function writeStored(area: Area, key: string, text: () => string): void {
  try {
    window[area].setItem(prefix + key, text());
  } catch {
    // Unavailable, full, or a value that JSON cannot hold.
  }
}
