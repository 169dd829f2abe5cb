// A sandboxed frame drops downloads, new tabs and printing without a word. This supplies the word.
import { notify } from "./notices.mjs";

const ACTIONS = {
  "allow-downloads": "downloads",
  "allow-modals": "printing",
  "allow-popups": "new tabs",
};

/** @returns {boolean} whether a frame in another site's page has a sandbox */
function isSandboxed() {
  const { domain } = document;
  try {
    // Every sandbox forbids this, whatever else it allows.
    document.domain = domain;
    return false;
  } catch {
    return true;
  }
}

/**
 * @param {keyof typeof ACTIONS} permission
 * @returns {"forbids" | "may forbid" | null} only a frame in our own site shows what it allows
 */
function restriction(permission) {
  if (window.top === window) return null;
  const frame = /** @type {?HTMLIFrameElement} */ (window.frameElement);
  if (!frame?.hasAttribute("sandbox")) return isSandboxed() ? "may forbid" : null;
  return frame.sandbox.contains(permission) ? null : "forbids";
}

/**
 * Call it along with an action that needs this permission.
 * @param {keyof typeof ACTIONS} permission
 * @param {string} [address] where the action will work
 */
export function warnIfSandboxed(permission, address = location.href) {
  const verb = restriction(permission);
  if (!verb) return;
  const remedy = verb === "forbids" ? "Copy" : "If nothing happened, copy";
  notify(
    `The site around this frame ${verb} ${ACTIONS[permission]}. ` +
      `${remedy} this address into a new tab: ${address}`,
    "sandbox",
  );
}

document.addEventListener("click", ({ target }) => {
  const link = target instanceof Element && target.closest("#page a[target=_blank]");
  if (link instanceof HTMLAnchorElement) warnIfSandboxed("allow-popups", link.href);
});
