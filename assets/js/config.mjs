/** Names, ranges, models, hulls, presets and colours, from `infodyn/dashboard/page_data.py`. */
export const config = window.infodynPageData;

export const rateNames = config.jumps.map((jump) => jump.name);

/** The address of the page itself, under whatever prefix it is served. */
export const baseUrl = new URL(location.pathname, location.href);

/**
 * Some browsers refuse to fetch an address with a password in it, and a handed-in link must have none.
 * @param {string} path or a query
 * @returns {URL} its full address, without any user name and password
 */
export function addressWithoutPassword(path) {
  return Object.assign(new URL(path, baseUrl), { username: "", password: "" });
}
