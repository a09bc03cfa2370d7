declare const require: (id: "@adobe/reactor-cookie") => { get(name: string): string | undefined };

export default (settings: { name: string }): string | undefined => require("@adobe/reactor-cookie").get(settings.name);
