// Runs scripts that the page fetches after it has started.

/** @returns {Promise<unknown>} settled once all that stands after the main script is there */
export function restOfDocument() {
  return new Promise((resolve) => {
    if (document.readyState === "loading") document.addEventListener("DOMContentLoaded", resolve);
    else resolve(null);
  });
}

/**
 * Scripts that are given at once download side by side, and run in the order of the calls.
 * @param {HTMLScriptElement} script with an address, and not yet in the document
 * @returns {Promise<void>} settled once it has run; it rejects if it did not arrive
 */
export function runScript(script) {
  return new Promise((resolve, reject) => {
    script.async = false;
    script.onload = () => resolve();
    script.onerror = () => {
      script.remove();
      reject(new Error(`${script.src} did not arrive.`));
    };
    document.body.append(script);
  });
}

/**
 * @param {Element} tag
 * @returns {HTMLScriptElement} a copy, which runs when it is put in the document
 */
export function copyOfScript(tag) {
  const script = document.createElement("script");
  for (const { name, value } of tag.attributes) script.setAttribute(name, value);
  script.textContent = tag.textContent;
  return script;
}
