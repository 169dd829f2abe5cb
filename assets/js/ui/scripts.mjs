// Runs scripts that the page fetches after it has started.

/**
 * @param {Element} tag a script element, which is copied into the document
 * @returns {Promise<void>} settled once it has run; it rejects if it did not arrive
 */
export function runScript(tag) {
  return new Promise((resolve, reject) => {
    const script = document.createElement("script");
    for (const { name, value } of tag.attributes) script.setAttribute(name, value);
    script.textContent = tag.textContent;
    script.onload = () => resolve();
    script.onerror = () => {
      script.remove();
      reject(new Error(`${script.src} did not arrive.`));
    };
    document.body.append(script);
    if (!script.src) resolve();
  });
}
