export default (settings: { value: unknown }): unknown => settings.value;
