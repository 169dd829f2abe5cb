// The download menu of a plot or a network diagram.
import { messageOf } from "../format/faults.mjs";
import { getState } from "../state/store.mjs";
import { byId, html, setAttributes, svg } from "../ui/dom.mjs";
import { dismiss, notify } from "../ui/notices.mjs";
import { viewCaption } from "./caption.mjs";
import { toCsv } from "./csv.mjs";
import { download } from "./download.mjs";
import { toPng, toSvg } from "./picture.mjs";

/**
 * @typedef {object} Source
 * @property {(isBare: boolean) => Promise<SVGElement>} draw a bare figure has no cursor
 * @property {() => import("./csv.mjs").Row[]} rows
 * @property {boolean} [hasPicture] even if it has no rows, as a pie has none
 * @property {string[]} [caption] replaces the caption that the view gives its figures
 * @property {string[]} [footnotes] follow the caption
 */

const FIGURES = ".plot, svg.network, .dash-graph";
const ICON = "M8 2v8M4.5 6.8 8 10.3l3.5-3.5M3 13.5h10";

const FORMATS = {
  svg: {
    type: "image/svg+xml",
    make: async (source, ...words) => toSvg(await source.draw(!words.length), ...words),
  },
  png: {
    type: "image/png",
    make: async (source, ...words) => toPng(toSvg(await source.draw(!words.length), ...words)),
  },
  csv: { type: "text/csv", make: (source) => toCsv(source.rows()) },
};
const COMMANDS = {
  "With caption": ["svg", "png"],
  "Bare, for a paper": ["svg-bare", "png-bare"],
  Numbers: ["csv"],
};

/**
 * @param {HTMLElement} container
 * @returns {string} the title of its panel, and that of its card if it is on one
 */
function titleOf(container) {
  const headings = [
    container.closest(".panel")?.querySelector("h2"),
    byId(container.id.replace(/^plot-/, "title-"))?.closest("h2, h3, h4"),
    container.closest("figure, article")?.querySelector("figcaption, h3, h4"),
  ];
  const texts = headings.map((heading) => heading?.textContent.trim()).filter(Boolean);
  return container.dataset.title ?? ([...new Set(texts)].join(" · ") || "infodyn");
}

/**
 * @param {HTMLElement} container
 * @param {?Source} source
 * @param {string} command one of `COMMANDS`
 */
async function save(container, source, command) {
  const [format, bare] = command.split("-");
  const { type, make } = FORMATS[format];
  const name =
    container.id.replace(/^plot-/, "") || (container.matches(".dash-graph") ? "figure" : "network");
  dismiss("download");
  try {
    if (!source?.rows().length) {
      if (!source?.hasPicture) throw new Error("The figure is empty.");
      if (format === "csv") throw new Error("This kind of figure has no table of points.");
    }
    const caption = () => [
      ...(source.caption ?? viewCaption(name, getState())),
      ...(source.footnotes ?? []),
    ];
    const words = bare ? [] : [titleOf(container), caption()];
    download(`infodyn-${name}${bare ? "-bare" : ""}.${format}`, await make(source, ...words), type);
  } catch (error) {
    notify(`Nothing was downloaded. ${messageOf(error)}`, "download");
  }
}

/**
 * The menu is never inside the figure, whose content screen readers skip.
 * @param {HTMLElement} menu
 * @param {HTMLElement} container
 */
function place(menu, container) {
  if (!container.offsetWidth) {
    menu.remove();
    return;
  }
  const panel = container.closest(".panel");
  const alone = panel?.querySelectorAll(FIGURES).length === 1;
  const tools = alone && panel.querySelector(".panel-tools");
  const home = tools || container.parentElement;
  if (menu.parentElement !== home) {
    if (tools) tools.append(menu);
    else container.after(menu);
  }
  menu.classList.toggle("cornered", !tools);
  menu.style.top = tools ? "" : `${container.offsetTop}px`;
  menu.style.left = tools ? "" : `${container.offsetLeft + container.offsetWidth}px`;
}

/**
 * Give a figure its menu. A `data-title` on the container replaces the title of its files.
 * @param {HTMLElement} container
 * @param {() => ?Source} getSource asked only when a format is chosen
 */
export function offerDownloads(container, getSource) {
  const icon = svg("svg", { viewBox: "0 0 16 16", "aria-hidden": true }, svg("path", { d: ICON }));
  const opener = html("summary", { title: "Download" }, icon);
  const commands = Object.entries(COMMANDS).flatMap(([group, values]) => [
    html("span", { class: "menu-heading", "aria-hidden": true }, group),
    ...values.map((value) => {
      const label = value.split("-")[0].toUpperCase();
      const attributes = { type: "button", class: "button", "aria-label": `${label}: ${group}` };
      const command = html("button", { ...attributes, value }, label);
      command.addEventListener("click", () => save(container, getSource(), value));
      return command;
    }),
  ]);
  const sheet = html("div", { class: "menu-sheet" }, ...commands);
  const menu = html("details", { class: "menu figure-menu" }, opener, sheet);
  // Cards clip what they hold, and a small one has no room for the sheet.
  menu.addEventListener("toggle", () => {
    for (const card of [container.closest(".specimen"), container.closest(".panel")]) {
      card?.classList.toggle("unclipped", Boolean(card.querySelector(".figure-menu[open]")));
    }
  });

  const name = () => setAttributes(opener, { "aria-label": `Download: ${titleOf(container)}` });
  opener.addEventListener("focus", name);
  // A figure may be built before it is in the page, so the menu follows it once it has a size.
  // Within its panel it can move without changing size, so the panel is watched too.
  let watched = null;
  const follow = () => {
    const panel = container.closest(".panel");
    if (panel !== watched) {
      if (watched) observer.unobserve(watched);
      if (panel) observer.observe(panel);
      watched = panel;
    }
    name();
    place(menu, container);
  };
  const observer = new ResizeObserver(() => requestAnimationFrame(follow));
  observer.observe(container);
  // A figure that is in the page by the end of this drawing has its menu in its first frame.
  queueMicrotask(follow);
}
