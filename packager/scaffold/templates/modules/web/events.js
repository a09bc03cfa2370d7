// Called once for each rule. It fires the rule on every DOM event of the given name.
module.exports = function (settings/*: { text: string }*/, trigger/*: (event?: object) => void*/) {
  document.addEventListener(settings.text, (event) => trigger({ nativeEvent: event }));
};
