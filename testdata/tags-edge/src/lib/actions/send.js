module.exports = async ({ arc, utils }) => {
  const response = await utils.fetch(utils.getExtensionSettings().endpoint, {
    method: 'POST',
    headers: { 'Content-Type': 'application/json' },
    body: JSON.stringify({ label: utils.getSettings().label, xdm: arc.event.xdm }),
  });
  if (!response.ok) throw new Error(`The endpoint answered with status ${response.status}.`);
  return { status: response.status };
};
