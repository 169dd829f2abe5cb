// The Hand in dialog: it shows the student's sheet, and prints or downloads it.
import { download } from "../export/download.mjs";
import { byId, html } from "../ui/dom.mjs";
import { warnIfSandboxed } from "../ui/sandbox.mjs";
import { areUnsaved, saveStudentName, studentName } from "./answers.mjs";
import { begunLessons, createSheet } from "./sheet.mjs";

/** @returns {string} the sheet as an HTML file that needs nothing else */
function sheetFile() {
  const sheet = createSheet();
  const head = html(
    "head",
    {},
    html("meta", { charset: "utf-8" }),
    html("meta", { name: "viewport", content: "width=device-width, initial-scale=1" }),
    html("title", {}, sheet.firstElementChild?.textContent ?? ""),
    html("style", {}, byId("style-sheet").textContent ?? ""),
  );
  return `<!DOCTYPE html>\n${html("html", { lang: "en" }, head, html("body", {}, sheet)).outerHTML}\n`;
}

/** Download the sheet under the student's name, so that a teacher can tell the files apart. */
function downloadSheet() {
  const words = studentName().match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];
  download(`${["infodyn-answers", ...words].join("-")}.html`, sheetFile(), "text/html");
}

/** Bind the buttons that open the dialog, and those in it. */
export function bindHandIn() {
  const dialog = /** @type {HTMLDialogElement} */ (byId("hand-in-dialog"));
  const name = /** @type {HTMLInputElement} */ (byId("hand-in-name"));
  // A dialog does not break across printed pages, so a copy outside it is printed.
  const printed = document.body.appendChild(html("div", { id: "printed-sheet" }));

  const draw = () => {
    const [sheet, isEmpty] = [createSheet(), !begunLessons().length];
    byId("hand-in-sheet").replaceChildren(sheet);
    printed.replaceChildren(sheet.cloneNode(true));
    byId("hand-in-unsaved").hidden = !areUnsaved();
    for (const id of ["hand-in-print", "hand-in-download"]) {
      byId(id).toggleAttribute("disabled", isEmpty);
    }
  };
  for (const id of ["hand-in", "lesson-hand-in"]) {
    byId(id).addEventListener("click", () => {
      name.value = studentName();
      draw();
      document.body.classList.add("handing-in");
      dialog.showModal();
    });
  }
  dialog.addEventListener("close", () => {
    document.body.classList.remove("handing-in");
    printed.replaceChildren();
  });
  name.addEventListener("input", () => {
    saveStudentName(name.value);
    draw();
  });
  byId("hand-in-close").addEventListener("click", () => dialog.close());
  byId("hand-in-print").addEventListener("click", () => {
    warnIfSandboxed("allow-modals");
    window.print();
  });
  byId("hand-in-download").addEventListener("click", downloadSheet);
}
