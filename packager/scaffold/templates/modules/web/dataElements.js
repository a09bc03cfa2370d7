// Gives the value of the query parameter of the given name.
module.exports = function (settings/*: { text: string }*/) {
  return new URLSearchParams(window.location.search).get(settings.text);
};
