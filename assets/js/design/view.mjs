// The Design view.
import { setViewCaption } from "../export/caption.mjs";
import { callEach } from "../format/faults.mjs";
import { mountBest } from "./best.mjs";
import { designCaption } from "./caption.mjs";
import { mountConstraints } from "./constraints.mjs";
import { mountBudgetCurves, mountConstrainedHull } from "./curves.mjs";
import { mountExamples } from "./examples.mjs";
import { mountSensitivity } from "./sensitivity.mjs";

/** @returns {(state: import("../state/store.mjs").State) => void} the drawing function */
export function mountDesign() {
  setViewCaption("design", designCaption);
  const plots = [mountConstrainedHull(), mountBudgetCurves(), mountSensitivity()];
  const panels = [...plots, mountBest(), mountConstraints(), mountExamples()];
  return (state) => callEach(panels, state);
}
