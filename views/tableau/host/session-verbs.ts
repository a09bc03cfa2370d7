// Start-up, settings, dialogs, parameters and layout.
import type { Parameter } from "../model/state";
import { parseValue } from "../model/table";
import { DASHBOARD, type Workbook, parameterId } from "../model/workbook";
import type { Call, Verbs } from "./call";
import { EXTENSION_ZONE, type Point, type Size } from "./host";

function formatting(...classNames: string[]): object {
  const cssProperties = { fontFamily: "system-ui, sans-serif", fontSize: "12px", color: "#333333" };
  return { formattingSheets: classNames.map((name) => ({ classNameKey: `tableau-${name}`, cssProperties })) };
}

function initialize({ host, book, frame }: Call): object {
  const [language, country] = book.locale.split("_");
  const common = {
    extensionEnvironment: {
      // Library 1.14 cannot start in the context "cloud".
      extensionContext: "server",
      extensionMode: book.mode,
      extensionLanguage: language,
      extensionCountry: country,
      extensionLocale: book.locale,
      operatingSystem: navigator.platform,
      tableauVersion: "2025.3",
      // Without it, library 1.10 takes the host for one that has no logical tables.
      platformVersion: { major: 1, minor: 191, fix: 0 },
      uniqueUserId: "pkg-user",
      workbookFormatting: formatting("worksheet", "worksheet-title", "tooltip", "dashboard-title", "story-title"),
    },
    extensionSettingsInfo: { settingsValues: book.own.settings ?? {} },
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

function wireParameter(book: Workbook, parameter: Parameter): object {
  const { name, type, value } = parameter;
  const currentValue = { value, formattedValue: book.format(parseValue(value, type) ?? null, type) };
  return { name, fieldName: parameterId(parameter), dataType: type, currentValue, allowableValuesType: "all" };
}

function findParameter(call: Call): Parameter | undefined {
  // The first spelling is the library's.
  const [name, id] = [call.optional("paremeter-caption"), call.optional("parameter-field-name")];
  return call.book.parameters.find((parameter) => parameter.name === name || parameterId(parameter) === id);
}

function displayDialog(call: Call): string {
  const page = new URL(call.book.extension.page);
  const address = new URL(call.get("extension-dialog-url"), page);
  if (address.origin !== page.origin) return "invalid-domain";
  const size = {
    width: call.optional<number>("extension-dialog-width") ?? 600,
    height: call.optional<number>("extension-dialog-height") ?? 400,
  };
  const payload = call.optional<string>("extension-dialog-payload") ?? "";
  return call.host.openDialog(address.href, size, payload) ? "success" : "dialog-already-open";
}

function passMessage(call: Call): void {
  const sourceDialogUrl = call.optional("extension-dialog-url-source");
  call.host.notify(
    "extension-dialog-message",
    { message: call.get("extension-dialog-message"), sourceDialogUrl },
    call.frame,
  );
}

export const sessionVerbs: Verbs = {
  "initialize-extension": initialize,
  "get-fonts": () => [],
  "save-extension-settings": (call) => {
    const settingsValues = call.get<Record<string, string>>("settings-values");
    call.book.setSettings(settingsValues);
    return { settingsValues };
  },
  "display-dialog": displayDialog,
  "close-dialog": (call) => call.host.closeDialog(call.optional<string>("extension-dialog-payload") ?? ""),
  "send-dialog-message": passMessage,
  "send-message-to-parent": passMessage,
  "get-parameters-for-sheet": ({ book }) => book.parameters.map((parameter) => wireParameter(book, parameter)),
  "find-parameter": (call) => {
    const parameter = findParameter(call);
    return parameter && wireParameter(call.book, parameter);
  },
  "change-parameter-value": (call) => {
    const parameter = findParameter(call);
    if (!parameter) throw new Error("There is no such parameter.");
    call.book.setParameter(parameter, call.get("parameter-value"));
    return wireParameter(call.book, parameter);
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
