/** Names, ranges, models, hulls, presets and colours, from `infodyn/dashboard/page_data.py`. */
export const config = window.infodynPageData;

export const rateNames = config.jumps.map((jump) => jump.name);

/** The address of the page itself, under whatever prefix it is served. */
export const baseUrl = new URL("../../", import.meta.url);
