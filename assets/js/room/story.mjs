// A biological preset: its story, and its names throughout the page.
import { config } from "../config.mjs";
import { fitsStory } from "../state/own-work.mjs";
import { isDragging, update } from "../state/store.mjs";
import { byId, setText } from "../ui/dom.mjs";
import { actor, withNames } from "../ui/names.mjs";
import { setRich, typesetPage } from "../ui/notation.mjs";

const REWIRED = "With these rates z and x no longer act on each other as they do in the cell.";

/** @returns {(state: import("../state/store.mjs").State) => void} the drawing function */
export function mountStory() {
  const tracks = [...document.querySelectorAll(".slider-track")];
  const labels = tracks.map((track) => track.getAttribute("aria-label"));
  byId("story-close").addEventListener("click", () => {
    update({ story: "" });
    byId("preset").focus({ preventScroll: true });
  });
  let shown = null;

  return (state) => {
    const isTrue = state.story && fitsStory(state.story, state.rates);
    const wanted = JSON.stringify([state.story, state.names, state.lesson, isTrue]);
    // A text of another length would move the panels under a drag.
    if (wanted === shown || isDragging()) return;
    shown = wanted;
    const story = config.stories[state.story];
    byId("story").hidden = !story;
    byId("page").classList.toggle("storied", Boolean(actor("z") ?? actor("x")));
    setText(byId("story-title"), story ? `${story.preset.name}. ` : "");
    setRich(byId("story-text"), story ? `${isTrue ? story.text : REWIRED} ` : "");
    tracks.forEach((track, index) => track.setAttribute("aria-label", withNames(labels[index])));
    typesetPage();
  };
}
