// The Explore view.
import { callEach } from "../format/faults.mjs";
import { mountCircuit } from "./circuit.mjs";
import { mountHull } from "./hull.mjs";
import { drawJoint } from "./joint.mjs";
import { mountPins } from "./pins.mjs";
import { mountSpectrum } from "./spectrum.mjs";
import { mountTime } from "./time.mjs";

/** @returns {(state: import("../state/store.mjs").State) => void} the drawing function */
export function mountExplore() {
  // Plots go first: Plotly measures the page, which is cheap only before anything else has changed.
  const panels = [
    mountTime(),
    mountHull(),
    mountSpectrum(),
    mountCircuit(),
    drawJoint,
    mountPins(),
  ];
  return (state) => callEach(panels, state);
}
