// A drawing as a picture that stands alone: titled, on white, enlarged; as SVG or PNG.
import { config } from "../config.mjs";
import { html, setAttributes, svg } from "../ui/dom.mjs";

const [MARGIN, HEAD, TITLE_SIZE] = [10, 36, 16];
const SVG_WIDTH = 960;
const PNG_WIDTH = 2880;

/**
 * @param {string} title
 * @param {number} width
 * @returns {SVGElement} the heading, in smaller type if it would not fit
 */
function heading(title, width) {
  const { family } = config.template.layout.font;
  const context = html("canvas").getContext("2d");
  context.font = `600 ${TITLE_SIZE}px ${family}`;
  const shrink = Math.min(1, (width - 4 * MARGIN) / context.measureText(title).width);
  const place = { x: width / 2, y: MARGIN + TITLE_SIZE, "text-anchor": "middle" };
  const font = { "font-family": family, "font-size": TITLE_SIZE * shrink, "font-weight": 600 };
  return svg("text", { ...place, ...font, fill: config.colors.ink }, title);
}

/**
 * @param {SVGElement} drawing with its own width and height
 * @param {string} title
 * @returns {string} the SVG file
 */
export function toSvg(drawing, title) {
  const width = Number(drawing.getAttribute("width")) + 2 * MARGIN;
  const height = Number(drawing.getAttribute("height")) + HEAD + MARGIN;
  const picture = svg(
    "svg",
    {
      viewBox: `0 0 ${width} ${height}`,
      width: SVG_WIDTH,
      height: Math.round((SVG_WIDTH * height) / width),
    },
    svg("title", {}, title),
    svg("rect", { x: -1, y: -1, width: width + 2, height: height + 2, fill: "#fff" }),
    heading(title, width),
    setAttributes(drawing, { x: MARGIN, y: HEAD, overflow: "visible" }),
  );
  for (const element of picture.querySelectorAll("[class]")) element.removeAttribute("class");
  return `<?xml version="1.0" encoding="UTF-8"?>\n${new XMLSerializer().serializeToString(picture)}\n`;
}

/**
 * @param {string} svgFile
 * @returns {Promise<Blob>} the PNG file
 */
export async function toPng(svgFile) {
  const image = html("img", { src: `data:image/svg+xml,${encodeURIComponent(svgFile)}` });
  await image.decode();
  const height = Math.round((PNG_WIDTH * image.height) / image.width);
  const canvas = html("canvas", { width: PNG_WIDTH, height });
  canvas.getContext("2d").drawImage(image, 0, 0, PNG_WIDTH, height);
  const png = await new Promise((resolve) => canvas.toBlob(resolve));
  if (!png) throw new Error("The browser could not make a PNG; try SVG.");
  return png;
}
