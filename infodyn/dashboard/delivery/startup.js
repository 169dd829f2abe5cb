// Says why the page does not start. It stands in the HTML, ahead of every other file, and is
// ES5 so that a browser which can run nothing else still runs this.
(function () {
  var CHECK_EVERY_MS = 250;
  var PATIENCE_MS = 20000;
  var MAIN_SCRIPT = /\/_scripts\/main\./;
  var TELL_THE_HOST = "If this message comes back, pass it on to whoever runs the server.";
  var TOO_OLD = {
    title: "This browser is too old for infodyn",
    advice:
      "It needs Safari 16.4, Firefox 115 or Chrome 111, or a later version. Update this " +
      "browser, or use another. On an iPhone or iPad, update the system.",
  };

  /**
   * @typedef {object} Message
   * @property {string} title
   * @property {string} advice
   * @property {string} [detail] for whoever runs the server
   */

  var obstacle = isSupported() ? null : TOO_OLD;
  var began = Date.now();
  /** @type {Element[]} */
  var arrived = [];
  /** @type {?Message} the first fault, since the later ones follow from it */
  var fault = null;
  /** @type {?Message} the first fault that spoils the page even if it starts */
  var lastingFault = null;

  /**
   * @param {string} name
   * @returns {HTMLElement} that part of the message
   */
  function part(name) {
    return /** @type {HTMLElement} */ (document.getElementById("startup-" + name));
  }

  /** @returns {boolean} whether the controls are live */
  function hasStarted() {
    return Boolean(document.querySelector("#page.started"));
  }

  /** @returns {boolean} whether this is at least Safari 16.4, Firefox 115 or Chrome 111 */
  function isSupported() {
    try {
      // Lookbehind, toSorted and color-mix came with those versions, in that order.
      RegExp("(?<=a)"); // eslint-disable-line es-x/no-regexp-lookbehind-assertions
      return "toSorted" in [] && CSS.supports("color", "color-mix(in srgb, red, blue)");
    } catch (error) {
      return false;
    }
  }

  /**
   * @param {string} url
   * @returns {string} the name of the file, without its hash
   */
  function nameOf(url) {
    return url
      .replace(/\?.*/, "")
      .replace(/.*\//, "")
      .replace(/\.[\da-f]{12}\./, ".");
  }

  /**
   * @param {Message} message
   * @param {boolean} [lasting]
   */
  function report(message, lasting) {
    if (hasStarted()) return;
    fault = fault || message;
    if (lasting) lastingFault = lastingFault || message;
  }

  /**
   * A browser does not say why it refused a file, so the server is asked again.
   * @param {string} url
   * @param {Message} message gets the answer
   */
  function findCause(url, message) {
    var request = new XMLHttpRequest();
    request.onload = function () {
      var type = (request.getResponseHeader("Content-Type") || "no type").split(";")[0];
      if (request.status !== 200) {
        message.detail = nameOf(url) + ": the server answered with status " + request.status + ".";
      } else if (!/javascript/.test(type)) {
        message.title = "A part of the page arrived as the wrong kind of file";
        message.advice =
          "If this network asks you to sign in, do that and reload. " + TELL_THE_HOST;
        message.detail = nameOf(url) + " was sent as " + type + ".";
      }
    };
    request.open("HEAD", url);
    request.send();
  }

  /** @param {string} url */
  function reportFile(url) {
    var message = {
      title: "A part of the page did not arrive",
      advice: "Check the connection, then reload. " + TELL_THE_HOST,
      detail: nameOf(url) + " could not be loaded.",
    };
    report(message);
    if (message === fault) findCause(url, message);
  }

  /** @param {Event} event */
  function onError(event) {
    var file = event.target;
    if (file instanceof Element) {
      // The page itself tells of the scripts that follow the first.
      if (MAIN_SCRIPT.test(urlOf(file))) reportFile(urlOf(file));
      return;
    }
    var thrown = /** @type {ErrorEvent} */ (event);
    // What a browser extension throws is no fault of the page.
    if (!thrown.error || thrown.filename.indexOf(location.protocol) !== 0) return;
    var message = {
      title: "The page ran into an error while starting",
      advice: "Reload to try again. " + TELL_THE_HOST,
      detail: thrown.message + " (" + nameOf(thrown.filename) + ", line " + thrown.lineno + ")",
    };
    // The page starts even if its first drawing throws.
    report(message, true);
  }

  /** @param {Event} event */
  function onLoad(event) {
    arrived.push(/** @type {Element} */ (event.target));
  }

  /**
   * @param {Element} script
   * @returns {string} its address
   */
  function urlOf(script) {
    return script.getAttribute("src") || "";
  }

  /** @returns {?Message} what is awaited, if the page is taking too long */
  function silence() {
    if (Date.now() - began < PATIENCE_MS) return null;
    /** @type {Element[]} */
    var scripts = [].slice.call(document.querySelectorAll("script[src]"));
    var awaited = scripts.filter(function (script) {
      return arrived.indexOf(script) < 0;
    })[0];
    return {
      title: "The page is still waiting for the server",
      advice: "The connection is very slow, or has stalled. Wait a little longer, or reload.",
      detail: "Waiting for " + (awaited ? nameOf(urlOf(awaited)) : "the rest of the page") + ".",
    };
  }

  /** @param {?Message} message */
  function show(message) {
    part("message").style.display = message ? "" : "none";
    if (!message) return;
    var texts = [message.title, message.advice, message.detail || ""];
    ["title", "advice", "detail"].forEach(function (name, at) {
      // A screen reader would read an alert again at each change.
      if (part(name).textContent !== texts[at]) part(name).textContent = texts[at];
    });
  }

  /** Leave the page to itself. */
  function stepAside() {
    clearInterval(timer);
    window.removeEventListener("error", onError, true);
    document.removeEventListener("load", onLoad, true);
    part("message").remove();
  }

  /** Show the fault that holds now, if any. */
  function check() {
    if (!hasStarted()) show(obstacle || fault || silence());
    else if (!lastingFault) stepAside();
    else {
      show(obstacle || lastingFault);
      part("continue").style.display = "";
    }
  }

  var timer = setInterval(check, CHECK_EVERY_MS);
  window.addEventListener("error", onError, true);
  document.addEventListener("load", onLoad, true);
  part("continue").onclick = stepAside;
  part("reload").onclick = function () {
    location.reload();
  };
  if (window.top !== window) part("own-tab").style.display = "";
})();
