// The Share dialog: the link, its QR code, and the code that embeds the chosen panels.
import { hasAddress, singleFile } from "../config.mjs";
import { copyText } from "../export/clipboard.mjs";
import { addressForOthers } from "../state/address.mjs";
import { writeLink } from "../state/link.mjs";
import { post } from "../state/server.mjs";
import { DEFAULTS, getState } from "../state/store.mjs";
import { byId, html, setText } from "../ui/dom.mjs";
import { selectOnFocus } from "../ui/select-on-focus.mjs";
import { shownPanels } from "./panels.mjs";

const THIS_COMPUTER = /^((.+\.)?localhost|127\.\d+\.\d+\.\d+|\[::1?\]|0\.0\.0\.0)$/;

/**
 * The theme and presenter mode suit this screen, so they do not travel.
 * @param {Partial<import("../state/store.mjs").State>} changes
 * @returns {string} the address of the present state with those changes
 */
function address(changes) {
  const state = { ...getState(), theme: DEFAULTS.theme, present: false, ...changes };
  return addressForOthers(writeLink(state));
}

/** @param {string} link */
async function showQrCode(link) {
  const place = byId("share-qr");
  place.replaceChildren();
  const content = await post("_share/qr", link).then(
    ({ image }) => html("img", { src: image, alt: "The link as a QR code" }),
    (error) => html("p", { class: "hint" }, `No QR code: ${error.message}`),
  );
  if (byId("share-link").value === link) place.replaceChildren(content);
}

/**
 * Fill the dialog from the present state, and show it.
 * @param {?string} unanswered the link of the open step, if the state gives its answer away
 */
function open(unanswered) {
  // Help is not for embedding; its circuit is.
  const view = getState().view === "help" ? DEFAULTS.view : getState().view;
  const hidesAnswer = unanswered && !byId("share-answer").checked;
  const frame = html("iframe", {
    src: hidesAnswer
      ? addressForOthers(`${unanswered}&embed=1`)
      : address({ embed: true, view, panels: shownPanels({ ...getState(), view }) }),
    title: "infodyn",
    width: "100%",
    height: 720,
  });
  byId("share-link").value = hidesAnswer ? addressForOthers(unanswered) : address({});
  byId("share-spoiler").hidden = !unanswered;
  byId("share-embed").value = frame.outerHTML;
  byId("share-local").hidden = !THIS_COMPUTER.test(location.hostname);
  byId("share-no-site").hidden = location.protocol.startsWith("http");
  byId("share-embed").closest(".copyable").hidden = !hasAddress;
  setText(byId("share-status"), "");
  if (!byId("share-dialog").open) byId("share-dialog").showModal();
  if (!singleFile) showQrCode(byId("share-link").value);
}

/**
 * Bind the Share button and its dialog.
 * @param {(state: import("../state/store.mjs").State) => ?string} unansweredLink
 */
export function bindShare(unansweredLink) {
  const fill = () => open(unansweredLink(getState()));
  byId("share-open").addEventListener("click", () => {
    byId("share-answer").checked = true;
    fill();
  });
  byId("share-answer").addEventListener("change", fill);
  byId("share-close").addEventListener("click", () => byId("share-dialog").close());
  for (const id of ["share-link", "share-embed"]) {
    selectOnFocus(byId(id));
    byId(`${id}-copy`).addEventListener("click", async () => {
      const copied = await copyText(byId(id).value);
      setText(
        byId("share-status"),
        copied ? "Copied." : "The browser refused. Select the text and copy it.",
      );
    });
  }
}
