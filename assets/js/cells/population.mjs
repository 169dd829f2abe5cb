// The population in two dishes, one for each first input. A cell is filled while its output is on.
import { percent } from "../format/numbers.mjs";
import { byId, html, setAttributes, setText } from "../ui/dom.mjs";
import { withNames } from "../ui/names.mjs";
import { setCaption } from "../ui/notation.mjs";
import { createCanvas } from "./canvas.mjs";
import { NO_START, cellCount } from "./scene.mjs";

const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));
// Of the radius that a cell would have if the cells filled the dish without gaps.
const CELL_SIZE = 0.76;
const FEWEST_PLACES = 14;
// Radii are rounded down to this many steps a pixel, so that runs can share their pictures.
const RADII_A_PIXEL = 8;

const spritesByColors = new WeakMap();

/**
 * @param {number} radius
 * @param {boolean} on
 * @param {Record<string, string>} colors
 * @returns {{side: number, pixels: Uint32Array}} the picture of a cell
 */
function createSprite(radius, on, colors) {
  const side = Math.ceil(2 * radius);
  const context = html("canvas", { width: side, height: side }).getContext("2d", {
    willReadFrequently: true,
  });
  context.lineWidth = radius / 4.5;
  context.arc(side / 2, side / 2, radius - context.lineWidth / 2, 0, 2 * Math.PI);
  context.fillStyle = on ? colors.output : colors.card;
  context.strokeStyle = on ? colors.output : colors.muted;
  context.fill();
  context.stroke();
  return { side, pixels: new Uint32Array(context.getImageData(0, 0, side, side).data.buffer) };
}

/**
 * A drag starts a run in each frame, with cells of nearly the same size, so their pictures are kept.
 * @param {number} exactRadius
 * @param {Record<string, string>} colors
 * @returns {Array<{side: number, pixels: Uint32Array}>} a cell that is off, and one that is on
 */
function spritesOf(exactRadius, colors) {
  const radius = Math.floor(exactRadius * RADII_A_PIXEL) / RADII_A_PIXEL;
  if (!spritesByColors.has(colors)) spritesByColors.set(colors, new Map());
  const byRadius = spritesByColors.get(colors);
  if (!byRadius.has(radius)) {
    byRadius.set(
      radius,
      [false, true].map((on) => createSprite(radius, on, colors)),
    );
  }
  return byRadius.get(radius);
}

/**
 * Cells lie as the seeds of a sunflower do, which fills a disc evenly for any number of them.
 * @param {import("./canvas.mjs").Surface} surface
 * @param {Uint8Array} firsts
 * @param {number} z
 * @returns {object} the cells of one dish, where they lie, and what they look like
 */
function arrange({ width, height, colors }, firsts, z) {
  const members = [...firsts.keys()].filter((cell) => (firsts[cell] & 1) === z);
  // Both dishes take their scale from the fuller one.
  const places = Math.max(members.length, firsts.length - members.length, FEWEST_PLACES);
  const spacing = (0.5 * Math.min(width, height) * 0.96) / (Math.sqrt(places) + 1);
  const sprites = spritesOf(Math.max(CELL_SIZE * spacing, 0.5), colors);
  const corners = members.map((_, place) => {
    const [distance, angle] = [spacing * Math.sqrt(place + 0.5), place * GOLDEN_ANGLE];
    const left = Math.round((width - sprites[0].side) / 2 + distance * Math.cos(angle));
    return left + width * Math.round((height - sprites[0].side) / 2 + distance * Math.sin(angle));
  });
  return { members, corners, sprites };
}

/**
 * Pixels are copied by hand: ten thousand calls of `drawImage` would overrun a frame.
 * @param {ImageData} image
 * @param {object} dish
 * @param {Uint8Array} states
 */
function stamp(image, { members, corners, sprites }, states) {
  const target = new Uint32Array(image.data.buffer).fill(0);
  const { width } = image;
  members.forEach((cell, place) => {
    const { side, pixels } = sprites[states[cell] >> 1];
    for (let row = 0; row < side; row++) {
      for (let column = 0; column < side; column++) {
        const at = corners[place] + row * width + column;
        const pixel = pixels[row * side + column];
        if (pixel >>> 24 > target[at] >>> 24) target[at] = pixel;
      }
    }
  });
}

/**
 * @param {number} z
 * @returns {(scene: import("./scene.mjs").Scene) => void} the drawing function of its dish
 */
function mountDish(z) {
  let shown = {};
  return createCanvas(byId(`dish-${z}`), (surface, { run }) => {
    const { context, width, height } = surface;
    if (!run) return context.clearRect(0, 0, width, height);
    if (surface !== shown.surface || run !== shown.run) {
      const image = surface === shown.surface ? shown.image : new ImageData(width, height);
      shown = { surface, run, image, dish: arrange(surface, run.population.firsts, z) };
    }
    stamp(shown.image, shown.dish, run.population.states);
    context.putImageData(shown.image, 0, 0);
  });
}

/** @returns {(scene: import("./scene.mjs").Scene) => void} the drawing function */
export function mountPopulation() {
  const dishes = [mountDish(0), mountDish(1)];
  return (scene) => dishes.forEach((draw) => draw(scene));
}

/**
 * @param {import("./scene.mjs").Scene} scene
 * @param {number[]} sizes of the two dishes
 * @returns {string} the caption
 */
function caption({ run }, sizes) {
  if (!run) return NO_START;
  const key = "● x is on now, ○ x is off.";
  if (sizes.includes(0)) return `${key} One dish is empty, so the counts can show no information.`;
  if (run.population.isStill()) return `${key} Every cell is absorbed: nothing will change again.`;
  return `${key} The more the two dishes differ, the more x tells about what z was at t = 0.`;
}

/** @param {import("./scene.mjs").Scene} scene */
export function drawPopulationText(scene) {
  const { counts } = scene;
  const sizes = [counts[0] + counts[2], counts[1] + counts[3]];
  sizes.forEach((size, z) => {
    const share = size ? counts[2 + z] / size : 0;
    setText(byId(`dish-size-${z}`), cellCount(size));
    setText(byId(`dish-share-${z}`), size ? percent(share) : "–");
    byId(`dish-meter-${z}`).style.scale = `${share} 1`;
    const label = `z was ${z ? "on" : "off"} in ${cellCount(size)}; x is now on in ${counts[2 + z]} of them.`;
    setAttributes(byId(`dish-${z}`), { "aria-label": withNames(label) });
  });
  setCaption("population", caption(scene, sizes));
}
