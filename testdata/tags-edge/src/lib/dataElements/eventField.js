module.exports = ({ arc, utils }) =>
  utils.getSettings().path.split('.').reduce((value, key) => value?.[key], arc.event);
