module.exports = ({ arc, utils }) => {
  const { value, outcome } = utils.getSettings();
  const seen = [value, arc, utils.getExtensionSettings(), utils.getComponent(), utils.getEnv(), Object.keys(utils).sort()];
  const sorted = (_, item) => (item?.constructor === Object ? Object.fromEntries(Object.entries(item).sort()) : item);
  utils.logger.log(`probe: ${utils.getRule().name}: ${JSON.stringify(seen, sorted)}`);
  arc.event.data.calls++;
  switch (outcome) {
    case 'throw':
      throw new Error('thrown');
    case 'reject':
      return Promise.reject(value);
    case 'resolve':
      return Promise.resolve(value);
    default:
      return value;
  }
};
