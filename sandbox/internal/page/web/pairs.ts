export type Pair = [string, string];

function byName([a]: Pair, [b]: Pair): number {
  if (a === b) return 0;
  return a < b ? -1 : 1;
}

/** A list of names and values: what URLSearchParams, Headers and FormData share. */
export class Pairs {
  #pairs: Pair[] = [];

  constructor(init?: unknown) {
    const given = Object(init ?? []) as Iterable<Pair>;
    const pairs = Symbol.iterator in given ? Array.from(given) : Object.entries(given);
    this.#pairs = pairs.map(([name, value]) => [this.normalize(name), String(value)]);
  }

  protected normalize(name: unknown): string {
    return String(name);
  }

  protected replace(pairs: Pair[]): void {
    this.#pairs = pairs;
  }

  get size(): number {
    return this.#pairs.length;
  }

  append(name: string, value: unknown): void {
    this.replace([...this.#pairs, [this.normalize(name), String(value)]]);
  }

  delete(name: string): void {
    this.replace(this.#pairs.filter(([key]) => key !== this.normalize(name)));
  }

  set(name: string, value: unknown): void {
    const wanted = this.normalize(name);
    const first = this.#pairs.findIndex(([key]) => key === wanted);
    if (first < 0) {
      this.append(name, value);
      return;
    }
    // The first pair of that name keeps its place, and the others go.
    const pairs = this.#pairs.filter(([key], i) => i <= first || key !== wanted);
    pairs[first] = [wanted, String(value)];
    this.replace(pairs);
  }

  getAll(name: string): string[] {
    return this.#pairs.filter(([key]) => key === this.normalize(name)).map(([, value]) => value);
  }

  get(name: string): string | null {
    return this.getAll(name)[0] ?? null;
  }

  has(name: string): boolean {
    return this.get(name) !== null;
  }

  sort(): void {
    this.replace([...this.#pairs].sort(byName));
  }

  forEach(callback: (value: string, name: string, list: this) => void, receiver?: unknown): void {
    this.#pairs.forEach(([name, value]) => callback.call(receiver, value, name, this));
  }

  keys(): Iterator<string> {
    return this.#pairs.map(([name]) => name).values();
  }

  values(): Iterator<string> {
    return this.#pairs.map(([, value]) => value).values();
  }

  entries(): Iterator<Pair> {
    return this.#pairs.values();
  }

  [Symbol.iterator](): Iterator<Pair> {
    return this.entries();
  }
}
