declare const require: (id: "@adobe/reactor-query-string") => { parse(query: string): Record<string, unknown> };

export default (settings: { name: string }): unknown => {
  const parameters = require("@adobe/reactor-query-string").parse(window.location.search);
  return Object.keys(parameters).includes(settings.name) ? parameters[settings.name] : undefined;
};
