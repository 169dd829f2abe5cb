// The z–x motif: → for activation, ⊣ for repression, a diamond for a mix of both.
import { setAttributes, setText, svg } from "../ui/dom.mjs";
import { actor, withNames } from "../ui/names.mjs";

const ENDS = {
  activation: "M0,-17V11M-5,8L0,17L5,8Z",
  repression: "M0,-17V15M-7,15H7",
  mixed: "M0,-17V6M0,6L-5,12L0,18L5,12Z",
  none: "",
};
const VERBS = {
  activation: "activates",
  repression: "represses",
  mixed: "has a mixed effect on",
  none: "does not affect",
};

/**
 * @param {import("../kernel/structure.mjs").Topology} topology
 * @returns {string} the motif in words
 */
export function describeMotif({ forward, feedback }) {
  const back = feedback === "none" ? "with no feedback" : `and x ${VERBS[feedback]} z`;
  return `z ${VERBS[forward]} x, ${back}`;
}

/**
 * @param {string} variable
 * @param {string} kind
 * @param {number} y
 * @returns {{group: SVGElement, draw: () => void}} a disc that widens to hold a name
 */
function createGene(variable, kind, y) {
  const [shape, text] = [svg("rect", { y: -16, height: 32, rx: 16 }), svg("text", { y: 5 })];
  const draw = () => {
    const width = actor(variable) ? 60 : 32;
    setAttributes(shape, { x: -width / 2, width });
    setAttributes(text, { class: actor(variable) ? "named" : "" });
    setText(text, withNames(variable));
  };
  return {
    group: svg("g", { class: `gene ${kind}`, transform: `translate(30 ${y})` }, shape, text),
    draw,
  };
}

/**
 * @param {HTMLElement} container
 * @returns {(topology: import("../kernel/structure.mjs").Topology) => void} its drawing function
 */
export function createMotif(container) {
  const down = svg("path", { class: "input" });
  const up = svg("path", { class: "output", transform: "translate(39 56) rotate(180)" });
  const genes = [createGene("z", "input", 19), createGene("x", "output", 93)];
  container.append(
    svg(
      "svg",
      { class: "motif", viewBox: "0 0 60 112" },
      ...genes.map(({ group }) => group),
      down,
      up,
    ),
  );

  return (topology) => {
    genes.forEach(({ draw }) => draw());
    const lane = topology.feedback === "none" ? 30 : 21;
    setAttributes(down, { d: ENDS[topology.forward], transform: `translate(${lane} 56)` });
    setAttributes(up, { d: ENDS[topology.feedback] });
    setAttributes(container, { role: "img", "aria-label": withNames(describeMotif(topology)) });
  };
}
