// I(t) in plain time, with the readout delay and t*.
import { config } from "../config.mjs";
import { pretty } from "../format/numbers.mjs";
import { information } from "../kernel/information.mjs";
import { peak } from "../kernel/peak.mjs";
import { bitsAxis } from "../plots/axis.mjs";
import { color, createPlot } from "../plots/plot.mjs";
import { curve, dragHandle, markers, readoutGuide } from "../plots/traces.mjs";
import { atCeiling, hullPoint } from "../state/optima.mjs";
import { read } from "../state/reading.mjs";
import { update } from "../state/store.mjs";
import { timeText } from "../state/units.mjs";
import { bindCheckbox, byId } from "../ui/dom.mjs";
import { setCaption } from "../ui/notation.mjs";
import { createGhosts } from "./pins.mjs";
import { explainOptimum, previousTraces } from "./previous.mjs";
import { bindReadoutDrag } from "./readout-drag.mjs";
import { createTimeAxis } from "./time-axis.mjs";

/**
 * @param {import("../state/reading.mjs").Reading} reading
 * @param {?{t: number, bits: number}} top
 * @param {string} unit
 * @returns {string} the caption
 */
function caption({ t }, top, unit) {
  const time = (value) => timeText(pretty(value), unit);
  if (!top)
    return "This circuit has no unique start of that kind. Choose a Custom start to see I(t).";
  const readout = t === null ? "" : ` You read x at t = τ/λ = ${time(t)}.`;
  if (top.bits < 1e-24) return "From this start, x tells nothing about z at any delay.";
  if (top.t === 0) return `Waiting never helps: I is highest at t = 0.${readout}`;
  if (top.t === Infinity) return `Nothing is forgotten: I climbs towards ${pretty(top.bits)} bit.`;
  return `Waiting helps most at t* = ${time(top.t)} (${pretty(top.bits)} bit).${readout}`;
}

/**
 * @param {import("../state/reading.mjs").Reading} reading
 * @param {{t: number} | undefined} marked the peak, if it is drawn
 * @param {number[]} points of the time axis
 * @returns {string} where the label is clear of t*'s label and of the plot's edges
 */
function readoutLabelPosition({ t, bits }, marked, points) {
  const isAfter = (fraction) => t > points[Math.floor(fraction * points.length)];
  const isNearPeak = t < 1.5 * marked?.t;
  const below = bits > 0.09 && (isNearPeak || bits > 0.9 || isAfter(0.87));
  // Past the peak the curve falls, so the room under it is on the left.
  const left = isAfter(0.87) || (below && isAfter(0.35) && !(t < 0.9 * marked?.t));
  return `${below ? "bottom" : "top"} ${left ? "left" : "right"}`;
}

/**
 * @param {import("../state/store.mjs").State} state
 * @returns {number[]} the readout time at each stop of τ; while following, each has its own circuit
 */
function readoutTimes(state) {
  const { follow, model, ceiling } = state;
  return config.tauGrid.map((tau, index) =>
    follow ? read(atCeiling(hullPoint(model, index), ceiling)).t : tau / read(state).lambda,
  );
}

/** @returns {(state: import("../state/store.mjs").State) => void} the drawing function */
export function mountTime() {
  const draw = createPlot("time");
  const offerDrag = bindReadoutDrag("time", readoutTimes);
  const timeAxis = createTimeAxis();
  const showLog = bindCheckbox("log-time", (on) => update({ time_scale: on ? "log" : "linear" }));
  const ghosts = createGhosts(false);

  return (state) => {
    const reading = read(state);
    const { rates, start, eigenvalues, t, bits } = reading;
    const top = start && peak(rates, start, eigenvalues);
    const hasPeak = top && Number.isFinite(top.t) && top.bits >= 1e-24;
    const { unit, ceiling } = state;
    const slowest = eigenvalues.find(({ re }) => re > 1e-300)?.re ?? ceiling;
    const latest = Math.max(t ?? 0, hasPeak ? top.t : 0);
    const old = state.previous && read(state.previous.circuit);
    const earlier = { previous: old?.t ?? null, previousSlowest: old?.lambda ?? slowest };
    const times = { readout: t, latest, slowest, ...earlier, ceiling, unit };
    const { xaxis, points } = timeAxis(state.time_scale, times);
    const marked = hasPeak && top.t >= points[0] ? [top] : [];
    const delays = start ? points : [];
    const values = delays.map((delay) => information(rates, delay, start));
    const previous = previousTraces(state, points);
    const readout = t === null ? [] : [{ x: t, y: bits }];

    draw({
      layout: {
        xaxis,
        yaxis: bitsAxis("linear"),
        showlegend: previous.length > 0,
        // Above the plot, since a curve may pass through any corner.
        ...(state.pins.length > 0 && {
          showlegend: true,
          legend: { orientation: "h", y: 1, yanchor: "bottom" },
          margin: { t: 26 },
        }),
      },
      traces: [
        readoutGuide(t, unit),
        ...previous,
        ...ghosts(state.pins, points),
        curve("I(t)", delays, values, { color: color("ink") }),
        markers(
          "most informative delay",
          marked.map((point) => ({ x: point.t, y: point.bits, text: "<i>t</i>*" })),
          {
            symbol: "diamond",
            size: 10,
            color: color("card"),
            line: { color: color("ink"), width: 2 },
          },
          "top center",
        ),
        dragHandle(offerDrag(t !== null) ? readout : []),
        markers(
          "readout",
          readout.map((point) => ({ ...point, text: "readout" })),
          { size: 11, color: color("accent") },
          readoutLabelPosition(reading, marked[0], points),
        ),
      ],
    });
    showLog(state.time_scale === "log");
    const reason = explainOptimum(state);
    byId("caption-time").classList.toggle("explanation", Boolean(reason));
    setCaption("time", reason ?? caption(reading, top, unit));
  };
}
