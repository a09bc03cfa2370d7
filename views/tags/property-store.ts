import { ApiError, api } from "../shell/api";
import { messageOf } from "../shell/dom";
import type { Property, SavedProperty } from "./model";

const conflictStatus = 409;

/** The property being edited, and how it stands to the disk. */
export class PropertyStore {
  saved: SavedProperty = { property: {}, revision: "", file: "" };
  dirty = false;
  conflict = false;
  /** Why the property cannot be read or saved. */
  fault = "";

  get property(): Property {
    return this.saved.property;
  }

  /** Takes what is on disk, unless that would drop edits. */
  async follow(): Promise<void> {
    await this.attempt(async () => {
      const onDisk = await api<SavedProperty>("property");
      if (this.dirty) this.conflict = onDisk.revision !== this.saved.revision;
      else if (onDisk.revision !== this.saved.revision) this.saved = onDisk;
    });
  }

  async discard(): Promise<void> {
    Object.assign(this, { dirty: false, conflict: false, saved: { property: {}, revision: "", file: "" } });
    await this.follow();
  }

  async save(overwrite = false): Promise<void> {
    await this.attempt(async () => {
      const { revision } = overwrite ? await api<SavedProperty>("property") : this.saved;
      const stored = await api<SavedProperty>("property", { property: this.property, revision }, "PUT");
      Object.assign(this, { dirty: false, conflict: false, saved: { ...stored, property: this.property } });
    });
  }

  private async attempt(task: () => Promise<void>): Promise<void> {
    this.fault = "";
    try {
      await task();
    } catch (error) {
      if (error instanceof ApiError && error.status === conflictStatus) this.conflict = true;
      else this.fault = messageOf(error);
    }
  }
}
