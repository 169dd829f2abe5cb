// A menu is a <details class="menu">. This closes it as menus do.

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
  document.addEventListener("keydown", ({ key }) => key === "Escape" && openMenus().forEach(close));
}
