// Lets the rule go on if the event is of the given type. The result must be a real boolean.
module.exports = function ({ arc, utils }/*: EdgeContext<{ text: string }>*/) {
  return arc.event.xdm?.eventType === utils.getSettings().text;
};
