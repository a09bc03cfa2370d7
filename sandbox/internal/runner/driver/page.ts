// Installs the page with its recorder. Every driver's entry exports all of this file, for page.go to call.

import { host } from "../../page/web/native";
import { installWindow, installWorkerGlobals } from "../../page/web/window";
import { backend } from "./backend";
import { recorder } from "./recorder";

export { pendingTimers, step } from "../../page/web/clock";
export { failUnlessCaught } from "./backend";
export { addStub } from "./recorder";

Object.assign(host, recorder);
installWorkerGlobals();
if (!backend.IsEdge) installWindow();
