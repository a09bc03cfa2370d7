export default (settings: { source(event: unknown): unknown }, event: unknown): unknown => settings.source(event);
