import { type Bag, own } from "./container";
import { cookie } from "./cookie";

function loadScript(url: string): Promise<HTMLScriptElement> {
  const script = document.createElement("script");
  script.src = url;
  script.async = true;
  const loaded = new Promise<HTMLScriptElement>((resolve, reject) => {
    script.addEventListener("load", () => resolve(script));
    script.addEventListener("error", () => reject(new Error(`Failed to load script ${url}`)));
  });
  document.head.appendChild(script);
  return loaded;
}

function parse(query: unknown): Bag {
  const parsed: Bag = {};
  if (typeof query !== "string") return parsed;
  const parameters = new URLSearchParams(query.trim().replace(/^[?#&]/, ""));
  parameters.forEach((value, key) => {
    const values = parameters.getAll(key);
    if (key) parsed[key] = values.length > 1 ? values : value;
  });
  return parsed;
}

function stringifyParameter(key: string, value: unknown): string[] {
  const encode = (name: string, item: unknown): string => new URLSearchParams([[name, String(item)]]).toString();
  if (Array.isArray(value)) return value.map((item) => encode(key, item));
  const text = typeof value === "object" || value === undefined ? "" : value;
  // As in Adobe's module, only a plain value's spaces become %20; those of keys and lists are "+".
  const encodedValue = encode("", text).slice("=".length).replace(/\+/g, "%20");
  return [encode(key, "") + encodedValue];
}

function stringify(values: Bag): string {
  const pairs = Object.entries(values).flatMap(([key, value]) => stringifyParameter(key, value));
  return pairs.join("&");
}

const coreModules: Bag = {
  "@adobe/reactor-cookie": cookie,
  "@adobe/reactor-document": document,
  "@adobe/reactor-load-script": loadScript,
  "@adobe/reactor-object-assign": Object.assign,
  "@adobe/reactor-promise": Promise,
  "@adobe/reactor-query-string": { parse, stringify },
  "@adobe/reactor-window": window,
};

export const coreModule = (id: string): unknown => own(coreModules, id);
