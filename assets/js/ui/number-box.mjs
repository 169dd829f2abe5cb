// A box that shows a number rounded, and in full while it is being edited.
import { messageOf } from "../format/faults.mjs";
import { typeable } from "../format/numbers.mjs";
import { parseNumber, parseWholeNumber } from "../state/fields.mjs";
import { dismiss, notify } from "./notices.mjs";
import { selectOnFocus } from "./select-on-focus.mjs";

// A click on a button takes the focus from a box first. If the box then refuses its text, the
// button would act on the old value, which the user has just tried to replace.
let isJustRefused = false;
for (const type of ["pointerdown", "keydown"]) {
  document.addEventListener(type, () => (isJustRefused = false), true);
}
document.addEventListener(
  "click",
  (event) => {
    if (isJustRefused && event.detail && event.target.closest("button")) event.stopPropagation();
  },
  true,
);

/**
 * @param {HTMLInputElement} box
 * @param {{field: string, onChange: (value: number) => void, range?: number[], whole?: boolean,
 *   parse?: (field: string, text: string, range: number[]) => number}} options `parse` need not use `range`
 * @returns {(value: ?number) => void} a function that shows a value, or that there is none
 */
export function bindNumberBox(box, { field, range, onChange, whole = false, parse }) {
  let [value, typing] = [null, false];

  const display = () => {
    box.toggleAttribute("data-committed", !typing);
    if (typing) return;
    const format = whole || document.activeElement === box ? String : typeable;
    const text = value === null ? "" : format(value);
    if (box.value !== text) box.value = text;
  };
  const commit = () => {
    if (!typing) return;
    typing = false;
    try {
      value = (parse ?? (whole ? parseWholeNumber : parseNumber))(field, box.value, range);
      dismiss("entry");
      onChange(value);
    } catch (error) {
      notify(`${messageOf(error)} It is left as it was.`, "entry");
      isJustRefused = true;
    }
  };

  box.addEventListener("input", () => {
    typing = true;
    display();
  });
  box.addEventListener("focus", display);
  selectOnFocus(box);
  box.addEventListener("blur", () => {
    commit();
    display();
  });
  box.addEventListener("keydown", ({ key }) => {
    if (key === "Enter") commit();
    if (key === "Escape") typing = false;
    display();
  });
  return (next) => {
    value = next;
    display();
  };
}
