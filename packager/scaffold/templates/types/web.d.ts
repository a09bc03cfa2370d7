/** Every library module of a web extension can use this. */
declare const turbine: {
  readonly buildInfo: { buildDate: string; turbineBuildDate: string; turbineVersion: string; minified?: boolean };
  readonly environment: { id: string; stage: 'development' | 'staging' | 'production' };
  readonly property: { id: string; name: string };
  readonly propertySettings: { domains?: string[]; undefinedVarsReturnEmpty?: boolean };
  readonly debugEnabled: boolean;
  readonly logger: Record<'log' | 'info' | 'debug' | 'warn' | 'error', (...values: unknown[]) => void>;
  onDebugChanged(listener: (enabled: boolean) => void): void;
  getExtensionSettings<Settings = Record<string, unknown>>(): Settings;
  getDataElementValue(name: string, event?: object): unknown;
  getHostedLibFileUrl(file: string): string;
  getSharedModule<Exports = unknown>(extension: string, name: string): Exports | undefined;
  replaceTokens(value: unknown, event?: object): unknown;
};

declare module '@adobe/reactor-window' {
  const value: Window & typeof globalThis;
  export default value;
}

declare module '@adobe/reactor-document' {
  const value: Document;
  export default value;
}

declare module '@adobe/reactor-promise' {
  const value: PromiseConstructor;
  export default value;
}

declare module '@adobe/reactor-object-assign' {
  const value: ObjectConstructor['assign'];
  export default value;
}

declare module '@adobe/reactor-load-script' {
  export default function loadScript(url: string): Promise<HTMLScriptElement>;
}

declare module '@adobe/reactor-query-string' {
  const value: {
    parse(query: string): Record<string, string | string[] | undefined>;
    stringify(parameters: object): string;
  };
  export default value;
}

declare module '@adobe/reactor-cookie' {
  interface Attributes {
    /** A date, or a number of days. */
    expires?: Date | number;
    path?: string;
    domain?: string;
    secure?: boolean;
    sameSite?: 'strict' | 'lax' | 'none';
  }
  const value: {
    get(name: string): string | undefined;
    get(): Record<string, string>;
    set(name: string, value: string, attributes?: Attributes): void;
    remove(name: string, attributes?: Attributes): void;
  };
  export default value;
}
