/** Names, ranges, models, hulls, presets and colours, from `infodyn/dashboard/page_data.py`. */
export const config = window.infodynPageData;

export const rateNames = config.jumps.map((jump) => jump.name);

/** What `prerender.py` adds to a page that has no server; null on any other. */
export const singleFile = config.singleFile ?? null;

/** A frame that was given the page as text, as in a notebook, has no address. */
export const hasAddress = /^(https?|file):$/.test(location.protocol);

/**
 * Some browsers refuse to fetch an address with a password in it, and a link must pass none on.
 * @param {string} path or a query
 * @returns {URL} its full address, without any user name and password
 */
export function addressWithoutPassword(path) {
  return Object.assign(new URL(path, location.href), { username: "", password: "" });
}
