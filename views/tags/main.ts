import { api } from "../shell/api";
import { startApp } from "../shell/app";
import { empty, fill } from "../shell/dom";
import { benchPage } from "./bench";
import { edgeTesterPage, libraryPage } from "./library";
import type { Extension, Page, Workspace } from "./model";
import { propertyPage } from "./property";
import { PropertyStore } from "./property-store";
import { createSidebar } from "./sidebar";

async function start(): Promise<void> {
  const app = await startApp();
  const store = new PropertyStore();
  const drawSidebar = createSidebar(app.sidebar);
  let extensions: Extension[] = [];
  let shown: { key: string; page: Page } | undefined;
  const workspace: Workspace = {
    app,
    get extensions() {
      return extensions;
    },
    get own() {
      return extensions[0] as Extension;
    },
    get property() {
      return store.property;
    },
  };

  function createPage(route: string): Page {
    const type = workspace.own.types.find((each) => each.id === route);
    if (type) return benchPage(workspace, type);
    if (route === "property") return propertyPage(workspace, store);
    if (route === "library")
      return workspace.own.platform === "edge" ? edgeTesterPage(workspace) : libraryPage(workspace);
    return { element: empty(`There is no type "${route}"`, "Choose one from the list."), changed: () => undefined };
  }

  function show(files?: string[]): void {
    const [own] = extensions;
    if (!own)
      return fill(
        app.main,
        empty("extension.json cannot be read", "The workbench opens as soon as the problem below is mended."),
      );
    const route = decodeURIComponent(location.hash.slice("#/".length)) || (own.types[0]?.id ?? "library");
    const type = own.types.find((each) => each.id === route);
    const key = JSON.stringify([route, type?.viewUrl, type?.displayName]);
    app.setTitle(own.displayName || own.name, `${own.name} ${own.version} · ${own.platform}`, own.icon);
    drawSidebar(own, route);
    if (key !== shown?.key) {
      shown?.page.close?.();
      shown = { key, page: createPage(route) };
      fill(app.main, shown.page.element);
    } else if (files) {
      shown.page.changed(files);
    }
  }

  async function load(files?: string[]): Promise<void> {
    const [loaded] = await Promise.all([api<Extension[]>("extensions"), store.follow()]);
    const rebuilt = loaded[0]?.bundles?.filter((file) => !extensions[0]?.bundles?.includes(file)) ?? [];
    // While the manifest is broken, the last good one keeps the page and its edits.
    if (loaded.length > 0) extensions = loaded;
    show(files && [...files, ...rebuilt]);
  }

  addEventListener("hashchange", () => show());
  addEventListener("beforeunload", (event) => store.dirty && event.preventDefault());
  app.onChange((files) => void load(files));
  await load();
}

void start();
