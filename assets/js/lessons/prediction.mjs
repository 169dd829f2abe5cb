// A question, and the explanation that a choice uncovers.
import { html } from "../ui/dom.mjs";
import { distinctChoices, predictionOf, savePrediction } from "./answers.mjs";
import { revealStep } from "./course.mjs";
import { appendProse } from "./prose.mjs";

/**
 * @param {?{first: string, latest: string}} made null if someone else's link gave the answer away
 * @param {string} right
 * @returns {string} what to say of the student's prediction
 */
function verdict(made, right) {
  if (!made) return "This link opens with the answer. Restart the step to predict it yourself.";
  if (made.latest !== right) return "Not quite. Here is why.";
  return made.first === right ? "As you predicted." : "Right this time.";
}

/**
 * @param {HTMLElement} body
 * @param {import("./course.mjs").Lesson} lesson
 * @param {number} number of the step
 * @param {boolean} revealed
 */
export function drawPrediction(body, lesson, number, revealed) {
  const { predict, reveal } = lesson.steps[number - 1];
  const choices = distinctChoices(predict.choices);
  const [made, right] = [predictionOf(lesson, number), choices[predict.answer]];
  const question = html("div", { id: "lesson-question", class: "lesson-prose" });
  const group = html("div", {
    class: revealed ? "lesson-choices" : "lesson-choices unanswered",
    role: "group",
    "aria-labelledby": question.id,
  });
  body.append(html("h4", {}, "Predict"), appendProse(question, predict.question), group);

  for (const [index, choice] of choices.entries()) {
    if (revealed && choice !== right && choice !== made?.latest) continue;
    const button = html("button", { type: "button", class: "button" });
    group.append(button);
    if (revealed) {
      button.disabled = true;
      button.classList.add(choice === right ? "right" : "wrong");
      button.append(choice === right ? "✓ " : "✗ ");
    }
    appendProse(button, [predict.choices[index]]).addEventListener("click", () => {
      savePrediction(lesson, number, choice);
      revealStep(lesson.steps[number - 1]);
    });
  }

  if (!revealed) return;
  const explanation = html("div", { id: "lesson-reveal", class: "lesson-prose", tabindex: -1 });
  explanation.append(html("p", { class: "lesson-verdict" }, verdict(made, right)));
  body.append(appendProse(explanation, reveal.text));
}
