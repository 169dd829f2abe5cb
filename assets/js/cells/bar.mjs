// The buttons and boxes above the panels.
import { config } from "../config.mjs";
import { read } from "../state/reading.mjs";
import { getState, refresh, update } from "../state/store.mjs";
import { timeText } from "../state/units.mjs";
import { bindChoices, byId, setText } from "../ui/dom.mjs";
import { bindNumberBox } from "../ui/number-box.mjs";
import { isOver } from "./player.mjs";
import { createRun } from "./run.mjs";
import { steadyTime } from "./scene.mjs";

// In spans of the plots. Any later, and a float could not tell the next jumps apart.
const LATEST_HOP = 1e12;

// In relaxation times: a second at speed 1, and one step.
const PACE = 0.25;
const STEP = 0.05;
const SEED_RANGE = [0, 2 ** 32 - 1];
const NEW_SEEDS = 100_000;

/**
 * @param {string} id
 * @param {"seed" | "cells"} key
 * @param {string} field
 * @param {number[]} range
 * @returns {(value: number) => void} a function that shows the value
 */
function bindWholeNumber(id, key, field, range) {
  const onChange = (value) => update({ [key]: value });
  return bindNumberBox(byId(id), { field, range, onChange, whole: true });
}

/** In one column the pictures follow the bar, and may lie below the window when they start to move. */
function bringIntoSight() {
  const bar = byId("cells").querySelector(".view-bar");
  const [first] = [...byId("cells").querySelectorAll(".panel:not([hidden])")]
    .map((panel) => panel.getBoundingClientRect())
    .sort((one, other) => one.top - other.top);
  if (first?.bottom > innerHeight) bar.scrollIntoView({ block: "start" });
}

/**
 * @param {import("./player.mjs").Player} player
 * @returns {(scene: import("./scene.mjs").Scene) => void} the drawing function
 */
export function mountBar(player) {
  let [speed, timescale, sceneCount] = ["1", 1, null];
  const fresh = () => createRun(player.run.setup);
  const isMoving = () => player.playing || player.goal !== null;
  const commands = {
    play: () => {
      if (isMoving()) return { playing: false, goal: null };
      return { playing: true, run: isOver(player.run) ? fresh() : player.run };
    },
    step: () => ({ playing: false, goal: (player.goal ?? player.run.time) + STEP * timescale }),
    readout: () => {
      const goal = read(getState()).t;
      return { playing: false, goal, run: player.run.time > goal ? fresh() : player.run };
    },
    hop: () => ({ playing: false, goal: player.run.population.due[0] }),
    restart: () => ({ goal: null, run: fresh() }),
  };
  for (const [name, command] of Object.entries(commands)) {
    byId(`cells-${name}`).addEventListener("click", () => {
      player.set(command());
      if (isMoving() && name !== "hop") bringIntoSight();
      refresh();
    });
  }
  byId("cells-reseed").addEventListener("click", () => {
    const leap = 1 + Math.floor(Math.random() * (NEW_SEEDS - 1));
    update({ seed: (getState().seed + leap) % NEW_SEEDS });
  });
  const showSpeed = bindChoices("cells-speed", (chosen) => {
    speed = chosen;
    refresh();
  });
  const showSize = bindWholeNumber("cells-size", "cells", "The number of cells", [
    1,
    config.mostCells,
  ]);
  const showSeed = bindWholeNumber("cells-seed", "seed", "The seed", SEED_RANGE);

  return (scene) => {
    const { state, reading, run } = scene;
    timescale = scene.timescale;
    if (state.sceneCount !== sceneCount) [speed, sceneCount] = ["1", state.sceneCount];
    player.set({ pace: PACE * Number(speed) * timescale });
    const tooLate = run?.population.due[0] > LATEST_HOP * run?.setup.span;
    const pointless = { readout: reading.t === null, hop: tooLate };
    for (const name of Object.keys(commands)) {
      byId(`cells-${name}`).disabled = !run || Boolean(pointless[name]);
    }
    const moving = Boolean(run) && (player.playing || (player.goal !== null && scene.lagging));
    byId("cells").classList.toggle("playing", moving);
    setText(byId("cells-play"), moving ? "Pause" : run && isOver(run) ? "Replay" : "Play");
    const time = run?.time ?? 0;
    const relaxations = `${steadyTime(time / timescale, 1)} relaxation times`;
    setText(byId("cells-time"), `t = ${timeText(steadyTime(time, timescale), state.unit)}`);
    setText(byId("cells-relaxations"), reading.lambda === null ? "" : relaxations);
    byId("cells-clock").dataset.value = time;
    showSpeed(speed);
    showSize(state.cells);
    showSeed(state.seed);
  };
}
