// The Cells view.
import { liveCaption, setViewCaption } from "../export/caption.mjs";
import { callEach } from "../format/faults.mjs";
import { exitRates } from "../kernel/propagator.mjs";
import { isLessonShown } from "../lessons/course.mjs";
import { createSteadyTimeEnd } from "../plots/axis.mjs";
import { read } from "../state/reading.mjs";
import { isDragging, subscribe } from "../state/store.mjs";
import { dismiss, notify } from "../ui/notices.mjs";
import { mountBar } from "./bar.mjs";
import { drawCounts } from "./counts.mjs";
import { drawEstimateText, mountEstimate } from "./estimate.mjs";
import { createPlayer } from "./player.mjs";
import { drawPopulationText, mountPopulation } from "./population.mjs";
import { createRun } from "./run.mjs";
import { cellCount } from "./scene.mjs";
import { mountTable } from "./table.mjs";
import { mountToken } from "./token.mjs";
import { mountTraces } from "./traces.mjs";

// Numbers that change faster than this cannot be read.
const TEXT_EVERY_MS = 120;
const MAX_UNASKED_JUMPS = 500_000;
const LAG =
  "The simulation cannot keep up, so time runs slower than asked. It is still exact. " +
  "Use fewer cells or a lower speed, or bring the slowest rates closer to the fastest.";

/**
 * @param {import("../state/reading.mjs").Reading} reading
 * @param {number} cells
 * @returns {boolean} whether a run reaches the readout in few enough jumps to go there unasked
 */
function isQuickToRead({ rates, occupancy, t }, cells) {
  if (!occupancy) return false;
  const meanRate = exitRates(rates).reduce((sum, exit, state) => sum + exit * occupancy[state], 0);
  return cells * meanRate * t <= MAX_UNASKED_JUMPS;
}

/** @returns {(state: import("../state/store.mjs").State) => void} the drawing function */
export function mountCells() {
  setViewCaption("cells", (figure, state) => [
    ...liveCaption(figure, state),
    `Simulation of ${cellCount(state.cells)}, seed ${state.seed}.`,
  ]);
  let [frame, key, lagging, textDue] = [null, null, false, 0];

  const paint = (withText) => {
    const { run } = player;
    const scene = { ...frame, run, lagging, counts: run?.population.count() ?? [0, 0, 0, 0] };
    callEach(pictures, scene);
    if (!withText) return;
    callEach(texts, scene);
    textDue = performance.now() + TEXT_EVERY_MS;
  };
  const player = createPlayer({
    onFrame: () => paint(!player.playing || performance.now() >= textDue),
    onLag: (now) => {
      if (now && !lagging) notify(LAG, "cells");
      if (!now) dismiss("cells");
      lagging = now;
    },
  });
  // The plot goes first: Plotly measures the page, which is cheap only before anything has changed.
  const pictures = [mountEstimate(), mountTraces(), mountPopulation(), mountToken()];
  const texts = [mountBar(player), drawPopulationText, drawCounts, drawEstimateText, mountTable()];
  const steadyEnd = createSteadyTimeEnd();
  subscribe(({ view }) => view === "cells" || player.set({ shown: false }));

  return (state) => {
    const reading = read(state);
    const { rates, start, eigenvalues, t } = reading;
    const timescale = 1 / (eigenvalues.find(({ re }) => re >= 1e-300)?.re ?? state.ceiling);
    const span = steadyEnd(t ?? 0, timescale);
    const setup = { rates, start, seed: state.seed, cells: state.cells, span };
    // A lesson's scene waits for its own Play, from the beginning.
    if (state.sceneCount !== frame?.state.sceneCount) {
      key = null;
      player.set({ playing: false });
    }
    const wasAtReadout = (player.goal ?? player.run?.time) === frame?.reading.t;
    const isNew = key !== JSON.stringify(setup);
    if (isNew) {
      key = JSON.stringify(setup);
      player.set({ run: start && createRun(setup), goal: null });
    }
    // A paused run stands at the readout, where its estimate is that of the headline.
    const isDue = isNew ? !isLessonShown(state) : wasAtReadout && t !== frame.reading.t;
    if (isDue && !player.playing && isQuickToRead(reading, state.cells)) player.jumpTo(t);
    // A new `look` makes each canvas read the styles again, which is too slow under a drag.
    const look = (isDragging() && frame?.look) || {};
    frame = { state, reading, timescale, span, look };
    player.set({ shown: true });
    // While it plays, the player paints each frame anyway. Painting twice would slow a drag.
    if (!(isDragging() && player.playing && player.run)) paint(true);
  };
}
