type Trigger = (event: object) => void;

declare const _satellite: { track(identifier: string, detail?: unknown): void };

const triggers = new Map<string, Trigger[]>();

/** Identifiers that no rule here waits for go on to the earlier function: the engine's, or Core's. */
function takeOverTrack(): void {
  const earlierTrack = _satellite.track;
  _satellite.track = (given, detail) => {
    const identifier = String(given).trim();
    const matching = triggers.get(identifier);
    if (!matching) {
      earlierTrack.call(_satellite, given, detail);
      return;
    }
    for (const trigger of matching) trigger({ identifier, detail });
  };
}

export default (settings: { identifier: string }, trigger: Trigger): void => {
  if (triggers.size === 0) takeOverTrack();
  const identifier = String(settings.identifier).trim();
  triggers.set(identifier, [...(triggers.get(identifier) ?? []), trigger]);
};
