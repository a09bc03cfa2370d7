// Gives the field of the given name from the event's data.
module.exports = function ({ arc, utils }/*: EdgeContext<{ text: string }>*/) {
  return arc.event.data?.[utils.getSettings().text];
};
