interface RuleEvent {
  element?: unknown;
  target?: unknown;
}

export default (settings: { source(event: RuleEvent, target: unknown): unknown }, event: RuleEvent): unknown =>
  settings.source.call(event.element, event, event.target);
