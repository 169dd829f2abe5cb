// One circuit on a card: its motif, its state diagram, and a button that opens it.
import { createMotif } from "../diagrams/motif.mjs";
import { createNetwork } from "../diagrams/network.mjs";
import { circuitCaption } from "../export/caption.mjs";
import { openAtChosenSpeed } from "../state/actions.mjs";
import { read } from "../state/reading.mjs";
import { noteSideEffect } from "../state/side-effects.mjs";
import { getState } from "../state/store.mjs";
import { html, setAttributes } from "../ui/dom.mjs";
import { setRich } from "../ui/notation.mjs";

/**
 * @param {HTMLElement} container
 * @param {string} title
 * @returns {(circuit: ?import("../state/store.mjs").Circuit, note?: string) => void} its drawing
 *   function; with no circuit the card is hidden
 */
export function createSpecimen(container, title) {
  const [heading, remark] = [html("h3"), html("p", { class: "hint" })];
  const id = `${container.id}-${container.children.length}`;
  const [network, motif] = [html("div", { id }), html("div")];
  const open = html("button", { type: "button", class: "button" }, "Open");
  const card = html(
    "article",
    { class: "specimen" },
    html("header", {}, html("div", {}, heading, remark), open),
    html("div", { class: "specimen-diagrams" }, network, motif),
  );
  container.append(card);
  setRich(heading, title);
  let shown = null;
  const drawNetwork = createNetwork(network, () => [circuitCaption(shown)]);
  const drawMotif = createMotif(motif);
  open.addEventListener("click", () => {
    const { tau } = getState();
    if (shown.tau !== tau) noteSideEffect(`This circuit is for τ = ${shown.tau}, and not ${tau}.`);
    openAtChosenSpeed(shown);
  });

  return (circuit, note) => {
    shown = circuit;
    if (card.hidden !== !circuit) card.hidden = !circuit;
    if (!circuit) return;
    const reading = read(circuit);
    const { name } = reading.topology;
    drawNetwork(reading);
    drawMotif(reading.topology);
    setRich(remark, note ? `${name}, ${note}` : name);
    setAttributes(open, { "aria-label": `Open in Explore: ${title}, model ${circuit.model}` });
  };
}
