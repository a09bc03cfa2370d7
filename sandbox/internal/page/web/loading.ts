// The load life cycle.

import { advance } from "./clock";
import { type Document, parseDocument, parser } from "./document";
import { type Element, inertScripts } from "./element";
import { fire } from "./events";
import { runAsScript, startScript } from "./html-elements";
import { touch } from "./mutations";
import { scope, tree } from "./native";
import { connected, handle } from "./node";
import { select } from "./selectors";
import { URL, current } from "./url";

/** A script that the parser runs sees nothing of what follows it. */
function runWhileParsing(script: Element): void {
  tree.HideAfter(script[handle]);
  touch();
  parser.parent = script.parentNode;
  startScript(script, true);
  parser.parent = null;
  tree.Unhide();
  touch();
}

/**
 * Loads a page. The library runs where the page names it, or else at the end of the head, so that it sees what the
 * head's scripts set up. It has run when this returns, and it sees the whole page, as an async embed code may.
 */
export async function openPage(html: string, url: string, runLibrary: () => void): Promise<void> {
  current.url = new URL(url);
  // Without markup the first document stays, with whatever a test has put in it.
  const page = html ? parseDocument(html) : (scope.document as Document);
  scope.document = page;
  const named = page.querySelector('script[src*="launch-EN"], script[src$="launch.js"]');
  const embed = named ?? page.head?.appendChild(page.createElement("script"));
  if (embed) inertScripts.add(embed);
  const deferred: Element[] = [];
  for (const element of select<Element>(page, "script, img, iframe")) {
    if (element.closest("template")) continue;
    if (element === embed) runAsScript(element, runLibrary);
    else if (element.localName !== "script" || element.matches("[src][async]")) element[connected]();
    else if (element.matches("[src][defer], [type=module]")) deferred.push(element);
    else runWhileParsing(element);
  }
  const reach = (state: string): boolean => fire(Object.assign(page, { readyState: state }), "readystatechange");
  await advance(0);
  reach("interactive");
  deferred.forEach((script) => startScript(script, true));
  fire(page, "DOMContentLoaded", { bubbles: true });
  await advance(0);
  reach("complete");
  fire(scope, "load");
  fire(scope, "pageshow", { persisted: false });
}
