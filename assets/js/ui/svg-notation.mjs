// Tildes and subscripts in SVG text, built from ASCII characters, which every font has.
//
// They flow with the text and need no measuring, so they stay in place in a downloaded file that is
// opened with other fonts.
import { svg } from "./dom.mjs";
import { TILDE_MODEL } from "./glyphs.mjs";

const TOKEN = new RegExp(`(${TILDE_MODEL.source}|[ₘₚ]|(?<=\\b[udrs])_[mp]\\b)`, "u");
// Lengths are fractions of the type size.
const TILDE = { size: 1.05, dx: -0.74, dy: -0.6, gap: 0.08 };
const SUBSCRIPT = { size: 0.8, dx: 0, dy: 0.22, gap: 0 };
// The width of "~" varies less among these than among the systems' own fonts.
const TILDE_FONT = "font-family: Arial, Helvetica, 'Liberation Sans', sans-serif; font-weight: 700";
// A tspan with no character cannot move the baseline back.
const ZERO_WIDTH_SPACE = "\u200b";

/**
 * @param {string} token
 * @param {string} rest the plain text that follows it
 * @param {number} typeSize in px
 * @returns {Array<SVGElement | string>} the markup of both
 */
function typeset(token, rest, typeSize) {
  const plain = token.normalize("NFKD").replace("_", "");
  const isModel = TILDE_MODEL.test(token);
  const { size, dx, dy, gap } = isModel ? TILDE : SUBSCRIPT;
  const px = (/** @type {number} */ fraction) => (fraction * typeSize).toFixed(2);
  const place = { dx: px(dx), dy: px(dy), "font-size": px(size) };
  const after = svg("tspan", { dx: px(gap), dy: px(-dy) }, rest || ZERO_WIDTH_SPACE);
  if (!isModel) return [svg("tspan", place, plain), after];
  return [plain[0], svg("tspan", { ...place, style: TILDE_FONT }, "~"), after];
}

/**
 * Text that is typeset already is left alone.
 * @param {Element} drawing its texts give their size in a style or an attribute of their own
 */
export function typesetSvg(drawing) {
  for (const text of drawing.querySelectorAll("text")) {
    if (!TOKEN.test(text.textContent ?? "")) continue;
    const typeSize = parseFloat(text.style.fontSize || (text.getAttribute("font-size") ?? ""));
    const nodes = [text, ...text.querySelectorAll("tspan")].flatMap((one) => [...one.childNodes]);
    for (const node of nodes.filter((one) => one instanceof Text)) {
      const [first, ...parts] = node.data.split(TOKEN);
      const markup = parts.flatMap((part, at) =>
        at % 2 ? [] : typeset(part, parts[at + 1], typeSize),
      );
      if (markup.length) node.replaceWith(first, ...markup);
    }
  }
}
