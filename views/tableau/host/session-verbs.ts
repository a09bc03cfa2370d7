// Start-up, settings and layout.
import { DASHBOARD } from "../model/workbook";
import type { Call, Verbs } from "./call";
import { EXTENSION_ZONE, type Point, type Size } from "./host";

function formatting(...classNames: string[]): object {
  const cssProperties = { fontFamily: "system-ui, sans-serif", fontSize: "12px", color: "#333333" };
  return { formattingSheets: classNames.map((name) => ({ classNameKey: `tableau-${name}`, cssProperties })) };
}

function initialize({ host, book, frame }: Call): object {
  const { language, country, tag } = book.locale;
  const common = {
    extensionEnvironment: {
      // Library 1.14 cannot start in the context "cloud".
      extensionContext: "server",
      extensionMode: book.mode,
      extensionLanguage: language,
      extensionCountry: country,
      extensionLocale: tag,
      operatingSystem: navigator.platform,
      tableauVersion: "2025.3",
      // Without it, library 1.10 takes the host for one that has no logical tables.
      platformVersion: { major: 1, minor: 191, fix: 0 },
      uniqueUserId: "pkg-user",
      workbookFormatting: formatting("worksheet", "worksheet-title", "tooltip", "dashboard-title", "story-title"),
    },
    extensionSettingsInfo: { settingsValues: book.settings },
    extensionDialogPayload: frame.payload,
  };
  const zones = host.zones();
  const { width, height } = host.screen.size();
  if (book.extension.kind === "viz") {
    const look = { backgroundColor: "#ffffff", formatting: formatting("worksheet") };
    return {
      ...common,
      extensionWorksheetInfo: { visualId: book.visualId(book.sheets[0]), size: { w: width, h: height }, ...look },
    };
  }
  const size = { w: width, h: zones.reduce((sum, zone) => sum + zone.height, 0) };
  return {
    ...common,
    extensionDashboardInfo: { name: DASHBOARD, size, extensionZoneId: EXTENSION_ZONE, zones },
    extensionInstance: { instanceId: book.extension.file, locator: { dashboardPath: { sheetName: DASHBOARD } } },
  };
}

function saveSettings(call: Call): object {
  const settingsValues = call.get<Record<string, string>>("settings-values");
  call.book.setSettings(settingsValues);
  if (call.book.mode === "viewing") {
    call.host.screen.warn("Settings saved in viewing mode do not reach the workbook, and are gone after a reload.");
  }
  return { settingsValues };
}

export const sessionVerbs: Verbs = {
  "initialize-extension": initialize,
  "get-fonts": () => [],
  "save-extension-settings": saveSettings,
  // Nothing is animated here, and nothing lies behind the extension.
  "replay-animation": () => undefined,
  "set-click-through": ({ frame }) => {
    if (frame.payload !== undefined) throw new Error("A dialog cannot let clicks through.");
  },
  "set-zone-visibility": (call) => {
    const visibility = Object.entries(call.get<Record<string, boolean>>("zone-ids-visibility-map"));
    call.host.changeZones(visibility.map(([id, isVisible]) => [Number(id), { isVisible }]));
  },
  "move-and-resize-zones": (call) => {
    const moves = call.get<(Point & Size & { dashboardObjectID: number })[]>(
      "dashboard-object-position-and-size-update-list",
    );
    call.host.changeZones(moves.map(({ dashboardObjectID, ...place }) => [dashboardObjectID, place]));
  },
};
