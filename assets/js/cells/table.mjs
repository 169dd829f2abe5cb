// Downloads the run as a table of traces, such as a microscope would give.
import { config } from "../config.mjs";
import { toCsv } from "../export/csv.mjs";
import { download } from "../export/download.mjs";
import { messageOf } from "../format/faults.mjs";
import { parseShare } from "../state/fields.mjs";
import { timeTitle, withoutRoundingError } from "../state/units.mjs";
import { byId } from "../ui/dom.mjs";
import { dismiss, notify } from "../ui/notices.mjs";
import { selectOnFocus } from "../ui/select-on-focus.mjs";
import { createPopulation } from "./gillespie.mjs";
import { createStreams, uniform } from "./random.mjs";
import { NO_START } from "./scene.mjs";

// Frames in the stretch of time that the plots show; fewer where the rows would be too many to upload.
const FRAMES_A_SPAN = 100;
// More would freeze the page for seconds.
const MOST_JUMPS = 20_000_000;
const NOISE_RANGE = [0, 10];

/**
 * @param {import("./run.mjs").Run} run
 * @returns {number[]} the times of the frames: as far as the plots show, or the run has come
 */
function frameTimes({ time, setup: { span, cells } }) {
  const end = Math.max(time, span);
  const gaps = Math.min(
    Math.round((FRAMES_A_SPAN * end) / span),
    Math.floor(config.data.mostFrames / cells) - 1,
  );
  const interval = Math.max(span / FRAMES_A_SPAN, Number((end / gaps).toPrecision(2)));
  return Array.from({ length: gaps + 1 }, (_, frame) => withoutRoundingError(frame * interval));
}

/**
 * @param {import("./run.mjs").Run} run
 * @param {number} noise the standard deviation of a reading, whose levels are 0 and 1
 * @param {string} unit
 * @returns {import("../export/csv.mjs").Row[]} a row for each cell and frame
 */
function tableOf(run, noise, unit) {
  const { cells, seed } = run.setup;
  const [population, times] = [createPopulation(run.setup), frameTimes(run)];
  const frames = times.map((time) => {
    if (population.advance(time, MOST_JUMPS / times.length) !== null)
      return population.states.slice();
    throw new Error("The cells jump too often. Use fewer, or rates that lie closer together.");
  });
  // Streams of their own, so that the noise leaves the run as it is.
  const streams = createStreams(~seed >>> 0, cells);
  const reading = (/** @type {number} */ level, /** @type {number} */ cell) => {
    const size = Math.sqrt(-2 * Math.log(uniform(streams, cell)));
    const normal = size * Math.cos(2 * Math.PI * uniform(streams, cell));
    return Number((level + noise * normal).toFixed(4));
  };
  return Array.from({ length: cells }, (_, cell) =>
    frames.map((states, frame) => ({
      cell: cell + 1,
      [timeTitle("time", unit)]: times[frame],
      z: reading(states[cell] & 1, cell),
      x: reading(states[cell] >> 1, cell),
    })),
  ).flat();
}

/** @returns {(scene: import("./scene.mjs").Scene) => void} the drawing function */
export function mountTable() {
  /** @type {import("./scene.mjs").Scene} */
  let shown;
  const box = /** @type {HTMLInputElement} */ (byId("cells-noise"));
  // The text stays in the box even if it is refused, so that no download has another noise.
  const typedNoise = () => parseShare("The noise", box.value, NOISE_RANGE);
  box.value = "0";
  selectOnFocus(box);
  box.addEventListener("change", () => {
    try {
      typedNoise();
      dismiss("download");
    } catch (error) {
      notify(messageOf(error), "download");
    }
  });
  byId("cells-download").addEventListener("click", () => {
    dismiss("download");
    try {
      if (!shown.run) throw new Error(NO_START);
      const rows = tableOf(shown.run, typedNoise(), shown.state.unit);
      download("infodyn-simulated-traces.csv", toCsv(rows), "text/csv");
    } catch (error) {
      notify(`Nothing was downloaded. ${messageOf(error)}`, "download");
    }
  });
  return (scene) => (shown = scene);
}
