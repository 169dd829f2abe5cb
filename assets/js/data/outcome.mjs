// The headline of the Data view: what is under way or what was found, and what can be done next.
import { singleFile } from "../config.mjs";
import { serverIsBusy } from "../state/server.mjs";
import { byId, html, setText } from "../ui/dom.mjs";
import { fitCircuit, readTable, stop } from "./session.mjs";
import { downloadReport, downloadResults, openFitInExplore } from "./take-away.mjs";

/** @typedef {import("./session.mjs").Session} Session */

/**
 * @param {Session} session
 * @returns {string[]} a headline and a sentence
 */
function describe({ files, work, preview, result, trouble }) {
  if (work !== "idle") {
    const wait = serverIsBusy() ? "The server is busy; waiting for a turn." : "";
    if (work === "reading") return ["Reading the table…", wait];
    return ["Fitting the rates and checking the model…", wait || "This takes some seconds."];
  }
  if (trouble) return [preview ? "That did not work" : "The table could not be read", trouble];
  if (result) return [result.presentation.headline, result.presentation.verdict];
  if (preview?.problem)
    return [
      preview.answers?.length ? "Which is right?" : "Check how the table is read",
      preview.problem,
    ];
  if (preview) return ["Is the table read rightly?", preview.size ?? ""];
  return files.length ? ["Stopped", ""] : ["How far from optimal is my circuit?", ""];
}

/**
 * @param {() => Session} getSession
 * @returns {() => void} the drawing function
 */
export function mountOutcome(getSession) {
  /** @type {Record<string, (session: Session) => unknown>} */
  const commands = {
    stop,
    fit: (session) => (session.preview ? fitCircuit : readTable)(session),
    open: openFitInExplore,
    report: downloadReport,
    csv: downloadResults,
  };
  for (const [name, command] of Object.entries(commands)) {
    byId(`data-${name}`).addEventListener("click", () => command(getSession()));
  }
  /** @type {unknown[]} */
  let shown = [];

  return () => {
    const session = getSession();
    const { files, work, preview, result, trouble } = session;
    const [headline, sentence] = describe(session);
    setText(byId("data-headline"), headline);
    setText(byId("data-verdict"), sentence);
    const isIdle = work === "idle";
    const isDoubtful =
      isIdle && Boolean(trouble || preview?.problem || result?.presentation.is_rough);
    byId("data-outcome").classList.toggle("doubtful", isDoubtful);
    byId("data").dataset.state = isIdle ? (result ? "done" : "waiting") : work;

    setText(byId("data-fit"), preview ? "Fit the circuit" : "Read it again");

    const focused = document.activeElement;
    const offered = {
      progress: !isIdle,
      stop: !isIdle,
      fit: !singleFile && isIdle && files.length > 0 && !result && !preview?.problem,
      open: Boolean(result),
      report: Boolean(result),
      csv: Boolean(result),
      promises: isIdle && !files.length && !trouble,
    };
    for (const [name, isOffered] of Object.entries(offered))
      byId(`data-${name}`).hidden = !isOffered;
    // The keyboard goes on from a button that has just gone to the one that takes its place.
    if (focused instanceof HTMLElement && focused.hidden) {
      /** @type {?HTMLElement} */ (
        byId("data-outcome").querySelector("button:not([hidden])")
      )?.focus();
    }
    if (shown[0] !== preview || shown[1] !== result) {
      const warnings = result?.presentation.warnings ?? preview?.warnings ?? [];
      byId("data-warnings").replaceChildren(...warnings.map((text) => html("li", {}, text)));
      drawAnswers(session);
    }
    shown = [preview, result];
  };
}

/** @param {Session} session whose question gets a button for each answer */
function drawAnswers(session) {
  const hadFocus = byId("data-answers").contains(document.activeElement);
  const buttons = (session.preview?.answers ?? []).map(({ label, changes }) => {
    const button = html("button", { type: "button", class: "button" }, label);
    button.addEventListener("click", () => readTable(session, changes));
    return button;
  });
  byId("data-answers").replaceChildren(...buttons);
  if (hadFocus) (buttons[0] ?? byId("data-fit")).focus();
}
