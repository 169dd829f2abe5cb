// The dialog that opens a pasted link. A link to another copy of the page opens here too.
import { linkIn } from "../state/address.mjs";
import { byId, setText } from "../ui/dom.mjs";
import { openLink } from "./address-bar.mjs";

const NO_LINK = "This holds no link to infodyn. One has a part like “?model=C&tau=1”.";

/** Bind the command of the File menu, and its dialog. */
export function bindOpenLink() {
  const dialog = /** @type {HTMLDialogElement} */ (byId("open-link-dialog"));
  const box = /** @type {HTMLInputElement} */ (byId("open-link-text"));
  const open = () => {
    const link = linkIn(box.value.trim());
    setText(byId("open-link-status"), link ? "" : NO_LINK);
    if (!link) return;
    dialog.close();
    openLink(link);
  };
  byId("open-link").addEventListener("click", () => {
    box.value = "";
    setText(byId("open-link-status"), "");
    dialog.showModal();
    box.focus();
  });
  byId("open-link-close").addEventListener("click", () => dialog.close());
  // A form would be simpler, but a sandboxed frame may forbid forms.
  byId("open-link-confirm").addEventListener("click", open);
  box.addEventListener("keydown", (event) => {
    if (event.key !== "Enter") return;
    // Otherwise the key would also press the button that gets the focus back.
    event.preventDefault();
    open();
  });
}
