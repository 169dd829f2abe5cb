// The circuit as a network or as its generator, and the motif beside it.
import { config, rateNames } from "../config.mjs";
import { mountLiveNetwork } from "../controls/arrows.mjs";
import { pointedRates } from "../controls/pointing.mjs";
import { createMotif, describeMotif } from "../diagrams/motif.mjs";
import { pretty } from "../format/numbers.mjs";
import { isAboutEnergy } from "../lessons/course.mjs";
import { read } from "../state/reading.mjs";
import { update } from "../state/store.mjs";
import { rateText } from "../state/units.mjs";
import { bindCheckbox, byId, setText } from "../ui/dom.mjs";
import { listed, setCaption, setRich } from "../ui/notation.mjs";
import { mountMatrix } from "./matrix.mjs";

const MATRIX =
  "The chances p of the four states (x, z) obey dp/dt = −L p. Each column of L sums to 0.";

/**
 * @param {import("../state/reading.mjs").Reading} reading
 * @param {number[]} lit
 * @param {boolean} matrix
 * @returns {string} the caption
 */
function caption({ topology, occupancy }, lit, matrix) {
  if (lit.length > 1) {
    return `This model ties ${listed(
      lit.map((index) => rateNames[index]),
      "and",
    )}: they move as one.`;
  }
  if (lit.length)
    return `${rateNames[lit[0]]} is the rate at which ${config.jumps[lit[0]].meaning}.`;
  if (matrix) return MATRIX;
  return `${describeMotif(topology)}.${occupancy ? " Discs show where cells are at the readout." : ""}`;
}

/**
 * @param {import("../state/reading.mjs").Reading} reading
 * @param {string} unit
 * @returns {string} the stationary ring current and the dissipation
 */
function describeEnergy({ current, dissipation }, unit) {
  if (current === null) return "";
  const turn = ["↻ ", "", "↺ "][Math.sign(current) + 1];
  const turns = rateText(pretty(Math.abs(current), 2), unit);
  return `current ${turn}${turns} · stationary dissipation ${pretty(dissipation)}`;
}

/**
 * @param {import("../state/store.mjs").State} state
 * @returns {boolean} whether the ring current and the dissipation are worth their room
 */
function showsEnergy({ matrix, lesson, rates }) {
  return matrix || (lesson ? isAboutEnergy(lesson) : rates.every((rate) => rate > 0));
}

/** @returns {(state: import("../state/store.mjs").State) => void} the drawing function */
export function mountCircuit() {
  const [drawNetwork, drawMatrix] = [mountLiveNetwork(byId("network")), mountMatrix()];
  const showMatrix = bindCheckbox("show-matrix", (matrix) => update({ matrix }));
  const drawMotif = createMotif(byId("motif"));
  return (state) => {
    const [reading, lit] = [read(state), pointedRates(state.model)];
    const { matrix } = state;
    showMatrix(matrix);
    byId("network").toggleAttribute("hidden", matrix);
    byId("generator").toggleAttribute("hidden", !matrix);
    byId("to-cost").toggleAttribute("hidden", !matrix && state.start === "stationary");
    (matrix ? drawMatrix : drawNetwork)(state);
    drawMotif(reading.topology);
    setText(byId("motif-name"), reading.topology.name);
    setRich(byId("energy"), showsEnergy(state) ? describeEnergy(reading, state.unit) : "");
    setCaption("network", caption(reading, lit, matrix));
  };
}
