// The Design view.
import { mountBest } from "./best.mjs";
import { mountConstraints } from "./constraints.mjs";
import { mountBudgetCurves, mountConstrainedHull } from "./curves.mjs";
import { mountSensitivity } from "./sensitivity.mjs";

/** @returns {(state: import("../state/store.mjs").State) => void} the drawing function */
export function mountDesign() {
  const plots = [mountConstrainedHull(), mountBudgetCurves(), mountSensitivity()];
  const panels = [...plots, mountBest(), mountConstraints()];
  return (state) => panels.forEach((draw) => draw(state));
}
