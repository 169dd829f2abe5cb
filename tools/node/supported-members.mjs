// An ESLint rule against members of web objects that a supported browser lacks, such as
// `element.ariaLabel` or `AbortSignal.any`. eslint-plugin-compat finds little but missing globals.
import data from "@mdn/browser-compat-data" with { type: "json" };
import browserslist from "browserslist";
import ts from "typescript";

/** @import { BrowserName, CompatData, SimpleSupportStatement } from "@mdn/browser-compat-data" */

const { api, javascript } = /** @type {CompatData} */ (data);

/**
 * MDN's data, under TypeScript's names. es-x misses the methods of the built-in iterators.
 * @type {CompatData["api"]}
 */
const INTERFACES = Object.assign({ IteratorObject: javascript.builtins.Iterator }, api);

/** @type {Record<string, BrowserName>} */
const MDN_NAMES = { ios_saf: "safari_ios" };
// What an object of unknown type is taken to be.
const USUAL_INTERFACES = ["Element", "HTMLElement", "Document"];

/**
 * @param {string} first
 * @param {string} second
 * @returns {number} negative if the first version is the older one
 */
function compareVersions(first, second) {
  return first.localeCompare(second, "en", { numeric: true });
}

/** Each supported browser, with its oldest version: browserslist names that one last. */
const OLDEST = new Map(
  browserslist(undefined, { path: import.meta.dirname }).map((entry) => {
    const [name, version] = entry.split(/[ -]/);
    return [MDN_NAMES[name] ?? name, version];
  }),
);

/**
 * @param {SimpleSupportStatement} statement
 * @param {string} version
 * @returns {boolean} whether that version has the feature, under its plain name
 */
function covers({ version_added: added, version_removed: removed, ...terms }, version) {
  if (!added || terms.flags || terms.prefix || terms.alternative_name) return false;
  const since = compareVersions(added.replace("≤", ""), version) <= 0;
  return since && (!removed || compareVersions(version, removed) < 0);
}

/**
 * @param {ts.Type} type
 * @returns {string[]} the names of the type and of all that it extends
 */
function interfacesOf(type) {
  if (type.flags & ts.TypeFlags.Any) return USUAL_INTERFACES;
  if (type.isUnionOrIntersection()) return type.types.flatMap(interfacesOf);
  const generic = /** @type {ts.TypeReference} */ (type).target ?? type;
  return [type.getSymbol()?.name ?? "", ...(generic.getBaseTypes() ?? []).flatMap(interfacesOf)];
}

/**
 * @param {string[]} interfaces
 * @param {string} member
 * @returns {string[]} the browsers that lack this member
 */
function browsersWithout(interfaces, member) {
  const support = interfaces
    .map((name) => INTERFACES[name]?.[member]?.__compat?.support)
    .find(Boolean);
  if (!support) return [];
  return [...OLDEST]
    .filter(([name, version]) => ![support[name] ?? []].flat().some((s) => covers(s, version)))
    .map((browser) => browser.join(" "));
}

/** @type {import("eslint").Rule.RuleModule} */
export const supportedMembers = {
  meta: { type: "problem", messages: { lacking: "{{member}} is not supported in {{browsers}}." } },
  create(context) {
    const { getTypeAtLocation } = context.sourceCode.parserServices;
    /** @type {(object: import("estree").Node, key: import("estree").Node) => void} */
    const check = (object, key) => {
      if (key.type !== "Identifier") return;
      const browsers = [
        ...browsersWithout(interfacesOf(getTypeAtLocation(object)), key.name),
        ...browsersWithout("name" in object ? [object.name] : [], `${key.name}_static`),
      ].join(", ");
      const facts = { member: key.name, browsers };
      if (browsers) context.report({ node: key, messageId: "lacking", data: facts });
    };
    return {
      MemberExpression: (node) => node.computed || check(node.object, node.property),
      Property(node) {
        if (node.parent.type === "ObjectPattern" && !node.computed) check(node.parent, node.key);
      },
    };
  },
};
