import js from "@eslint/js";
import typedParser from "@typescript-eslint/parser";
import compat from "eslint-plugin-compat";
import esX from "eslint-plugin-es-x";
import jsdoc from "eslint-plugin-jsdoc";
import globals from "globals";
import { supportedMembers } from "./supported-members.mjs";
import manifest from "./package.json" with { type: "json" };

// Scripts of their own put these in the window.
const libraries = ["Plotly", "React", "ReactDOM", "dash_clientside", "dash_component_api"];
const browser = {
  ...globals.browser,
  ...Object.fromEntries(libraries.map((name) => [name, "readonly"])),
};
const functionValue = "VariableDeclarator > :function";
const moduleLevelFunctions = [
  "Program > FunctionDeclaration",
  "Program > ExportNamedDeclaration > FunctionDeclaration",
  "Program > ExportDefaultDeclaration > :function",
  `Program > VariableDeclaration > ${functionValue}`,
  `Program > ExportNamedDeclaration > VariableDeclaration > ${functionValue}`,
];

export default [
  { ignores: [".venv/", "build/", "dist/", "**/*.min.js"] },
  js.configs.recommended,
  { files: ["**/*.mjs"], languageOptions: { sourceType: "module", globals: browser } },
  { files: ["**/*.js"], languageOptions: { sourceType: "script", globals: browser } },
  {
    ...jsdoc.configs["flat/recommended-typescript-flavor-error"],
    files: ["{assets,infodyn,tools}/**/*.{js,mjs}"],
    ignores: ["**/*.config.mjs"],
  },
  {
    files: ["{assets,infodyn,tools}/**/*.{js,mjs}"],
    ignores: ["**/*.config.mjs"],
    rules: {
      "jsdoc/require-jsdoc": [
        "error",
        { require: { FunctionDeclaration: false }, contexts: moduleLevelFunctions },
      ],
      // Types are required; names are meant to explain themselves.
      "jsdoc/require-param": ["error", { checkDestructured: false }],
      "jsdoc/check-param-names": ["error", { checkDestructured: false }],
      "jsdoc/require-param-description": "off",
      "jsdoc/require-property-description": "off",
      "jsdoc/require-returns-description": "off",
      "jsdoc/tag-lines": "off",
    },
  },
  // The page must run in every browser of the browserslist in package.json. ES2023 is the latest
  // edition of the language that they all have.
  {
    files: ["assets/**/*.{js,mjs}"],
    languageOptions: {
      parser: typedParser,
      parserOptions: { project: "tsconfig.eslint.json", tsconfigRootDir: import.meta.dirname },
    },
    plugins: { compat, "es-x": esX, infodyn: { rules: { "supported-members": supportedMembers } } },
    rules: {
      ...esX.configs["flat/restrict-to-es2023"].rules,
      ...esX.configs["flat/restrict-to-es2023-intl-api"].rules,
      ...esX.configs["flat/no-new-in-esnext"].rules,
      "compat/compat": "error",
      "infodyn/supported-members": "error",
    },
    // Otherwise whatever stands inside an `if` passes for a feature test.
    settings: { ignoreConditionalChecks: true, browsers: manifest.browserslist },
  },
  // These run in any browser, and the first tells an older one that it is too old.
  {
    files: ["infodyn/dashboard/delivery/{startup,first-frame}.js"],
    languageOptions: { ecmaVersion: 5 },
    plugins: { "es-x": esX },
    rules: {
      ...esX.configs["flat/restrict-to-es5"].rules,
      // ES5 has no catch without a variable.
      "no-unused-vars": ["error", { caughtErrors: "none" }],
    },
  },
];
