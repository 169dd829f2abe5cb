// Undoes what mail, chat and course pages do to a link on its way.

// "&" as HTML writes it, perhaps several times over, perhaps with its ";" or "#" percent-encoded.
const ESCAPED_AMPERSAND = /&(?:(?:amp|(?:#|%23)(?:0*38|x0*26))(?:;|%3B))+/gi;
// Quotes, brackets and spaces round the link, as HTML writes them.
const ESCAPED_MARK = /&(?:[gl]t|quot|apos|nbsp|[lr][sd]quo|#\d+|#x[\da-f]+)(?:;|%3B)/gi;
const TRACKING_KEY = new RegExp(
  "^(?:(?:utm|mtm|pk|mc|hsa|gad|vero|oly|ck|ml|mkt)_\\w+|_\\w{2,}|s_cid|\\w*clid|[gw]braid|igsh(?:id)?|" +
    "srsltid|ref(?:_src|_url)?|si|trk|trackingid|module_item_id|usp|authuser|mibextid|hsctatracking|wt\\.mc_id)$",
  "i",
);
// Not "~", which ends the names of three models, nor "%", which would change a number's meaning.
const STUCK_ON = /(?![%~])[\p{P}\p{Z}\p{C}<>`|]$/u;
const INVISIBLE = /\p{Cf}/gu;

/**
 * @param {string} text
 * @returns {string} the text with one layer of percent-encoding removed, if it has a valid one
 */
function decoded(text) {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/**
 * @param {string} text
 * @returns {string[]} the text, and then the same with one mark after another taken off its end
 */
function withoutClosingMarks(text) {
  const texts = [text];
  for (let rest = text; STUCK_ON.test(rest); texts.push(rest)) rest = rest.replace(STUCK_ON, "");
  return texts;
}

/**
 * @param {string} query with its fragment, where "&#38;" will have put the rest of the link
 * @returns {Array<{key: string, spellings: string[]}>} its entries without the tracking ones. Each
 *   has the value as it came, and then what it may have been when it was sent.
 */
export function linkEntries(query) {
  const pieces = query
    .replace(ESCAPED_AMPERSAND, "&")
    .replace(ESCAPED_MARK, "")
    .replace(/#.*/s, "")
    // A tracker may be appended with a second "?".
    .split(/&|\?(?=[\w.]+=)|^\?/)
    .flatMap((piece) => (/^[^=]*%3D[^=]*=?$/i.test(piece) ? unwrapped(piece) : piece));
  const entries = pieces
    .flatMap((piece) => [...new URLSearchParams(piece)])
    .map((entry) => entry.map((part) => part.replace(INVISIBLE, "")))
    .filter(([key, value]) => withoutClosingMarks(key + value).at(-1) !== "")
    .filter(([key]) => !TRACKING_KEY.test(key.trim()));
  return entries.map(([key, value], index) => {
    const spellings = [value, decoded(value)];
    const isLast = index === entries.length - 1;
    return { key, spellings: isLast ? spellings.flatMap(withoutClosingMarks) : spellings };
  });
}

/**
 * @param {string} piece a whole query that was percent-encoded, "=" and "&" included
 * @returns {string[]} its entries
 */
function unwrapped(piece) {
  return decoded(piece.replace(/=$/, "")).replace(ESCAPED_AMPERSAND, "&").split("&");
}

/**
 * @param {string} query
 * @returns {boolean} whether it ends in an ellipsis, as a link does that was shortened for display
 */
export function looksCutShort(query) {
  return /(?:…|\.{3})$/.test(decoded(query));
}

/**
 * A step's link is made to be put after the page's address, which mostly has a query already.
 * @param {string} query
 * @returns {string[]} the address's own query, and the lesson's if one follows it
 */
export function splitAtAppendedLesson(query) {
  const [, address, appended] = /^(.*=.*?)\/?(\?(?:[^?]*&)?lesson=.*)$/is.exec(query) ?? [];
  return appended ? [address, appended] : [query];
}
