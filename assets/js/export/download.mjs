// Handing a file to the browser.
import { html } from "../ui/dom.mjs";
import { warnIfSandboxed } from "../ui/sandbox.mjs";

// Safari reads the address well after the click.
const KEEP_MS = 60_000;

/**
 * @param {string} name
 * @param {Blob | string} content
 * @param {string} type
 */
export function download(name, content, type) {
  const href = URL.createObjectURL(new Blob([content], { type }));
  html("a", { href, download: name }).click();
  warnIfSandboxed("allow-downloads");
  setTimeout(() => URL.revokeObjectURL(href), KEEP_MS);
}
