// The network diagram and the motif beside it.
import { config, rateNames } from "../config.mjs";
import { pointedRates } from "../controls/rates.mjs";
import { createMotif, describeMotif } from "../diagrams/motif.mjs";
import { createNetwork } from "../diagrams/network.mjs";
import { read } from "../state/reading.mjs";
import { byId, setText } from "../ui/dom.mjs";
import { listed, setCaption, setRich } from "../ui/notation.mjs";
import { pretty } from "../ui/numbers.mjs";

/**
 * @param {import("../state/reading.mjs").Reading} reading
 * @param {number[]} lit
 * @returns {string} the caption
 */
function caption({ topology, occupancy }, lit) {
  if (lit.length > 1) {
    return `This model ties ${listed(
      lit.map((index) => rateNames[index]),
      "and",
    )}: they move as one.`;
  }
  if (lit.length)
    return `${rateNames[lit[0]]} is the rate at which ${config.jumps[lit[0]].meaning}.`;
  return `${describeMotif(topology)}.${occupancy ? " Discs show where cells are at the readout." : ""}`;
}

/**
 * @param {import("../state/reading.mjs").Reading} reading
 * @returns {string} the stationary ring current and the dissipation
 */
function describeEnergy({ current, dissipation }) {
  if (current === null) return "";
  const turn = ["↻ ", "", "↺ "][Math.sign(current) + 1];
  return `ring current ${turn}${pretty(Math.abs(current), 2)} · dissipation ${pretty(dissipation)}`;
}

/** @returns {(state: import("../state/store.mjs").State) => void} the drawing function */
export function mountCircuit() {
  const drawNetwork = createNetwork(byId("network"));
  const drawMotif = createMotif(byId("motif"));
  return (state) => {
    const [reading, lit] = [read(state), pointedRates(state.model)];
    drawNetwork(reading, lit);
    drawMotif(reading.topology);
    setText(byId("motif-name"), reading.topology.name);
    setRich(byId("energy"), describeEnergy(reading));
    setCaption("network", caption(reading, lit));
  };
}
