export default (_settings: unknown, event: unknown): void => console.log("Event object received by action:", event);
