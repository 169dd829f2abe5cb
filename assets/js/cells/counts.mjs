// The 2×2 table of counts, beside what the exact joint law expects.
import { jointLaw } from "../kernel/information.mjs";
import { propagator } from "../kernel/propagator.mjs";
import { byId, setText } from "../ui/dom.mjs";
import { setCaption } from "../ui/notation.mjs";

/** @param {import("./scene.mjs").Scene} scene */
export function drawCounts({ state, reading, run, counts }) {
  const joint = run && jointLaw(propagator(reading.rates, run.time), reading.start);
  counts.forEach((count, index) => {
    const name = `${index >> 1}${index & 1}`;
    const expected = joint && (state.cells * joint[index]).toFixed(state.cells < 100 ? 1 : 0);
    setText(byId(`count-${name}`), run ? String(count) : "–");
    setText(byId(`expected-${name}`), run ? `(${expected})` : "");
    byId(`count-${name}`).parentElement.style.setProperty(
      "--weight",
      (count / state.cells).toFixed(2),
    );
  });
  setCaption("counts", run ? "In brackets: what the exact law expects." : "No cells to count.");
}
