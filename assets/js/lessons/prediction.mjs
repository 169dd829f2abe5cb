// A question, and the explanation that a choice uncovers.
import { refresh, update } from "../state/store.mjs";
import { html } from "../ui/dom.mjs";
import { sceneChanges } from "./course.mjs";
import { memory, remember } from "./memory.mjs";
import { appendProse } from "./prose.mjs";

/**
 * @param {string} place a step's key
 * @returns {?number} the choice that was made there
 */
export function choiceAt(place) {
  return memory.answer?.place === place ? memory.answer.choice : null;
}

/**
 * @param {HTMLElement} body
 * @param {import("./course.mjs").Step} step
 * @param {string} place
 */
export function drawPrediction(body, { predict, reveal }, place) {
  const chosen = choiceAt(place);
  const question = html("div", { id: "lesson-question", class: "lesson-prose" });
  const group = html("div", {
    class: "lesson-choices",
    role: "group",
    "aria-labelledby": question.id,
  });
  body.append(html("h4", {}, "Predict"), appendProse(question, predict.question), group);

  predict.choices.forEach((label, choice) => {
    const right = choice === predict.answer;
    if (chosen !== null && !right && choice !== chosen) return;
    const button = html("button", { type: "button", class: "button" });
    group.append(button);
    if (chosen !== null) {
      button.disabled = true;
      button.classList.add(right ? "right" : "wrong");
      button.append(right ? "✓ " : "✗ ");
    }
    appendProse(button, [label]).addEventListener("click", () => {
      remember({ answer: { place, choice } });
      if (reveal.scene) update(sceneChanges(reveal.scene));
      else refresh();
    });
  });

  if (chosen === null) return;
  const verdict = chosen === predict.answer ? "As you predicted." : "Not quite. Here is why.";
  const explanation = html("div", { id: "lesson-reveal", class: "lesson-prose", tabindex: -1 });
  explanation.append(html("p", { class: "lesson-verdict" }, verdict));
  body.append(appendProse(explanation, reveal.text));
}
