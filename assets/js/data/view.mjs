// Joins the upload to the Data view, which is written in Python: infodyn/dashboard/data.
import { config, singleFile } from "../config.mjs";
import { dashStarted } from "../dash/components.mjs";
import { messageOf } from "../format/faults.mjs";
import { closeLesson, isLessonShown } from "../lessons/course.mjs";
import { openOutsideCircuit } from "../state/outside-circuit.mjs";
import { getState, refresh, update } from "../state/store.mjs";
import { byId } from "../ui/dom.mjs";
import { dismiss, notify } from "../ui/notices.mjs";
import { drawPanels, drawWork } from "./frame.mjs";
import { showDrawnExample } from "./single-file.mjs";
import { giveUp, noTable, openExample, openFiles, send } from "./upload.mjs";

const TOPIC = "data";
const RETRY = "Restart the step to try again.";

// A lesson shows the example, and leaves the user's own table as it is.
const [own, ofLessons] = [noTable(), noTable()];
/** @type {Record<string, string>} what each store was last given */
const published = { form: "null", results: "null" };
/** @type {?import("./upload.mjs").Answer} */
let publishedAnswer = null;
let state = "waiting";

/** @returns {import("./upload.mjs").Table} the one on screen */
function shownTable() {
  return isLessonShown(getState()) ? ofLessons : own;
}

/** @returns {boolean} whether the user has a result that would be lost */
function hasResult() {
  return !own.isExample && Boolean(own.answer?.results.presentation);
}

/** @param {File[]} files that were chosen or dropped */
export function openTables(files) {
  if (getState().lesson) closeLesson();
  update({ view: "data" });
  if (singleFile) notify(config.needsPython, TOPIC);
  else if (files.length <= 2) openFiles(own, files);
  else giveUp(own, "Give one table, or one for each of the two channels, or pack them in a zip.");
}

/** @param {?import("./upload.mjs").Request} request from the store `data-request` */
export function sendTable(request) {
  if (request) send(shownTable(), request);
}

/** @param {?import("./frame.mjs").Shown} shown from the store `data-shown` */
export function showData(shown) {
  if (!shown) return;
  state = shown.state;
  drawPanels(shown);
  refresh();
}

/** @param {?import("./upload.mjs").Answer} answer to put in the stores that Python draws */
function publish(answer) {
  if (answer === publishedAnswer) return;
  publishedAnswer = answer;
  for (const name of /** @type {const} */ (["form", "results"])) {
    // Drawing the same form again would close a menu that the user has just opened.
    const data = answer?.[name] ?? null;
    if (published[name] === (published[name] = JSON.stringify(data))) continue;
    if (name === "results") state = "drawing";
    dashStarted.then(() => dash_clientside.set_props(`data-${name}`, { data }));
  }
}

/** @param {{rates: number[], tau: number, unit: string, names: ?{z: string, x: string}}} fit */
function openFitInExplore({ rates, tau, unit, names }) {
  dismiss(TOPIC);
  try {
    if (getState().lesson) closeLesson();
    openOutsideCircuit({ model: "C", tau, rates, start: "stationary", unit, story: "", names });
  } catch (error) {
    notify(`${messageOf(error)} Remove the pins or constraints first.`, TOPIC);
  }
}

/** @returns {() => void} the drawing function */
export function mountData() {
  const picker = /** @type {HTMLInputElement} */ (byId("data-file"));
  byId("data-choose").addEventListener("click", () => picker.click());
  picker.addEventListener("change", () => {
    if (picker.files?.length) openTables([...picker.files]);
    // Otherwise choosing the same file again would be no change.
    picker.value = "";
  });
  byId("data-example").addEventListener("click", () => {
    const mayReplace = () => confirm("Replace the results for your table by the example?");
    if (singleFile) showDrawnExample();
    else if (shownTable() !== own || !hasResult() || mayReplace()) openExample(shownTable());
  });
  byId("data-stop").addEventListener("click", () => {
    // If Python could not draw the last answer, this is the way out.
    if (state === "drawing") [state, published.results] = ["waiting", ""];
    giveUp(shownTable(), "Stopped.");
  });
  byId("data-outcome").addEventListener("click", ({ target }) => {
    const circuit = target instanceof HTMLElement && target.dataset.circuit;
    if (circuit) openFitInExplore(JSON.parse(circuit));
  });
  window.addEventListener("beforeunload", (event) => hasResult() && event.preventDefault());
  byId("data").dataset.state = state;
  let openedForScene = -1;

  return () => {
    const [table, { sceneCount }] = [shownTable(), getState()];
    if (singleFile) {
      if (table === ofLessons) showDrawnExample();
      return;
    }
    // After a failure, each new step tries again.
    if (table === ofLessons && !table.answer && !table.job && openedForScene !== sceneCount) {
      openedForScene = sceneCount;
      openExample(table);
    }
    publish(table.answer);
    const isStuck = table === ofLessons && table.trouble && !table.answer;
    drawWork(isStuck ? { ...table, trouble: `${table.trouble} ${RETRY}` } : table, state);
  };
}
