// The live checklist of a challenge.
import { borrowedFrom } from "../state/origin.mjs";
import { getState, isDragging, update } from "../state/store.mjs";
import { byId, html, setAttributes, setText } from "../ui/dom.mjs";
import { setRich } from "../ui/notation.mjs";
import { circuitLink, saveSolution, solutionOf } from "./answers.mjs";
import { check, speedLimit } from "./goals.mjs";
import { appendFolded, appendProse } from "./prose.mjs";

const MET_BY_LINK = "✓ Challenge met by the link’s circuit. Restart to hand in your own.";
const FOUND_BY_PAGE = "The page found that one. Restart, and try by hand.";
const MET_EARLIER = "✓ Challenge met, and your circuit is kept. Explore freely.";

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
    setAttributes(mark, { "aria-label": met ? "Met" : "Not met" });
    setRich(value, met && condition.relation === "is" ? "" : `now ${now}`);
    bar.style.transform = `scaleX(${progress})`;
    return met;
  };
}

/**
 * On a phone the text stands above the sliders, which must not move away under a finger.
 * @param {HTMLElement} text
 */
function unfold(text) {
  const slidersTop = () => byId("controls").getBoundingClientRect().top;
  const before = slidersTop();
  text.hidden = false;
  window.scrollBy(0, slidersTop() - before);
}

/**
 * @param {HTMLElement} body
 * @param {import("./course.mjs").Lesson} lesson
 * @param {number} number of the step
 * @returns {(state: import("../state/store.mjs").State) => boolean} draws it, and says if it is met
 */
export function mountChallenge(body, lesson, number) {
  const step = lesson.steps[number - 1];
  const list = html("ul", { class: "goals" });
  const status = html("p", { id: "lesson-status", role: "status" });
  const reward = html("div", { id: "lesson-reveal", class: "lesson-prose" });
  // On a phone the goals stay on screen, while the text that follows them may be far above.
  const toText = html("button", { type: "button", class: "button", id: "lesson-to-text" });
  toText.addEventListener("click", () => {
    (reward.hidden ? body : reward).scrollIntoView({ block: "center" });
  });
  const box = html("div", { class: "goal-box" }, list, html("div", {}, status, toText));
  body.append(box, appendProse(reward, step.reveal?.text ?? []));
  if (step.why) appendFolded(reward, "lesson-why", "Why?", step.why);
  const isTooFast = ({ rates }) => Math.max(...rates) > speedLimit(step);
  const kept = solutionOf(lesson, number);
  let [saved, wasMet] = [kept && circuitLink(kept), false];
  reward.hidden = !kept || getState().isRetry;
  const conditions = step.goal.map((condition) => mountCondition(list, condition));

  return (state) => {
    const missing = conditions.filter((draw) => !draw(state)).length;
    // A circuit from Go to optimum, or from a classmate's link, is not this user's work until they
    // have set each of its rates. Restart, Undo or the step's own rates lead back to their own.
    const isStepsOwn = String(state.rates) === String(step.scene.state.rates);
    if (isStepsOwn && missing && state.origin) update({ origin: null });
    const helper = borrowedFrom(getState());
    const met = !missing && helper !== "page" && !isTooFast(state);
    // Within a drag, only the moment of meeting the goal is worth a write.
    if (met && !helper && !(wasMet && isDragging()) && circuitLink(state) !== saved) {
      saveSolution(lesson, number, state);
      saved = circuitLink(state);
    }
    if (met && state.isRetry) update({ isRetry: false });
    wasMet = met;
    const isKept = Boolean(saved);
    const isDone = met || (isKept && !reward.hidden);
    let text = `${missing} ${missing === 1 ? "condition" : "conditions"} to go.`;
    if (helper === "page") text = FOUND_BY_PAGE;
    if (isTooFast(state)) text = `Here no rate may be above ${speedLimit(step)}.`;
    if (isDone) text = MET_EARLIER;
    if (met) text = isKept ? "✓ Challenge met!" : MET_BY_LINK;
    setText(status, text);
    status.classList.toggle("met", isDone);
    // The explanation stays once it is earned, so that it can be tried out.
    if (met && reward.hidden) unfold(reward);
    setText(toText, reward.hidden ? "Task and hint" : "Read on");
    if (isKept) byId("lesson-steps").children[number - 1].classList.add("answered");
    return isDone;
  };
}
