// The linters must refuse what a supported browser lacks, and accept what they all have.
import assert from "node:assert/strict";
import { test } from "node:test";
import { ESLint } from "eslint";
import stylelint from "stylelint";

const configFile = "tools/node/stylelint.config.mjs";
const SUPPORT_RULES = /^(compat|es-x|infodyn)\//;
const PAGE_SCRIPT = "assets/js/main.mjs";
const STARTUP_SCRIPT = "infodyn/dashboard/delivery/startup.js";

const NEWER_SCRIPTS = [
  "AbortSignal.any([])",
  "if (name) URL.canParse(name)",
  "requestIdleCallback(String)",
  "Object.groupBy([], String)",
  "Promise.withResolvers()",
  "new Set().union(new Set())",
  "new Map().values().map(String)",
  "/[a--b]/v",
  "document.body.ariaCurrent = 'page'",
  "document.querySelector('button')?.ariaDisabled",
  "(untyped) => untyped.ariaLabel",
  "const { ariaLabel } = document.body",
  "document.body.checkVisibility()",
];
const NEWER_STYLES = [
  "a:has(b) { color: red }",
  "a { & b { color: red } }",
  "a { b { color: red } }",
  "a { text-decoration: underline dotted }",
  "a { text-wrap: balance }",
  "a { user-select: none }",
  "a { color: light-dark(red, blue) }",
];

// Where CI is set, the parser would read each file from the disk, and not the text given here.
const parserOptions = { disallowAutomaticSingleRunInference: true };
const eslint = new ESLint({
  overrideConfigFile: "tools/node/eslint.config.mjs",
  overrideConfig: { languageOptions: { parserOptions } },
});

/**
 * @param {string} code
 * @param {string} filePath
 * @returns {Promise<boolean>} whether it would be refused as too new, if it stood in that file
 */
async function refusesScript(code, filePath) {
  const [{ messages }] = await eslint.lintText(code, { filePath });
  return messages.some(({ ruleId }) => SUPPORT_RULES.test(ruleId ?? ""));
}

for (const code of NEWER_SCRIPTS) {
  test(`refuses ${code}`, async () => assert.ok(await refusesScript(code, PAGE_SCRIPT)));
}

for (const code of NEWER_STYLES) {
  test(`refuses ${code}`, async () =>
    assert.ok((await stylelint.lint({ code, configFile })).errored));
}

test("accepts what every supported browser has", async () => {
  const code = "AbortSignal.timeout([1].toSorted().at(0)); ({ ariaLabel: 1 }).ariaLabel";
  assert.equal(await refusesScript(code, PAGE_SCRIPT), false);
  const { errored } = await stylelint.lint({
    code: "a:is(b) { text-decoration-style: dotted }",
    configFile,
  });
  assert.equal(errored, false);
});

test("holds the start-up script to ES5", async () => {
  assert.ok(await refusesScript("Object.assign({}, {})", STARTUP_SCRIPT));
  const [{ fatalErrorCount }] = await eslint.lintText("() => 1", { filePath: STARTUP_SCRIPT });
  assert.equal(fatalErrorCount, 1);
});
