// What Tags passes to a view's init.

export type Settings = Record<string, unknown> | null;

export type Info = Record<string, unknown> & { settings: Settings };

export interface InfoParts {
  /** null for a component that was never saved. */
  settings: Settings;
  schema: unknown;
  /** Left out for the configuration view, which gets none. */
  extensionSettings?: Settings;
  propertySettings?: Settings;
  company?: Settings;
}

/** Completes the parts with placeholders for what only Adobe's service knows. */
export function initInfo({ settings, schema, extensionSettings, propertySettings, company }: InfoParts): Info {
  const info: Info = {
    settings,
    propertySettings: { id: "PR0", domains: ["example.com"], ...propertySettings },
    company: { id: "CO0", orgId: "000000000000000000000000@AdobeOrg", tenantId: "example", ...company },
    tokens: { imsAccess: "not-a-real-token" },
    apiEndpoints: { reactor: "https://reactor.adobe.io" },
    userConsentPermissions: { globalDataCollectionAndUsage: true },
    preferredLanguages: ["en-US"],
    schema,
  };
  if (extensionSettings !== undefined) info.extensionSettings = extensionSettings;
  return info;
}
