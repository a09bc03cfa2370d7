import { box, button, card, fill, h, select } from "../shell/dom";
import { dataVerbs } from "./host/data-verbs";
import { filterVerbs } from "./host/filter-verbs";
import { Host } from "./host/host";
import { markVerbs } from "./host/mark-verbs";
import { sessionVerbs } from "./host/session-verbs";
import type { Extension, Saved } from "./model/state";
import type { Table } from "./model/table";
import { Workbook } from "./model/workbook";
import { dataPanel } from "./panels/data";
import { filtersPanel } from "./panels/filters";
import { marksCard } from "./panels/marks";
import { parametersPanel, settingsPanel } from "./panels/parameters";
import { Stage } from "./panels/stage";
import { worksheetCard } from "./panels/worksheet";

const LOCALES = ["en_US", "en_GB", "de_DE", "es_ES", "fr_FR", "fr_CA", "it_IT", "ja_JP", "ko_KR", "pt_BR", "zh_CN"];

/** What outlives a session. */
export interface Studio {
  save(): void;
  /** Starts the extension again, on data read afresh. */
  restart(): void;
  addFiles(files: File[]): void;
}

/** One run of an extension: its workbook, its host, and the panels that show them. */
export class Session {
  readonly book: Workbook;
  readonly sidebar = box("panels");
  readonly main: HTMLElement;
  private readonly host: Host;
  private readonly worksheets = box("stack");
  private readonly closing = new AbortController();
  private drawPending = false;

  constructor(
    extension: Extension,
    tables: Table[],
    saved: Saved,
    private readonly studio: Studio,
  ) {
    const changed = (): void => this.drawSoon();
    const notify = (id: string, data: unknown): void => this.host.notify(id, data);
    this.book = new Workbook(extension, tables, saved, { changed, notify, save: () => studio.save() });
    const stage = new Stage(extension, this.closing.signal, {
      changed,
      resized: () => this.host.layoutChanged(),
      dialogDismissed: () => this.host.closeDialog(),
    });
    this.host = new Host(
      this.book,
      stage,
      { ...sessionVerbs, ...dataVerbs, ...filterVerbs, ...markVerbs },
      stage.frame,
    );
    // The library says hello once, so listen before the page loads.
    addEventListener("message", (event) => this.host.receive(event), { signal: this.closing.signal });
    this.main = box("bench", card("Extension", this.tools(), stage.element), this.worksheets, stage.calls.element);
    this.draw();
  }

  close(): void {
    this.closing.abort();
  }

  private tools(): (HTMLElement | false)[] {
    const { book, studio } = this;
    const choice = (label: string, key: "mode" | "locale", values: string[]): HTMLElement => {
      const list = select(
        [...new Set([...values, book[key]])].map((value) => [value, value]),
        book[key],
        (value) => {
          Object.assign(book.saved, { [key]: value });
          studio.save();
          studio.restart();
        },
      );
      return Object.assign(list, { ariaLabel: label });
    };
    const configure = (): void => this.host.notify("context-menu-click", { id: "configure" });
    return [
      book.extension.configureMenu && book.mode === "authoring" && button("Configure…", configure, "configure"),
      choice("Mode", "mode", ["authoring", "viewing"]),
      choice("Locale", "locale", LOCALES),
      button("Reload", () => studio.restart()),
      h(
        "a",
        { href: book.extension.manifest, target: "_blank", title: "A manifest that loads the page from this server" },
        "Manifest for Tableau",
      ),
    ];
  }

  private drawSoon(): void {
    if (this.drawPending) return;
    this.drawPending = true;
    setTimeout(() => this.draw());
  }

  private draw(): void {
    const { book, studio } = this;
    this.drawPending = false;
    const marks = book.extension.kind === "viz" && marksCard(book);
    fill(
      this.sidebar,
      marks,
      filtersPanel(book),
      dataPanel(book, studio),
      parametersPanel(book, studio),
      settingsPanel(book, studio),
    );
    const scrolled = [...this.worksheets.querySelectorAll(".marks")].map((table) => table.scrollTop);
    const hidden = this.host.zones().filter((zone) => zone.zoneType === "worksheet" && !zone.isVisible);
    const shown = book.sheets.filter((sheet) => !hidden.some((zone) => zone.name === sheet.name));
    fill(this.worksheets, ...shown.map((sheet) => worksheetCard(book, sheet)));
    this.worksheets.querySelectorAll(".marks").forEach((table, i) => (table.scrollTop = scrolled[i] ?? 0));
  }
}
