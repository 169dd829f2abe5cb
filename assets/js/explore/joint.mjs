// The 2×2 table p(x′, z), and the entropy of z that it splits in two.
import { headlineBits, percent } from "../format/numbers.mjs";
import { entropies } from "../kernel/information.mjs";
import { read } from "../state/reading.mjs";
import { byId, setText } from "../ui/dom.mjs";
import { setCaption } from "../ui/notation.mjs";

/**
 * @param {?number[]} joint
 * @returns {string} the caption
 */
function caption(joint) {
  if (!joint) return "With no λ there is no delay to read x at.";
  return `In ${percent(joint[0] + joint[3])} of cells, the later x′ matches z.`;
}

/** @param {import("../state/store.mjs").State} state */
export function drawJoint(state) {
  const { joint, bits } = read(state);
  for (let index = 0; index < 4; index++) {
    const cell = byId(`joint-${index >> 1}${index & 1}`);
    setText(cell, joint ? joint[index].toFixed(3) : "–");
    cell.style.setProperty("--weight", joint ? joint[index].toFixed(2) : 0);
  }
  const { input = null, remaining = null } = joint ? entropies(joint) : {};
  for (const [name, value] of Object.entries({ input, remaining, told: bits })) {
    setText(byId(`entropy-${name}`), headlineBits(value));
  }
  byId("entropy-bar-input").style.transform = `scaleX(${input ?? 0})`;
  byId("entropy-bar-told").style.transform = `scaleX(${bits ?? 0})`;
  setCaption("joint", caption(joint));
}
