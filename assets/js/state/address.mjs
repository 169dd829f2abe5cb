// Where a link stands in an address. On a server it is the query. The single file may also be on a
// disk, on a host that needs the query for itself, or in a frame with no address at all.
import { addressWithoutPassword, hasAddress, singleFile } from "../config.mjs";
import { readLink } from "./link.mjs";

/**
 * @param {string} query
 * @returns {boolean} whether it has a field of ours, readable or not
 */
function isOurs(query) {
  const { keys, unreadable } = readLink(query);
  return keys.size + unreadable.size > 0;
}

// Such as "?forcedownload=0". A reload needs it, so it stays, and our link follows it after a "#".
const hostQuery = singleFile && !isOurs(location.search) ? location.search : "";

/**
 * @param {string} address a whole one, or its end from the "?" on
 * @returns {string} the link in it; empty if there is none
 */
export function linkIn(address) {
  const after = (/** @type {RegExp} */ mark) => `?${address.split(mark)[1] ?? ""}`;
  return [after(/\?(.*)/s), after(/#(.*)/s), `?${address}`].find(isOurs) ?? "";
}

/** @returns {string} the link that the page is to show now */
export function currentLink() {
  const ending = location.search + location.hash;
  return singleFile ? linkIn(ending) || singleFile.link : ending;
}

/**
 * @param {string} link
 * @returns {string} the end of the address that holds it, from the "?" on
 */
export function addressEnding(link) {
  return hostQuery ? `${hostQuery}#${link.slice(1)}` : link;
}

/**
 * A path on this disk would lead nowhere on another computer, and may hold the user's name.
 * @param {string} link
 * @returns {string} its address for other people: a whole one, or one beside the file, or the link alone
 */
export function addressForOthers(link) {
  if (!hasAddress) return link;
  const { href, protocol, pathname } = addressWithoutPassword(link);
  return protocol === "file:" ? `${pathname.split("/").at(-1)}${link}` : href;
}
