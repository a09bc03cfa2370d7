/** An entry of the property's responses, as the server has completed it. */
export interface ScriptedResponse {
  url: string;
  status: number;
  body?: string;
  headers?: Record<string, string>;
  delay?: number;
  fail?: boolean;
}

/** What the service worker tells the page about a request that it answers. */
export interface Answered {
  url: string;
  outcome: string;
}

/** The library and pkg's own scripts are neither answered nor listed. */
export function isOwnRequest(url: string): boolean {
  const { origin, pathname } = new URL(url);
  return origin === location.origin && /^\/(pkg[/-]|launch-EN0+\.js$|favicon\.ico$)/.test(pathname);
}
