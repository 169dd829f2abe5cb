// Holds the style sheets to the browserslist of package.json. One plugin knows each property and
// selector from MDN's data; the other knows syntax, such as nesting, from caniuse.
import manifest from "./package.json" with { type: "json" };

export default {
  plugins: ["stylelint-browser-compat", "stylelint-no-unsupported-browser-features"],
  rules: {
    "plugin/browser-compat": [
      true,
      {
        browserslist: manifest.browserslist,
        allow: {
          partialImplementation: true,
          prefix: false,
          // Each engine has its own name for a slider's thumb, and skips the other's rule.
          features: ["selectors.-webkit-slider-thumb", "selectors.-moz-range-thumb"],
        },
      },
    ],
    "plugin/no-unsupported-browser-features": [
      true,
      // A device with no touch screen, or no pointer, has no use for these.
      {
        browsers: manifest.browserslist,
        ignorePartialSupport: true,
        ignore: ["css-touch-action", "css3-cursors", "css3-cursors-grab"],
      },
    ],
    // Neither plugin knows these two. Safari before 26.2 drops a text-decoration with a style,
    // a colour or a thickness; the longhands work.
    "declaration-property-value-allowed-list": {
      "text-decoration": ["none", "inherit", "underline", "overline", "line-through"],
    },
    "function-disallowed-list": ["light-dark"],
  },
};
