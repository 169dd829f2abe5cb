// Selects a box's text when the box is entered, so that typing replaces it.

/**
 * A second click places the caret, and a drag selects what it passes over.
 * @param {HTMLInputElement} box
 */
export function selectOnFocus(box) {
  let entering = false;
  box.addEventListener("focus", () => box.select());
  box.addEventListener("mousedown", () => (entering = document.activeElement !== box));
  // In Safari the click that gave the focus goes on to place the caret.
  box.addEventListener("mouseup", (event) => {
    if (!entering) return;
    entering = false;
    event.preventDefault();
    if (box.selectionStart === box.selectionEnd) box.select();
  });
}
