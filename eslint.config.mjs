import js from "@eslint/js";
import jsdoc from "eslint-plugin-jsdoc";
import globals from "globals";

const browser = { ...globals.browser, Plotly: "readonly" };
const functionValue = "VariableDeclarator > :function";
const moduleLevelFunctions = [
  "Program > FunctionDeclaration",
  "Program > ExportNamedDeclaration > FunctionDeclaration",
  "Program > ExportDefaultDeclaration > :function",
  `Program > VariableDeclaration > ${functionValue}`,
  `Program > ExportNamedDeclaration > VariableDeclaration > ${functionValue}`,
];

export default [
  { ignores: [".venv/", "build/", "dist/"] },
  js.configs.recommended,
  { files: ["**/*.mjs"], languageOptions: { sourceType: "module", globals: browser } },
  { files: ["**/*.js"], languageOptions: { sourceType: "script", globals: browser } },
  {
    ...jsdoc.configs["flat/recommended-typescript-flavor-error"],
    files: ["assets/**/*.{js,mjs}"],
  },
  {
    files: ["assets/**/*.{js,mjs}"],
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
];
