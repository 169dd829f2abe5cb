// A biological preset: its story, and its names throughout the page.
import { config } from "../config.mjs";
import { update } from "../state/store.mjs";
import { byId, setText } from "../ui/dom.mjs";
import { withNames } from "../ui/names.mjs";
import { setRich, typesetPage } from "../ui/notation.mjs";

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
    const wanted = JSON.stringify([state.story, state.names]);
    if (wanted === shown) return;
    shown = wanted;
    const story = config.stories[state.story];
    byId("story").hidden = !story;
    byId("page").classList.toggle("storied", Boolean(story ?? state.names));
    setText(byId("story-title"), story ? `${story.preset.name}. ` : "");
    setRich(byId("story-text"), story ? `${story.text} ` : "");
    tracks.forEach((track, index) => track.setAttribute("aria-label", withNames(labels[index])));
    typesetPage();
  };
}
