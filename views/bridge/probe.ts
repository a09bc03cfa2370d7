// Runs first in every view, and reports its errors and the user's edits to ViewFrame.

import { report, reportErrors } from "./report";

reportErrors();
for (const type of ["input", "change", "click", "keyup", "drop"]) {
  addEventListener(type, () => report("edited"), { capture: true });
}
