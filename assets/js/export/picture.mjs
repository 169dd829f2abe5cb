// A drawing as a picture that stands alone: on white and enlarged, as SVG or PNG.
import { config } from "../config.mjs";
import { html, setAttributes, svg } from "../ui/dom.mjs";
import { typesetSvg } from "../ui/svg-notation.mjs";

const [MARGIN, HEAD, TITLE_SIZE] = [10, 36, 16];
const [CAPTION_SIZE, CAPTION_LEADING] = [11, 16];
// The file may be opened with a wider font than the one that it was measured in.
const CAPTION_FILL = 0.88;
const BREAKABLE_SPACE = /(?<![=+]|\(x,) (?![=+])/;
const SVG_WIDTH = 960;
const PNG_WIDTH = 2880;

/**
 * @param {string} font a weight and a size
 * @returns {(text: string) => number} the width of a text in it
 */
function ruler(font) {
  const context = html("canvas").getContext("2d");
  context.font = `${font} ${config.template.layout.font.family}`;
  return (text) => context.measureText(text).width;
}

/**
 * @param {string} title
 * @param {number} width
 * @returns {SVGElement} the heading, in smaller type if it would not fit
 */
function heading(title, width) {
  const { family } = config.template.layout.font;
  const shrink = Math.min(1, (width - 4 * MARGIN) / ruler(`600 ${TITLE_SIZE}px`)(title));
  const place = { x: width / 2, y: MARGIN + TITLE_SIZE, "text-anchor": "middle" };
  const font = { "font-family": family, "font-size": TITLE_SIZE * shrink, "font-weight": 600 };
  return svg("text", { ...place, ...font, fill: config.colors.ink }, title);
}

/**
 * @param {string[]} paragraphs
 * @param {number} width
 * @param {number} top
 * @returns {SVGElement[]} the lines of the caption; none breaks inside an equation
 */
function captionLines(paragraphs, width, top) {
  const widthOf = ruler(`${CAPTION_SIZE}px`);
  const lines = [];
  for (const paragraph of paragraphs) {
    paragraph.split(BREAKABLE_SPACE).forEach((word, at) => {
      const longer = `${lines.at(-1)} ${word}`;
      if (at && widthOf(longer) <= CAPTION_FILL * width) lines[lines.length - 1] = longer;
      else lines.push(word);
    });
  }
  const font = { "font-family": config.template.layout.font.family, "font-size": CAPTION_SIZE };
  return lines.map((line, at) => {
    const place = { x: 2 * MARGIN, y: top + CAPTION_LEADING * (at + 1) };
    return svg("text", { ...place, ...font, fill: config.colors.ink }, line);
  });
}

/**
 * @param {SVGElement} drawing with its own width and height
 * @param {string} [title] without one the picture is bare
 * @param {string[]} [caption] its paragraphs
 * @returns {string} the SVG file
 */
export function toSvg(drawing, title, caption = []) {
  const width = Number(drawing.getAttribute("width")) + 2 * MARGIN;
  const top = title ? HEAD : MARGIN;
  const bottom = top + Number(drawing.getAttribute("height"));
  const lines = captionLines(caption, width - 2 * MARGIN, bottom);
  const height = bottom + CAPTION_LEADING * lines.length + MARGIN;
  const picture = svg(
    "svg",
    {
      viewBox: `0 0 ${width} ${height}`,
      width: SVG_WIDTH,
      height: Math.round((SVG_WIDTH * height) / width),
    },
    ...(title ? [svg("title", {}, title), svg("desc", {}, caption.join("\n"))] : []),
    svg("rect", { x: -1, y: -1, width: width + 2, height: height + 2, fill: "#fff" }),
    ...(title ? [heading(title, width)] : []),
    setAttributes(drawing, { x: MARGIN, y: top, overflow: "visible" }),
    ...lines,
  );
  typesetSvg(picture);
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
