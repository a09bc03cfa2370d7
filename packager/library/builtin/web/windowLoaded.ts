import { type Trigger, onStage } from "./pageLoad";

export default (_settings: unknown, trigger: Trigger): void => onStage("windowLoaded", trigger);
