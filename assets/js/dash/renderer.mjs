// Starts Dash's renderer. Its scripts wait in a template of the index, so that the page comes first.
import { singleFile } from "../config.mjs";
import { subscribe } from "../state/store.mjs";
import { byId } from "../ui/dom.mjs";
import { dismiss, inform, noticeButton } from "../ui/notices.mjs";
import { hasPlotly } from "../ui/plotly.mjs";
import { copyOfScript, restOfDocument, runScript } from "../ui/scripts.mjs";
import { askToReload, showError } from "./callback-errors.mjs";
import { publishSettings, publishSoon } from "./circuit-stores.mjs";
import { dashStarted, openShownSlots } from "./components.mjs";
import { followGraphsIn } from "./graph-look.mjs";
import { setChoice, showChoices } from "./linked-choices.mjs";
import { openLinksInPlace } from "./links.mjs";
import { markStaleOutputs } from "./requests.mjs";
import { setCircuit } from "./set-circuit.mjs";
import { setSlotStatus, slots } from "./slots.mjs";

const PATIENCE_MS = 30_000;
const NOT_STARTED =
  "The parts of the page that are written in Python did not load. The rest works, and the " +
  "address keeps your circuit.";
const CUT_OFF =
  "This needs the server, which cannot be reached from a frame whose sandbox lacks " +
  "allow-same-origin.";
const BLOCKED =
  "A figure needs something that the page’s security policy forbids. The program can allow it:";

/** Run the scripts in their order. As in any Dash app, one that the program added may fail. */
async function runDashScripts() {
  const { content } = /** @type {HTMLTemplateElement} */ (byId("dash-scripts"));
  const scripts = [...content.querySelectorAll("script")]
    .map(copyOfScript)
    // With `eager_loading`, Dash lists plotly.js too.
    .filter(({ src }) => !(src.includes("-suites/plotly/") && hasPlotly()));
  const giveUp = (/** @type {Error} */ error) => {
    // The later ones would only throw. In another document they never run.
    for (const script of scripts) content.ownerDocument.adoptNode(script);
    throw error;
  };
  /** @type {Array<Promise<void>>} */
  const running = [];
  for (const script of scripts) {
    if (script.src) {
      running.push(
        runScript(script).catch(script.src.includes("-suites/dash/") ? giveUp : console.warn),
      );
    } else {
      await Promise.all(running);
      document.body.append(script);
    }
  }
}

/**
 * Dash tells nobody if it cannot fetch its layout. Where a browser does not either, time does.
 * @returns {Promise<never>} rejected once that seems to have happened
 */
function failure() {
  return new Promise((_, reject) => {
    const fail = () => reject(new Error("Dash did not get its layout."));
    setTimeout(fail, PATIENCE_MS);
    const observer = new PerformanceObserver((entries) => {
      for (const { name, responseStatus = 200 } of entries
        .getEntries()
        .map((one) => one.toJSON())) {
        if (/_dash-(layout|dependencies)$/.test(name) && responseStatus !== 200) fail();
      }
    });
    observer.observe({ type: "resource", buffered: true });
    dashStarted.then(() => observer.disconnect());
  });
}

/** @param {SecurityPolicyViolationEvent} event of which Plotly would give another cause, or none */
function tellBlockedFigure({ sourceFile, effectiveDirective, blockedURI }) {
  if (!sourceFile.includes("/plotly.")) return;
  const source = { eval: "'unsafe-eval'", blob: "blob:" }[blockedURI] ?? blockedURI;
  inform(`${BLOCKED} create_app(allow={"${effectiveDirective}": ["${source}"]})`, "policy");
}

/** @param {Event} event of any element. Dash loads a component's script on first use, and only once. */
function tellMissingScript({ target }) {
  if (target instanceof HTMLScriptElement && /-suites\/.*\/async-/.test(target.src)) {
    askToReload("A figure or a control did not load.");
  }
}

/** @param {HTMLElement} container whose sliders get the name of their group, as Dash gives none */
function nameSlidersIn(container) {
  new MutationObserver(() => {
    const parts = '.dash-slider-container :is([role="slider"], input):not([aria-label])';
    for (const part of container.querySelectorAll(parts)) {
      const name = part.closest('[role="group"][aria-label]')?.getAttribute("aria-label");
      if (name) part.setAttribute("aria-label", name);
    }
  }).observe(container, { childList: true, subtree: true });
}

/** Join the page to Dash, which has just drawn its layout. */
function connect() {
  dismiss("dash");
  setSlotStatus("");
  const follow = () => {
    openShownSlots();
    showChoices();
    publishSettings();
    publishSoon();
    markStaleOutputs();
  };
  subscribe(follow);
  follow();
}

/**
 * @param {object} ofViews the functions that the views' own clientside callbacks name
 * @returns {Promise<void>} settled once Dash runs, or the page has said that it does not
 */
export async function startDash(ofViews) {
  if (singleFile) return;
  if (window.origin === "null") {
    setSlotStatus(CUT_OFF);
    return;
  }
  // With all scripts in its cache, a browser gets here before it has read the template.
  await restOfDocument();
  Object.assign(window, { dash_clientside: { ...window.dash_clientside } });
  dash_clientside.infodyn = { setChoice, setCircuit, showError, ...ofViews };
  // Plotly's own button would send the figure to another host.
  if (hasPlotly()) Plotly.setPlotConfig({ showSendToCloud: false, displaylogo: false });
  document.addEventListener("error", tellMissingScript, { capture: true });
  document.addEventListener("securitypolicyviolation", tellBlockedFigure);
  for (const container of [byId("react-entry-point"), ...slots.map(({ element }) => element)]) {
    followGraphsIn(container);
    openLinksInPlace(container);
    nameSlidersIn(container);
  }
  // Also if it starts after the page has given up on it.
  dashStarted.then(connect);
  try {
    await Promise.race([runDashScripts().then(() => dashStarted), failure()]);
  } catch (error) {
    console.warn(error);
    setSlotStatus("This part did not load.");
    inform(
      NOT_STARTED,
      "dash",
      noticeButton("Reload", () => location.reload()),
    );
  }
}
