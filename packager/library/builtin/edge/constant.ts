export default ({ utils }: { utils: { getSettings(): { value: unknown } } }): unknown => utils.getSettings().value;
