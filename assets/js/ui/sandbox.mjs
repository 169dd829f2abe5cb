// A sandboxed frame drops downloads, new tabs and printing without a word. This supplies the word.
import { addressWithoutPassword, hasAddress, singleFile } from "../config.mjs";
import { inform, notify } from "./notices.mjs";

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
  // The frame that `infodyn.show` makes allows them all.
  if (window.top === window || singleFile?.isInNotebook) return null;
  const frame = /** @type {?HTMLIFrameElement} */ (window.frameElement);
  if (!frame?.hasAttribute("sandbox")) return isSandboxed() ? "may forbid" : null;
  return frame.sandbox.contains(permission) ? null : "forbids";
}

/**
 * Call it along with an action that needs this permission.
 * @param {keyof typeof ACTIONS} permission
 * @param {string} [address] where the action will work
 */
export function warnIfSandboxed(
  permission,
  address = hasAddress ? addressWithoutPassword(location.href).href : "",
) {
  const verb = restriction(permission);
  if (!verb) return;
  const remedy = address
    ? `Copy this address into a new tab: ${address}`
    : `Ask its author to add ${permission} to the frame’s sandbox.`;
  const cause = `The site around this frame ${verb} ${ACTIONS[permission]}.`;
  if (verb === "forbids") notify(`${cause} ${remedy}`, "sandbox");
  else {
    inform(`${cause} If nothing happened, ${remedy[0].toLowerCase()}${remedy.slice(1)}`, "sandbox");
  }
}

document.addEventListener("click", ({ target }) => {
  const link = target instanceof Element && target.closest("#page a[target=_blank]");
  if (link instanceof HTMLAnchorElement) warnIfSandboxed("allow-popups", link.href);
});
