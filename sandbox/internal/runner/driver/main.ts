// The tasks of pkg run and of trials.

export * from "./page";

import { reportingErrors } from "./backend";
import { runPlan } from "./run";
import { runTrial } from "./trial";

export const run = reportingErrors(runPlan);
export const trial = reportingErrors(runTrial);
