// The choice of the unit of time.
import { messageOf } from "../format/faults.mjs";
import { refresh } from "../state/store.mjs";
import { setUnit } from "../state/unit-change.mjs";
import { byId } from "../ui/dom.mjs";
import { dismiss, notify } from "../ui/notices.mjs";

/** @returns {(state: import("../state/store.mjs").State) => void} the drawing function */
export function mountUnit() {
  const menu = /** @type {HTMLSelectElement} */ (byId("unit"));
  menu.addEventListener("change", () => {
    try {
      setUnit(menu.value);
      dismiss("unit");
    } catch (error) {
      notify(`${messageOf(error)} The unit is left as it was.`, "unit");
      refresh();
    }
  });
  return ({ unit, lesson }) => {
    // A conversion changes the numbers that a lesson's text and goals speak of.
    menu.hidden = Boolean(lesson);
    if (menu.value !== unit) menu.value = unit;
    menu.dataset.value = unit;
  };
}
