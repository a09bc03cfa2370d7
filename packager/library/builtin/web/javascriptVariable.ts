type Holder = Record<string, unknown> | undefined;

export default (settings: { path: string }): unknown =>
  settings.path.split(".").reduce<unknown>((holder, key) => (holder as Holder)?.[key], window);
