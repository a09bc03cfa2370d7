/** What the Tags UI tells a view. */
interface ViewInfo {
  /** Null until the first save. */
  settings: Record<string, unknown> | null;
  extensionSettings?: Record<string, unknown> | null;
  propertySettings: Record<string, unknown>;
  company: { orgId: string; id?: string; tenantId?: string };
  schema?: object;
  preferredLanguages?: string[];
}

/** A dialog's promise stays pending if the user cancels. */
interface ExtensionBridge {
  register(view: {
    init(info: ViewInfo): void;
    validate(): boolean | Promise<boolean>;
    getSettings(): object | null | Promise<object | null>;
  }): void;
  openCodeEditor(options?: {
    code?: string;
    language?: 'javascript' | 'html' | 'css' | 'json' | 'plaintext';
  }): Promise<string>;
  openRegexTester(options?: { pattern?: string; flags?: string }): Promise<string>;
  openDataElementSelector(options?: { tokenize?: boolean }): Promise<string>;
}

interface Window {
  extensionBridge: ExtensionBridge;
}
