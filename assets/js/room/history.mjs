// Undo and redo. A whole drag is one step, and how the page is displayed is none. A step that has
// changed more than was asked for says so, beside an Undo of its own.
import { atChosenSpeed, knownOptimum } from "../state/optima.mjs";
import { takeSideEffects } from "../state/side-effects.mjs";
import { NO_CONSTRAINTS, getState, isDragging, update } from "../state/store.mjs";
import { byId, setAttributes } from "../ui/dom.mjs";
import { dismiss, inform, noticeButton } from "../ui/notices.mjs";

const UNDONE = [
  "model",
  "tau",
  "rates",
  "start",
  "unit",
  "ceiling",
  "read_at",
  "follow",
  "seeking",
  "story",
  "names",
  "pins",
  ...Object.keys(NO_CONSTRAINTS),
];
// Undo restores these too, but a change of them alone is no step.
const ANNOTATIONS = ["origin", "previous"];
const MOST_STEPS = 200;
const TOPIC = "side-effects";

let [past, future, present] = [[], [], null];
let joinsLastStep = false;

/** Let the next drawing's change complete the last step, which has caused it. */
export function joinLastStep() {
  // A drag is one step anyway, once it ends.
  if (isDragging()) return;
  record(getState());
  joinsLastStep = true;
}

/**
 * @param {import("../state/store.mjs").State} state
 * @param {string[]} [keys]
 * @returns {string} the part of it that can be undone
 */
function snapshot(state, keys = [...UNDONE, ...ANNOTATIONS]) {
  return JSON.stringify(Object.fromEntries(keys.map((key) => [key, state[key]])));
}

/**
 * @param {import("../state/store.mjs").State} state
 * @returns {boolean} whether it holds the optimum that the last step was waiting for
 */
function isSought({ model, tau, rates }) {
  const last = JSON.parse(present);
  const known = last.model === model && last.tau === tau && knownOptimum(model, tau);
  return Boolean(known) && String(rates) === String(atChosenSpeed(known, last).rates);
}

/** @param {import("../state/store.mjs").State} state */
function record(state) {
  const [now, joins] = [snapshot(state), joinsLastStep];
  joinsLastStep = false;
  if (now === present) return;
  const last = JSON.parse(present);
  // An optimum that arrives completes the step that asked for it.
  const arrived = last?.seeking && isSought(state);
  if (arrived || joins || (last && snapshot(last, UNDONE) === snapshot(state, UNDONE))) {
    present = now;
    return;
  }
  // Its Undo would now take back something else.
  dismiss(TOPIC);
  if (present !== null) past.push(present);
  if (past.length > MOST_STEPS) past.shift();
  future.length = 0;
  present = now;
}

/**
 * @param {string[]} from
 * @param {string[]} to
 */
function travel(from, to) {
  record(getState());
  if (!from.length) return;
  dismiss(TOPIC);
  to.push(present);
  present = from.pop();
  update(JSON.parse(present));
}

/** @returns {(state: import("../state/store.mjs").State) => void} the drawing function */
export function mountHistory() {
  const [undo, redo] = [() => travel(past, future), () => travel(future, past)];
  byId("undo").addEventListener("click", undo);
  byId("redo").addEventListener("click", redo);
  document.addEventListener("keydown", (event) => {
    const key = event.key?.toLowerCase();
    // Text that is still being typed has its own undo.
    const isTyping = event.target.matches("[type=text]:not([data-committed])");
    if (!(event.ctrlKey || event.metaKey) || isTyping) return;
    if (key !== "z" && key !== "y") return;
    event.preventDefault();
    (key === "y" || event.shiftKey ? redo : undo)();
  });

  let [lessonStep, outsideLesson] = ["", null];

  return (state) => {
    if (isDragging()) return;
    // Undo must not put one step's circuit under another step's text.
    const step = state.lesson && `${state.lesson} ${state.step}`;
    if (step && !lessonStep) outsideLesson = present && [past, future, present];
    if (step && step !== lessonStep) [past, future, present] = [[], [], null];
    if (!step && lessonStep && outsideLesson) {
      // The lesson's last circuit is not lost either: Redo leads to it.
      const lessonsLast = present;
      [past, future, present] = outsideLesson;
      future.push(lessonsLast);
    }
    lessonStep = step;
    record(state);
    const told = takeSideEffects().join(" ");
    if (told) inform(told, TOPIC, ...(past.length ? [noticeButton("Undo", undo)] : []));
    // Not `disabled`, which would drop the keyboard's focus at the last step.
    setAttributes(byId("undo"), { "aria-disabled": String(!past.length) });
    setAttributes(byId("redo"), { "aria-disabled": String(!future.length) });
  };
}
