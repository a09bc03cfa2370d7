/** The argument of every library module of an edge extension. */
interface EdgeContext<Settings = Record<string, unknown>, ExtensionSettings = Record<string, unknown>> {
  arc: {
    event: { xdm?: Record<string, unknown>; data?: Record<string, unknown> };
    request: Record<string, unknown>;
    /** What each extension's latest action returned, by the extension's name. */
    ruleStash: Record<string, unknown>;
  };
  utils: {
    getSettings(): Settings;
    getExtensionSettings(): ExtensionSettings;
    getRule(): { id: string; name: string };
    getComponent(): { id: string; name: string };
    getBuildInfo(): Record<string, unknown>;
    logger: Record<'log' | 'info' | 'debug' | 'warn' | 'error', (...values: unknown[]) => void>;
    fetch: typeof fetch;
  };
}
