import { button, card, empty, withTip } from "../shell/dom";
import { editJson } from "../shell/editor";
import { type Settings, type Type, type Workspace, defaultEdgeEvent } from "./model";
import { recall, remember } from "./storage";
import { RunOutput } from "./timeline";

export interface RunInput {
  settings: Settings;
  extensionSettings: unknown;
}

/** The card that runs a type's module as pkg run does. */
export class RunPanel {
  readonly element: HTMLElement;
  private readonly output = new RunOutput(empty("Not run yet", "The module runs here, without a browser."));
  private readonly eventKey: string;
  private event: object;

  /** input gives null while the settings are not complete. */
  constructor(
    workspace: Workspace,
    private readonly type: Type,
    private readonly input: () => Promise<RunInput | null>,
  ) {
    this.eventKey = `event ${type.extension} ${type.id}`;
    this.event = recall(this.eventKey) ?? (workspace.own.platform === "edge" ? defaultEdgeEvent : {});
    const takesEvent = type.kind !== "events" && type.kind !== "sharedModules";
    const editEvent = button("Event…", () => this.editEvent());
    const run = button("Run", () => this.run(), "primary");
    const tools = [
      takesEvent && withTip(editEvent, "Edit the event that the module is given"),
      withTip(run, "Run the module with these settings, as pkg run does"),
    ];
    this.element = card("Run", tools, this.output.element);
  }

  async run(): Promise<void> {
    const input = await this.input();
    if (!input) {
      this.output.showPlaceholder(empty("Not run yet", "Complete the settings, then press Run."));
      return;
    }
    const whenQuiet =
      this.type.kind === "events"
        ? "The event did not fire within a simulated minute. If it waits for a visitor, try it on the test page."
        : "No result, log or request came within a simulated minute.";
    await this.output.run({ type: this.type.id, event: this.event, ...input }, whenQuiet);
  }

  outdate(reason: string): void {
    this.output.outdate(reason);
  }

  private async editEvent(): Promise<void> {
    const event = await editJson<object>({ title: "The event to run with", value: this.event, confirm: "Run" });
    if (!event) return;
    this.event = event;
    remember(this.eventKey, event);
    await this.run();
  }
}
