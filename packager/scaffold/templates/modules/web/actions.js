module.exports = function (settings/*: { text: string }*/) {
  turbine.logger.info(settings.text);
};
