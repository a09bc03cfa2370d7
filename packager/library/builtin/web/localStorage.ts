export default (settings: { name: string }): string | null => window.localStorage.getItem(settings.name);
