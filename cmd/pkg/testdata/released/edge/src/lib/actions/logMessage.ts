export default function ({ utils }: EdgeContext<{ text: string }>) {
  utils.logger.info(utils.getSettings().text);
};
