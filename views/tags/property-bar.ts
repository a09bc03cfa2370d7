// How the property stands to the disk, and the buttons that settle it.

import { type Child, box, button, h, notice, withTip } from "../shell/dom";
import type { PropertyStore } from "./property-store";

function describeState({ isDirty, isLoaded, saved }: PropertyStore): string {
  if (!isLoaded) return "";
  if (isDirty) return "Unsaved changes";
  if (saved.file.endsWith(".js")) return "From container.js, which stays untouched: saving writes property.json.";
  return saved.file ? `Saved in ${saved.file}` : "Nothing is saved yet.";
}

const noticeRow = (text: string, ...tools: Child[]): HTMLElement =>
  notice("warning", box("row", h("span", { className: "grow" }, text), ...tools));

/** done is called after the store has saved or discarded. */
export function propertyBar(store: PropertyStore, done: () => void, ...tools: Child[]): Child[] {
  const save = button("Save", () => store.save().then(done), "primary");
  save.disabled = !store.isDirty;
  const discard = (): Promise<void> => store.discard().then(done);
  const conflict = noticeRow(
    "The property has changed on disk since you began to edit.",
    button("Load the file", discard),
    button("Overwrite it", () => store.save(true).then(done)),
  );
  return [
    box(
      "row",
      h("h2", {}, "Property"),
      h("small", { className: "grow", role: "status" }, describeState(store)),
      store.isDirty && button("Discard", discard),
      ...tools,
      withTip(save, "Save the property (Ctrl+S)"),
    ),
    store.hasConflict && conflict,
    store.error && h("pre", { className: "notice error", role: "alert" }, store.error.trimEnd()),
  ];
}

/** For the pages that run the saved property. */
export function unsavedNotice(store: PropertyStore): Child {
  async function save(): Promise<void> {
    await store.save();
    if (store.isDirty) location.hash = "#/property";
  }
  return store.isDirty && noticeRow("The property has unsaved changes, which do not run here.", button("Save", save));
}
