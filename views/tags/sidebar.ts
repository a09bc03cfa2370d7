import { type Child, box, empty, fill, h } from "../shell/dom";
import { type Extension, type Type, kindLabels } from "./model";

function link(route: string, label: string, current: string): HTMLElement {
  return h("a", { href: `#/${route}`, ariaCurrent: route === current ? "page" : null }, label);
}

function typeLinks(types: Type[], current: string): Child[] {
  return Object.entries(kindLabels).flatMap(([kind, label]) => {
    const ofKind = types.filter((type) => type.kind === kind);
    const categories = [...new Set(ofKind.map((type) => type.categoryName))].sort();
    const links = categories.flatMap((category) => [
      category && h("h3", {}, category),
      ...ofKind
        .filter((type) => type.categoryName === category)
        .map((type) => link(type.id, type.displayName || type.name, current)),
    ]);
    return ofKind.length > 0 ? [h("h2", {}, kind === "configuration" ? "Extension" : label), ...links] : [];
  });
}

/** Fills the sidebar, and returns the function that draws its links. */
export function createSidebar(sidebar: HTMLElement): (own: Extension, current: string) => void {
  const search = h("input", { type: "search", placeholder: "Search types  ( / )", ariaLabel: "Search types" });
  const links = box("");
  sidebar.append(search, links);
  addEventListener("keydown", (event) => {
    if (event.key !== "/" || (event.target as Element).matches("input, textarea, select")) return;
    event.preventDefault();
    search.focus();
  });
  return function draw(own, current) {
    const wanted = search.value.trim().toLowerCase();
    const types = own.types.filter((type) =>
      `${type.displayName} ${type.name} ${type.categoryName}`.toLowerCase().includes(wanted),
    );
    const tryOut = [
      h("h2", {}, "Try it"),
      link("property", "Property", current),
      link("library", own.platform === "edge" ? "Edge tester" : "Library", current),
    ];
    Object.assign(search, { oninput: () => draw(own, current) });
    fill(
      links,
      ...(own.platform === "mobile" ? [] : tryOut),
      ...typeLinks(types, current),
      wanted && types.length === 0 && empty("No type matches"),
    );
  };
}
