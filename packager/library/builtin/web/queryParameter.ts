declare const require: (id: "@adobe/reactor-query-string") => { parse(query: string): Record<string, unknown> };

export default (settings: { name: string }): unknown =>
  require("@adobe/reactor-query-string").parse(window.location.search)[settings.name];
