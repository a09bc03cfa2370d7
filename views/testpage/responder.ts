// The test page's service worker. It answers requests from the property's responses, and lets the others through.

import { type Answered, type ScriptedResponse, isOwnRequest } from "./responses";

/** The server wraps this script in a function that has this parameter. */
declare const responses: ScriptedResponse[];

// TypeScript cannot load the types of a worker beside those of a page.
interface FetchEvent {
  request: Request;
  clientId: string;
  respondWith(response: Promise<Response>): void;
}
declare const self: {
  skipWaiting(): void;
  addEventListener(type: "fetch", listener: (event: FetchEvent) => void): void;
  clients: { get(id: string): Promise<{ postMessage(message: Answered, transfer: []): void } | undefined> };
};

const statusesWithoutBody = [204, 205, 304];
const contentTypes: Record<string, string> = { script: "text/javascript", style: "text/css", iframe: "text/html" };
const blankImage = '<svg xmlns="http://www.w3.org/2000/svg" width="1" height="1"/>';

function toResponse({ status, body, headers: given }: ScriptedResponse, destination: string): Response {
  if (destination === "image" && !body && !statusesWithoutBody.includes(status)) {
    return new Response(blankImage, { status, headers: { "Content-Type": "image/svg+xml" } });
  }
  const headers = new Headers(given);
  const contentType = contentTypes[destination];
  if (contentType && !headers.has("Content-Type")) headers.set("Content-Type", `${contentType}; charset=utf-8`);
  return new Response(statusesWithoutBody.includes(status) ? null : body, { status, headers });
}

async function answer({ request, clientId }: FetchEvent, scripted: ScriptedResponse): Promise<Response> {
  const page = await self.clients.get(clientId);
  page?.postMessage({ url: request.url, outcome: scripted.fail ? "a failure" : `status ${scripted.status}` }, []);
  await new Promise((resolve) => setTimeout(resolve, scripted.delay ?? 0));
  return scripted.fail ? Response.error() : toResponse(scripted, request.destination);
}

self.skipWaiting();
self.addEventListener("fetch", (event) => {
  const { url, mode } = event.request;
  if (mode === "navigate" || isOwnRequest(url)) return;
  const scripted = responses.findLast((response) => url.includes(response.url));
  if (scripted) event.respondWith(answer(event, scripted));
});
