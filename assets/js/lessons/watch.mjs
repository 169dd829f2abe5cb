// Points at the parts of the page that a step is about.
import { byId, html } from "../ui/dom.mjs";
import { appendProse } from "./prose.mjs";

/** @param {import("./course.mjs").Scene["watch"]} parts the only ones to outline */
export function outline(parts) {
  for (const element of document.querySelectorAll(".watched")) element.classList.remove("watched");
  for (const { id } of parts) byId(id)?.classList.add("watched");
  // On a phone, a challenge's sliders stand under this one.
  document.querySelector(".panel.leading")?.classList.remove("leading");
  const panels = [".watched", ""].map((kind) => `.view:not([hidden]) .panel${kind}:not([hidden])`);
  (document.querySelector(panels[0]) ?? document.querySelector(panels[1]))?.classList.add(
    "leading",
  );
}

/**
 * @param {HTMLElement} body
 * @param {import("./course.mjs").Scene["watch"]} parts to name, each as a button that scrolls to it
 */
export function drawWatchList(body, parts) {
  if (!parts.length) return;
  const list = body.appendChild(html("p", { class: "lesson-watch" }, "Watch"));
  for (const { id, label } of parts) {
    const button = appendProse(html("button", { type: "button" }), [label]);
    button.addEventListener("click", () => byId(id)?.scrollIntoView({ block: "center" }));
    list.append(button);
  }
}
