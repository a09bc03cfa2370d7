module.exports = ({ arc, utils }) => arc.event.xdm?.eventType === utils.getSettings().eventType;
