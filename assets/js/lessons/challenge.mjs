// The live checklist of a challenge.
import { html, setText } from "../ui/dom.mjs";
import { acknowledge } from "../ui/notices.mjs";
import { check, isBorrowed } from "./goals.mjs";
import { memory, remember } from "./memory.mjs";
import { appendProse } from "./prose.mjs";

/**
 * @param {HTMLElement} list
 * @param {import("./goals.mjs").Condition} condition
 * @returns {(state: import("../state/store.mjs").State) => boolean} draws it, and says if it is met
 */
function mountCondition(list, condition) {
  const mark = html("span", { class: "goal-mark", role: "img" });
  const value = html("span", { class: "goal-now" });
  const bar = html("div");
  const row = html("li", { "data-quantity": condition.quantity }, mark);
  row.append(appendProse(html("span"), [condition.label]), value);
  if (condition.relation !== "is") row.append(html("div", { class: "goal-bar" }, bar));
  list.append(row);
  return (state) => {
    const { met, progress, now } = check(condition, state);
    row.classList.toggle("met", met);
    setText(mark, met ? "✓" : "○");
    mark.ariaLabel = met ? "Met" : "Not met";
    setText(value, met && condition.relation === "is" ? "" : `now ${now}`);
    bar.style.transform = `scaleX(${progress})`;
    return met;
  };
}

/**
 * @param {HTMLElement} body
 * @param {import("./course.mjs").Step} step
 * @param {string} place the step's key
 * @returns {(state: import("../state/store.mjs").State) => boolean} draws it, and says if it is met
 */
export function mountChallenge(body, step, place) {
  const list = html("ul", { class: "goals" });
  const status = html("p", { id: "lesson-status", role: "status" });
  const reward = html("div", { id: "lesson-reveal", class: "lesson-prose", hidden: "" });
  body.append(list, status, appendProse(reward, step.reveal?.text ?? []));
  const conditions = step.goal.map((condition) => mountCondition(list, condition));

  return (state) => {
    const missing = conditions.filter((draw) => !draw(state)).length;
    const met = !missing && !isBorrowed(state);
    let text = `${missing} ${missing === 1 ? "condition" : "conditions"} to go.`;
    if (!missing)
      text = met ? "✓ Challenge met!" : "The page found that one. Restart, and try by hand.";
    setText(status, text);
    status.classList.toggle("met", met);
    // The explanation stays once it is earned, so that it can be tried out.
    if (met && reward.hidden) {
      reward.hidden = false;
      remember({ met: [...new Set([...memory.met, place])] });
      if (status.getBoundingClientRect().bottom < 0) acknowledge("Challenge met!", "lesson");
    }
    return met;
  };
}
