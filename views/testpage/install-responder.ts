import { report } from "../bridge/report";

/** Marks a load that follows an installation, so that a browser that refuses the worker cannot cause a loop. */
const triedKey = "pkg responder tried";

async function activate(url: string): Promise<void> {
  const registration = await navigator.serviceWorker.register(url, { scope: location.pathname });
  const worker = registration.installing ?? registration.waiting ?? registration.active;
  while (worker && worker.state !== "activated" && worker.state !== "redundant") {
    await new Promise((resolve) => worker.addEventListener("statechange", resolve, { once: true }));
  }
}

async function unregister(): Promise<void> {
  const registration = await navigator.serviceWorker.getRegistration();
  await registration?.unregister();
}

/**
 * Makes sure that the service worker at a URL, or none for "", answers this page's requests.
 * If that takes a change, the page is stopped before its library runs, and loaded again; the result is then false.
 */
export function installResponder(url: string): boolean {
  const wanted = url === "" ? "" : new URL(url, location.href).href;
  const current = navigator.serviceWorker?.controller?.scriptURL ?? "";
  const wasTried = sessionStorage.getItem(triedKey) === wanted;
  sessionStorage.removeItem(triedKey);
  if (current === wanted) return true;
  if (wasTried || !navigator.serviceWorker) {
    report("warn", "The property's responses are not applied. They need a service worker, and so a localhost URL.");
    return true;
  }
  sessionStorage.setItem(triedKey, wanted);
  window.stop();
  const reload = (): void => location.reload();
  const change = wanted === "" ? unregister() : activate(wanted);
  void change.then(reload, reload);
  return false;
}
