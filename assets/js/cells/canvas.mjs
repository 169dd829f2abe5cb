// A canvas that fills its container at the screen's resolution, in the page's colours.
import { config } from "../config.mjs";
import { offerPrintCopy } from "../export/print.mjs";
import { html } from "../ui/dom.mjs";

const COLORS = [
  "card",
  "page",
  "ink",
  "muted",
  "line",
  "grid",
  "input",
  "output",
  "accent",
  "tint",
];
// Pixels of the printed copy to a CSS pixel, for about 300 dpi.
const PRINT_DENSITY = 3;
const PRINT_REM = 14;

/**
 * @typedef {object} Surface
 * @property {CanvasRenderingContext2D} context
 * @property {number} width in device pixels
 * @property {number} height
 * @property {number} rem in device pixels
 * @property {string} font the family
 * @property {Record<string, string>} colors
 */

/**
 * @param {HTMLElement} container
 * @param {(surface: Surface, scene: import("./scene.mjs").Scene) => void} paint the surface is a new
 *   object whenever its size or look has changed
 * @returns {(scene: import("./scene.mjs").Scene) => void} the drawing function
 */
export function createCanvas(container, paint) {
  const canvas = container.appendChild(html("canvas"));
  const context = canvas.getContext("2d");
  let [box, surface, shown] = [{ width: 0, height: 0 }, null, null];

  const measure = () => {
    const style = getComputedStyle(document.documentElement);
    const next = {
      width: Math.round(box.width * devicePixelRatio),
      height: Math.round(box.height * devicePixelRatio),
      rem: parseFloat(style.fontSize) * devicePixelRatio,
      font: style.getPropertyValue("--font"),
      colors: Object.fromEntries(COLORS.map((name) => [name, style.getPropertyValue(`--${name}`)])),
      context,
    };
    if (JSON.stringify(next) === JSON.stringify(surface)) return;
    surface = next;
    [canvas.width, canvas.height] = [next.width, next.height];
  };
  const repaint = () => shown && surface.width && surface.height && paint(surface, shown);
  new ResizeObserver(([{ contentRect }]) => {
    box = contentRect;
    measure();
    repaint();
  }).observe(container);
  offerPrintCopy(container, (size) => {
    if (!shown) return null;
    const [width, height] = [size.width * PRINT_DENSITY, size.height * PRINT_DENSITY];
    const copy = html("canvas", { width, height });
    const look = { rem: PRINT_REM * PRINT_DENSITY, colors: config.colors };
    paint({ ...surface, ...look, width, height, context: copy.getContext("2d") }, shown);
    return copy;
  });

  return (scene) => {
    // Reading styles is dear, so it is left out of the frames in which only time has moved.
    if (scene.look !== shown?.look) measure();
    shown = scene;
    repaint();
  };
}
