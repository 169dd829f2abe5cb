// Shows the frame of the page before its modules have arrived. It shows only what they will leave
// where it is, so a link that rearranges the page gets less of the frame. ES5, like startup.js.
(function () {
  var page = /** @type {HTMLElement} */ (document.getElementById("page"));

  /**
   * @param {string} pattern
   * @returns {boolean} whether the link has it, in any case
   */
  function linkHas(pattern) {
    return RegExp(pattern, "i").test(location.search + location.hash);
  }

  /** @returns {boolean} whether help/welcome.mjs will leave its strip out */
  function wasWelcomed() {
    try {
      return localStorage.getItem("infodyn-welcomed") === "true";
    } catch (error) {
      return false;
    }
  }

  /** @param {string} id of an element that the markup hides */
  function show(id) {
    /** @type {HTMLElement} */ (document.getElementById(id)).hidden = false;
  }

  // Browsers refuse Dash's requests while the address holds a password. They remember it.
  if (/^https?:\/\/[^/]*@/.test(document.baseURI)) {
    location.replace(location.origin + location.pathname + location.search + location.hash);
  }
  ["light", "dark"].forEach(function (theme) {
    if (linkHas("theme=" + theme)) document.documentElement.setAttribute("data-theme", theme);
  });
  if (linkHas("embed|present")) return;
  page.classList.add("shows-masthead");
  if (linkHas("view|panels|lesson|story")) return;
  page.classList.add("shows-cards", "live");
  show("view-explore");
  page.querySelectorAll("#tabs a")[0].setAttribute("aria-current", "page");
  if (!wasWelcomed()) show("welcome");
})();
