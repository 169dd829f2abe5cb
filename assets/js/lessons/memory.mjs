// What this tab remembers over a reload: the last prediction, and the challenges that were met.
const KEY = "infodyn-lessons";

/** @returns {object} what was kept, if the browser allows storage */
function stored() {
  try {
    return JSON.parse(sessionStorage.getItem(KEY));
  } catch {
    return null;
  }
}

/** @type {{answer: ?{place: string, choice: number}, met: string[]}} */
export const memory = { answer: null, met: [], ...stored() };

/** @param {Partial<typeof memory>} changes */
export function remember(changes) {
  Object.assign(memory, changes);
  try {
    sessionStorage.setItem(KEY, JSON.stringify(memory));
  } catch {
    // An embedded page may have no storage; then a reload just asks again.
  }
}
