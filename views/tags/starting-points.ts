// The settings that a type's page can open its view with.

import type { Info } from "../bridge/info";
import { type Property, type Settings, type Type, ruleKinds } from "./model";
import { recall, remember } from "./storage";

export interface StartingPoint {
  label: string;
  /** What replaces parts of the info that the view's init gets. */
  info: Partial<Info>;
}

const newLabel = "No settings";
const draftLabel = "Your edits";

/** The settings that the property has for a type, each under a label of its own. */
export function usesOf(property: Property, type: Type): StartingPoint[] {
  const uses: StartingPoint[] = [];
  function add(name: string, settings: Settings | undefined): void {
    let label = name;
    for (let number = 2; uses.some((use) => use.label === label); number++) label = `${name} (${number})`;
    uses.push({ label, info: { settings: settings ?? null } });
  }
  const configuration = property.extensions?.[type.extension]?.settings;
  if (type.kind === "configuration" && configuration) add("Saved in the property", configuration);
  if (type.kind === "dataElements") {
    for (const [name, element] of Object.entries(property.dataElements ?? {})) {
      if (element.modulePath === type.modulePath) add(`Data element: ${name}`, element.settings);
    }
  }
  const kind = ruleKinds.find((each) => each === type.kind);
  if (!kind) return uses;
  for (const rule of property.rules ?? []) {
    for (const component of rule[kind] ?? []) {
      if (component.modulePath === type.modulePath) add(`Rule: ${rule.name ?? "unnamed"}`, component.settings);
    }
  }
  return uses;
}

/** The choice among a type's starting points, and the user's own edits. Both outlive the page. */
export class StartingPoints {
  private readonly draftKey: string;
  private readonly choiceKey: string;
  private draft: Partial<Info> | undefined;
  private finding: StartingPoint | undefined;
  private choice: string | undefined;

  constructor(
    type: Type,
    private readonly uses: () => StartingPoint[],
  ) {
    this.draftKey = `info ${type.extension} ${type.id}`;
    this.choiceKey = `start ${type.extension} ${type.id}`;
    this.draft = recall(this.draftKey);
    this.choice = recall(this.choiceKey);
  }

  all(): StartingPoint[] {
    const points = [...this.uses(), { label: newLabel, info: {} }];
    if (this.draft && Object.keys(this.draft).length > 0) points.unshift({ label: draftLabel, info: this.draft });
    if (this.finding) points.push(this.finding);
    return points;
  }

  current(): StartingPoint {
    const points = this.all();
    return points.find((point) => point.label === this.choice) ?? (points[0] as StartingPoint);
  }

  choose(label: string): void {
    this.choice = label;
    remember(this.choiceKey, label);
  }

  /** Starts from the settings of a finding of pkg verify, beside the user's own edits. */
  chooseFinding(settings: Settings): void {
    this.finding = { label: "Found by verify", info: { settings } };
    this.choose(this.finding.label);
  }

  saveDraft(info: Partial<Info>): void {
    this.draft = info;
    remember(this.draftKey, info);
    this.choose(draftLabel);
  }
}
