// The network diagram and the motif beside it.
import { config, rateNames } from "../config.mjs";
import { pointedRates } from "../controls/rates.mjs";
import { createMotif, describeMotif } from "../diagrams/motif.mjs";
import { createNetwork } from "../diagrams/network.mjs";
import { pretty } from "../format/numbers.mjs";
import { read } from "../state/reading.mjs";
import { rateText } from "../state/units.mjs";
import { byId, setText } from "../ui/dom.mjs";
import { listed, setCaption, setRich } from "../ui/notation.mjs";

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
 * @param {string} unit
 * @returns {string} the stationary ring current and the dissipation
 */
function describeEnergy({ current, dissipation }, unit) {
  if (current === null) return "";
  const turn = ["↻ ", "", "↺ "][Math.sign(current) + 1];
  const turns = rateText(pretty(Math.abs(current), 2), unit);
  return `current ${turn}${turns} · stationary dissipation ${pretty(dissipation)}`;
}

/** @returns {(state: import("../state/store.mjs").State) => void} the drawing function */
export function mountCircuit() {
  const drawNetwork = createNetwork(byId("network"));
  const drawMotif = createMotif(byId("motif"));
  return (state) => {
    const [reading, lit] = [read(state), pointedRates(state.model)];
    drawNetwork(reading, { lit, ceiling: state.ceiling, unit: state.unit });
    drawMotif(reading.topology);
    setText(byId("motif-name"), reading.topology.name);
    setRich(byId("energy"), describeEnergy(reading, state.unit));
    setCaption("network", caption(reading, lit));
  };
}
