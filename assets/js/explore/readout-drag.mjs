// Sets τ by a click or a drag on a plot. It snaps to the stops of the τ slider, whose optima the
// page has, so a drag makes no request.
import { config } from "../config.mjs";
import { axisEnds } from "../plots/move.mjs";
import { setTau } from "../state/actions.mjs";
import { getState } from "../state/store.mjs";
import { byId } from "../ui/dom.mjs";
import { bindDrag, claimPress } from "../ui/drag.mjs";

/** @typedef {import("../state/store.mjs").State} State */
/** @typedef {HTMLElement & {layout?: {xaxis: {type?: string, range: number[]}}}} Graph */

// In pixels. A handle at the end of the axis reaches this far beyond it.
const OVERHANG = 16;

/**
 * @param {Graph} graph
 * @param {number[]} places of the stops of τ, in the unit of the x axis
 * @param {number} fraction of the way along that axis
 * @returns {number | undefined} the nearest stop that lies on the axis
 */
function nearestStop(graph, places, fraction) {
  const { type, range: [low, high] = [] } = graph.layout?.xaxis ?? {};
  const distances = places.map((place) => {
    const along = ((type === "log" ? Math.log10(place) : place) - low) / (high - low);
    return along >= 0 && along <= 1 ? Math.abs(along - fraction) : Infinity;
  });
  const least = Math.min(...distances);
  return least < Infinity ? config.tauGrid[distances.indexOf(least)] : undefined;
}

/**
 * @param {string} name of a plot that has been created
 * @param {(state: State) => number[]} placesOfStops where the readout lies at each stop of τ
 * @returns {(hasReadout: boolean) => boolean} enables the drag if it can, and says whether it has
 */
export function bindReadoutDrag(name, placesOfStops) {
  const container = byId(`plot-${name}`);
  const graph = /** @type {Graph} */ (container.firstElementChild);
  bindDrag(container, {
    accepts: ({ clientX }) => {
      if (!container.classList.contains("draggable") || !graph.layout) return false;
      const { left, right } = axisEnds(graph);
      return left - OVERHANG <= clientX && clientX <= right + OVERHANG;
    },
    start: (press) => {
      claimPress(press);
      const [places, { left, right }] = [placesOfStops(getState()), axisEnds(graph)];
      return ({ clientX }) => {
        const tau = nearestStop(graph, places, (clientX - left) / (right - left));
        if (tau !== undefined && tau !== getState().tau) setTau(tau);
      };
    },
  });
  return (hasReadout) => {
    const isOffered = !byId("tau").classList.contains("unused");
    return container.classList.toggle("draggable", hasReadout && isOffered);
  };
}
