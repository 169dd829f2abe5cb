// A menu is a <details class="menu">. This closes it as menus do.

// In pixels, between a sheet and the edge of the window.
const EDGE = 6;

/** @param {HTMLElement} sheet that hangs from its button, and is moved sideways into the window */
function keepInWindow(sheet) {
  sheet.style.translate = "";
  const { left, right } = sheet.getBoundingClientRect();
  const shift = Math.max(
    EDGE - left,
    Math.min(document.documentElement.clientWidth - EDGE - right, 0),
  );
  if (shift) sheet.style.translate = `${shift}px`;
}

/** Close open menus on Escape, on a click or the focus elsewhere, and once one of their commands is chosen. */
export function bindMenus() {
  const openMenus = () => [...document.querySelectorAll(".menu[open]")];
  const close = (menu) => {
    if (menu.contains(document.activeElement)) menu.querySelector("summary").focus();
    menu.open = false;
  };
  document.addEventListener("click", ({ target }) => {
    const chosen = target.closest(".menu-sheet > button");
    openMenus()
      .filter((menu) => chosen || !menu.contains(target))
      .forEach(close);
  });
  document.addEventListener("focusin", ({ target }) => {
    // Safari gives a clicked button no focus, and hands it to a container round the menu.
    const isLeft = (menu) => !menu.contains(target) && !target.contains(menu);
    openMenus().filter(isLeft).forEach(close);
  });
  // This event does not bubble.
  document.addEventListener(
    "toggle",
    ({ target }) =>
      target.matches(".menu[open]") && keepInWindow(target.querySelector(".menu-sheet")),
    true,
  );
  document.addEventListener("keydown", ({ key }) => key === "Escape" && openMenus().forEach(close));
}
