// Joins the upload to the Data view, which is written in Python: infodyn/dashboard/data.
import { config, singleFile } from "../config.mjs";
import { hasFailed } from "../dash/callback-errors.mjs";
import { dashStarted } from "../dash/components.mjs";
import { messageOf } from "../format/faults.mjs";
import { closeLesson, isLessonShown } from "../lessons/course.mjs";
import { openOutsideCircuit } from "../state/outside-circuit.mjs";
import { getState, refresh, update } from "../state/store.mjs";
import { byId } from "../ui/dom.mjs";
import { dismiss, notify } from "../ui/notices.mjs";
import { drawPanels, drawWork } from "./frame.mjs";
import { showDrawnExample } from "./single-file.mjs";
import {
  fileNames,
  giveUp,
  noTable,
  openExample,
  openFiles,
  rank,
  refuse,
  send,
  swap,
} from "./upload.mjs";

const TOPIC = "data";
const RETRY = "Restart the step to try again.";
const CLICK_DELAY_MS = 400;

// A lesson shows the example, and leaves the user's own table as it is.
const [own, ofLessons] = [noTable(), noTable()];
/** @type {Record<string, string>} what each store was last given */
const published = { form: "null", results: "null" };
/** @type {unknown[]} what those were made from */
let publishedFrom = [];
let state = "waiting";
// Leaving a box starts a job, whose bar must not take the place of a button that is being clicked.
let isButtonPressed = false;

/** @returns {import("./upload.mjs").Table} the one on screen */
function shownTable() {
  return isLessonShown(getState()) ? ofLessons : own;
}

/** @returns {boolean} whether the user has a result that would be lost */
function hasResult() {
  return [own.shown, own.aside].some((reading) => rank(reading) && !reading?.isExample);
}

/** @param {File[]} files that were chosen or dropped */
export function openTables(files) {
  if (getState().lesson) closeLesson();
  update({ view: "data" });
  if (singleFile) notify(config.needsPython, TOPIC);
  else if (files.length <= 2) openFiles(own, files);
  else refuse(own, "Give one table, or one for each of the two channels, or pack them in a zip.");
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

/** @param {import("./upload.mjs").Table} table whose answer goes to the stores that Python draws */
function publish(table) {
  const answer = table.shown?.answer;
  const resets = `${table === own} ${table.resets}`;
  if (answer === publishedFrom[0] && resets === publishedFrom[1]) return;
  publishedFrom = [answer, resets];
  const stores = { form: answer && { ...answer.form, resets }, results: answer?.results };
  for (const [name, data = null] of Object.entries(stores)) {
    // Drawing the same form again would close a menu that the user has just opened.
    if (published[name] === (published[name] = JSON.stringify(data))) continue;
    if (name === "results") state = "drawing";
    dashStarted.then(() => dash_clientside.set_props(`data-${name}`, { data }));
  }
}

/**
 * @param {import("./upload.mjs").Table} table
 * @returns {string} the label of the button that shows what is set aside, or ""
 */
function swapLabel({ shown, aside }) {
  if (!aside) return "";
  const other = aside.files === shown?.files ? "" : fileNames(aside.files);
  if (!rank(aside)) return other ? `Open ${other} anyway` : "Make this change anyway";
  return `Back to the ${rank(aside) > 1 ? "fit" : "result"}${other ? ` of ${other}` : " before"}`;
}

/** @param {import("./upload.mjs").Table} table */
function drawTable(table) {
  const { shown, job, progress, trouble } = table;
  const isStuck = table === ofLessons && trouble && !shown;
  const work = {
    name: fileNames(shown?.files ?? []),
    isExample: Boolean(shown?.isExample),
    job,
    progress,
    trouble: isStuck ? `${trouble} ${RETRY}` : trouble,
    swapLabel: swapLabel(table),
  };
  // The page says by itself that the server is away, and draws the answer once it is back.
  drawWork(work, state === "drawing" && hasFailed("data-headline") ? "undrawn" : state);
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
    if (shownTable().job) giveUp(shownTable(), "Stopped.");
    // An answer that has arrived stays, and is drawn whenever Python gets to it.
    if (state === "drawing") state = "undrawn";
    refresh();
  });
  byId("data-swap").addEventListener("click", () => swap(shownTable()));
  byId("slot-data-actions").addEventListener("pointerdown", () => (isButtonPressed = true));
  for (const type of ["click", "pointercancel", "pointerup"]) {
    const release = () => {
      isButtonPressed = false;
      refresh();
    };
    // On a touch screen the click comes a moment after the finger has left.
    const delay = type === "pointerup" ? CLICK_DELAY_MS : 0;
    window.addEventListener(type, () => isButtonPressed && setTimeout(release, delay));
  }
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
    if (table === ofLessons && !table.shown && !table.job && openedForScene !== sceneCount) {
      openedForScene = sceneCount;
      openExample(table);
    }
    if (isButtonPressed) return;
    publish(table);
    drawTable(table);
  };
}
