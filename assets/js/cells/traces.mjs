// The panel of the telegraph traces: the picture, its text alternative and its downloads.
import { offerDownloads } from "../export/figure-menu.mjs";
import { plotSource } from "../export/plot-source.mjs";
import { color } from "../plots/plot.mjs";
import { curve } from "../plots/traces.mjs";
import { timeTitle } from "../state/units.mjs";
import { byId } from "../ui/dom.mjs";
import { withNames } from "../ui/names.mjs";
import { setCaption } from "../ui/notation.mjs";
import { createCanvas } from "./canvas.mjs";
import { NO_START } from "./scene.mjs";
import { LANES, flips, paintTelegraph, timesShown } from "./telegraph.mjs";

/**
 * @param {import("./scene.mjs").Scene} scene
 * @returns {{layout: object, traces: object[]}} the traces as a Plotly figure, for downloads
 */
function figure(scene) {
  const { from } = timesShown(scene);
  const axis = (domain) => ({
    title: { text: "state" },
    domain,
    range: [-0.15, 1.15],
    tickvals: [0, 1],
    ticktext: ["off", "on"],
  });
  const traces = LANES.map(({ name, role, bit }, index) => {
    const points = flips(scene.run, bit, from);
    const [times, levels] = [points.map(({ time }) => time), points.map(({ on }) => Number(on))];
    const style = { color: color(role), shape: "hv" };
    return { ...curve(withNames(name), times, levels, style), yaxis: index ? "y" : "y2" };
  });
  const xaxis = {
    title: { text: timeTitle("time <i>t</i>", scene.state.unit) },
    range: [from, from + scene.span],
  };
  return { layout: { xaxis, yaxis: axis([0, 0.45]), yaxis2: axis([0.55, 1]) }, traces };
}

/**
 * @param {import("./scene.mjs").Scene} scene
 * @returns {string} the caption
 */
function caption(scene) {
  const { run, reading } = scene;
  if (!run) return NO_START;
  if (run.time === 0) return "Press Play. We read z, wait, and then read x: does it still tell?";
  const { earlier } = timesShown(scene);
  const z = run.history.stateAt(earlier) & 1 ? "on" : "off";
  const x = run.history.stateAt(run.time) & 2 ? "on" : "off";
  const when = reading.t !== null && run.time >= reading.t ? "One delay ago" : "At t = 0";
  return `${when}, z was ${z}. Now x is ${x}: ${z === x ? "they match" : "they differ"}.`;
}

/** @returns {(scene: import("./scene.mjs").Scene) => void} the drawing function */
export function mountTraces() {
  const container = byId("plot-traces");
  const draw = createCanvas(container, paintTelegraph);
  let shown = null;
  offerDownloads(container, () => shown?.run && plotSource(figure(shown), color));
  return (scene) => {
    shown = scene;
    draw(scene);
    setCaption("traces", caption(scene));
  };
}
