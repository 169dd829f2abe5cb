// The File menu, and files that are dropped on the page.
import { config, singleFile } from "./config.mjs";
import { openTables } from "./data/view.mjs";
import { designedCircuit } from "./design/problem.mjs";
import { downloadCircuit, readCircuit } from "./export/circuit-files.mjs";
import { copyText } from "./export/clipboard.mjs";
import { download } from "./export/download.mjs";
import { circuitScript, searchScript } from "./export/python.mjs";
import { downloadSingleFile } from "./export/single-file.mjs";
import { messageOf } from "./format/faults.mjs";
import { quoted } from "./state/fields.mjs";
import { knownOptimum } from "./state/optima.mjs";
import { openOutsideCircuit } from "./state/outside-circuit.mjs";
import { getState } from "./state/store.mjs";
import { NO_UNIT } from "./state/units.mjs";
import { byId } from "./ui/dom.mjs";
import { acknowledge, dismiss, notify } from "./ui/notices.mjs";

const TOPIC = "file";
// In bytes. A circuit file has under a tenth of this.
const LONGEST_CIRCUIT = 4000;
const TABLE_NAME = /\.(csv|tsv|gz|zip|xlsx?|ods|mat|dat)$/i;
const OPEN_FIRST = "Open the fitted circuit in Explore first.";
let latestFile = null;

/**
 * @returns {{circuit?: import("./state/store.mjs").Circuit, problem?: object, unit: string}}
 *   what the view is about: a circuit unless it is still sought, and the problem if only a search reproduces it
 */
function onScreen() {
  const state = getState();
  const designed = designedCircuit(state);
  const { model, tau, unit } = state;
  if (designed) {
    const circuit = designed.optimum && { ...designed.optimum, ceiling: state.ceiling };
    return { circuit, problem: designed.problem, unit };
  }
  if (config.liveViews.includes(state.view)) return { circuit: state, unit };
  const circuit = knownOptimum(model, tau);
  return { ...(circuit ? { circuit } : { problem: { model, tau } }), unit: NO_UNIT };
}

/** @param {"circuit" | "sbml"} kind */
async function save(kind) {
  dismiss(TOPIC);
  try {
    const { circuit, unit } = onScreen();
    if (getState().view === "data") throw new Error(OPEN_FIRST);
    if (!circuit) throw new Error("This view has no best circuit yet.");
    await downloadCircuit(circuit, unit, kind);
  } catch (error) {
    notify(`Nothing was saved. ${messageOf(error)}`, TOPIC);
  }
}

/** @param {File} file */
async function load(file) {
  const { maxBytes, tooLarge } = byId("circuit-file").dataset;
  latestFile = file;
  try {
    if (file.size > Number(maxBytes)) throw new Error(tooLarge);
    const circuit = await readCircuit(file);
    if (file !== latestFile) return;
    if (getState().lesson && circuit.unit !== NO_UNIT) {
      throw new Error("It has a unit of time, and a lesson has none. Close the lesson first.");
    }
    openOutsideCircuit(circuit);
    acknowledge(`Loaded ${quoted(file.name)}.`, TOPIC);
  } catch (error) {
    notify(`${quoted(file.name)} was not loaded. ${messageOf(error)}`, TOPIC);
  }
}

/** Copy the script, or download it where the browser forbids copying. */
async function copyPython() {
  if (getState().view === "data") {
    notify(`Nothing was copied. ${OPEN_FIRST}`, TOPIC);
    return;
  }
  const { circuit, problem, unit } = onScreen();
  const script = problem ? searchScript(problem, unit) : circuitScript(circuit, unit);
  if (await copyText(script)) {
    acknowledge("Copied as Python.", TOPIC);
    return;
  }
  download("circuit.py", script, "text/x-python");
  notify("The browser does not allow copying, so the lines are saved as circuit.py.", TOPIC);
}

/**
 * @param {File[]} files
 * @returns {boolean} whether they are meant for the Data view, and are no circuit file
 */
function areTables(files) {
  const isMeant = ({ name, size }) =>
    getState().view === "data"
      ? !/\.json$/i.test(name)
      : TABLE_NAME.test(name) || (/\.txt$/i.test(name) && size > LONGEST_CIRCUIT);
  return files.length > 0 && files.every(isMeant);
}

/** Load a dropped file, which the browser would otherwise open in place of the page. */
function bindDrop() {
  const hasFiles = ({ dataTransfer }) => dataTransfer.types.includes("Files");
  document.addEventListener("dragover", (event) => hasFiles(event) && event.preventDefault());
  document.addEventListener("drop", (event) => {
    // A program's own dcc.Upload has taken it.
    if (!hasFiles(event) || event.defaultPrevented) return;
    event.preventDefault();
    const files = [...event.dataTransfer.files];
    if (areTables(files)) openTables(files);
    else if (files.length === 1) load(files[0]);
    else notify("Nothing was loaded. Drop one circuit file at a time.", TOPIC);
  });
}

/** Bring the menu to life. */
export function bindFileMenu() {
  const picker = byId("circuit-file");
  byId("save-circuit").addEventListener("click", () => save("circuit"));
  byId("export-sbml").addEventListener("click", () => save("sbml"));
  byId("copy-python").addEventListener("click", copyPython);
  byId("download-page").addEventListener("click", downloadSingleFile);
  byId("load-circuit").addEventListener("click", () =>
    singleFile ? notify(`Nothing was loaded. ${config.needsPython}`, TOPIC) : picker.click(),
  );
  picker.addEventListener("change", () => {
    if (picker.files.length) load(picker.files[0]);
    // Otherwise choosing the same file again would be no change.
    picker.value = "";
  });
  bindDrop();
}
