// Says why the page does not start. It stands in the HTML, ahead of every other file, and is
// ES5 so that a browser which can run nothing else still runs this.
(function () {
  var CHECK_EVERY_MS = 250;
  var SILENCE_MS = 20000;
  // A script gives no sign until all of it is here, and plotly.js is some three times the size of
  // all the other files together. So it is given this multiple of the time that they took.
  var PLOTLY_ALLOWANCE = 8;
  var LONGEST_SILENCE_MS = 300000;
  var ORIGIN = location.protocol + "//" + location.host + "/";
  var FILES = "script[src], link[rel=stylesheet]";
  var OWN_FILE = /^\/[^/].*\.(m?js|css)(\?|$)/;
  var TELL_THE_HOST = "If this message comes back, pass it on to whoever runs the server.";

  /**
   * @typedef {object} Message
   * @property {string} title
   * @property {string} advice
   * @property {string} [detail] for whoever runs the server
   */

  var obstacle = findObstacle();
  var plainFetch = window.fetch;
  var began = Date.now();
  var lastArrival = began;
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

  /** @returns {boolean} whether main.mjs has run to its end */
  function hasStarted() {
    return Boolean(document.querySelector("#page.ready"));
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

  /** @returns {?Message} what is wrong with the browser or the frame, before any file is tried */
  function findObstacle() {
    if (!isSupported()) {
      return {
        title: "This browser is too old for infodyn",
        advice:
          "It needs Safari 16.4, Firefox 115 or Chrome 111, or a later version. Update this " +
          "browser, or use another. On an iPhone or iPad, update the system.",
      };
    }
    if (window.origin !== "null") return null;
    return {
      title: "The site around this frame does not let infodyn load",
      advice: "Open it in its own tab, and tell whoever made that site.",
      detail: "The frame’s sandbox needs allow-scripts and allow-same-origin.",
    };
  }

  /**
   * @param {string} url
   * @returns {string} the name of the file, without Dash's version stamp
   */
  function nameOf(url) {
    return url
      .replace(/\?.*/, "")
      .replace(/.*\//, "")
      .replace(/\.v\w+m\d+/, "");
  }

  /**
   * @param {Element} file a script or a link
   * @returns {string} its address
   */
  function urlOf(file) {
    return file.getAttribute("src") || file.getAttribute("href") || "";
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
   * @param {string} detail
   * @returns {Message} that a file is missing
   */
  function missing(detail) {
    return {
      title: "A part of the page did not arrive",
      advice: "Check the connection, then reload. " + TELL_THE_HOST,
      detail: detail,
    };
  }

  /**
   * @param {Message} message about a missing file; it is changed in place
   * @param {string} detail
   */
  function blameType(message, detail) {
    message.title = "A part of the page arrived as the wrong kind of file";
    message.advice = "If this network asks you to sign in, do that and reload. " + TELL_THE_HOST;
    message.detail = detail;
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
      } else if (!/javascript|css|json/.test(type)) {
        blameType(message, nameOf(url) + " was sent as " + type + ".");
      }
    };
    request.open("HEAD", url);
    request.send();
  }

  /** @param {string} url */
  function reportFile(url) {
    var message = missing(nameOf(url) + " could not be loaded.");
    var lasting = /^plotly|\.css$/.test(nameOf(url));
    report(message, lasting);
    if (message === fault || message === lastingFault) findCause(url, message);
  }

  /** @param {Event} event */
  function onError(event) {
    var file = event.target;
    if (file instanceof Element) {
      if (OWN_FILE.test(urlOf(file))) reportFile(urlOf(file));
      return;
    }
    var thrown = /** @type {ErrorEvent} */ (event);
    // What a browser extension throws is no fault of the page.
    if (!thrown.error || thrown.filename.indexOf(ORIGIN) !== 0) return;
    // Where no preload has named the module, there is only the browser's own account of it.
    if (/imported module|module script|MIME type/.test(thrown.message)) {
      var refusal = missing(thrown.error.message);
      if (/MIME type/.test(thrown.message)) blameType(refusal, thrown.error.message);
      report(refusal);
      return;
    }
    var message = {
      title: "The page ran into an error while starting",
      advice: "Reload to try again. " + TELL_THE_HOST,
      detail: thrown.message + " (" + nameOf(thrown.filename) + ", line " + thrown.lineno + ")",
    };
    // Once the layout is there, this is the modules' error. They finish even if a drawing throws.
    report(message, Boolean(document.getElementById("page")));
  }

  /** @param {Event} event */
  function onLoad(event) {
    arrived.push(/** @type {Element} */ (event.target));
    lastArrival = Date.now();
  }

  /**
   * Dash goes on showing "Loading..." if its request for the layout fails.
   * @param {RequestInfo | URL} url
   * @param {RequestInit} [options]
   * @returns {Promise<Response>} what `fetch` returns
   */
  function watchedFetch(url, options) {
    var answer = plainFetch.call(window, url, options);
    /** @param {?Response} response */
    function judge(response) {
      var type = response && response.ok && response.headers.get("Content-Type");
      if (!/json/.test(type || "")) reportFile(String(url));
    }
    if (/_dash-(layout|dependencies)/.test(String(url))) answer.then(judge, judge.bind(null, null));
    return answer;
  }

  /** @returns {?Message} what is awaited, if nothing has arrived for too long */
  function silence() {
    var allowance = "Plotly" in window ? 0 : PLOTLY_ALLOWANCE * (lastArrival - began);
    var limit = Math.min(Math.max(SILENCE_MS, allowance), LONGEST_SILENCE_MS);
    if (Date.now() - lastArrival < limit) return null;
    /** @type {Element[]} */
    var files = [].slice.call(document.querySelectorAll(FILES));
    var awaited = files.filter(function (file) {
      return arrived.indexOf(file) < 0;
    })[0];
    var rest = document.getElementById("page") ? "the page’s modules" : "the page’s layout";
    return {
      title: "The page is still waiting for the server",
      advice: "The connection is very slow, or has stalled. Wait a little longer, or reload.",
      detail: "Waiting for " + (awaited ? nameOf(urlOf(awaited)) : rest) + ".",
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
    if (window.fetch === watchedFetch) window.fetch = plainFetch;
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
  if ("fetch" in window) window.fetch = watchedFetch;
  window.addEventListener("error", onError, true);
  document.addEventListener("load", onLoad, true);
  part("continue").onclick = stepAside;
  part("reload").onclick = function () {
    location.reload();
  };
  if (window.top !== window) part("own-tab").style.display = "";
})();
