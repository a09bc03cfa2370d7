// Lets the rule go on if the page's URL contains the text.
module.exports = function (settings/*: { text: string }*/) {
  return window.location.href.includes(settings.text);
};
