// The theme and presenter mode, as attributes of the document.
import { refresh } from "../state/store.mjs";

const systemIsDark = matchMedia("(prefers-color-scheme: dark)");
const forcedColors = matchMedia("(forced-colors: active)");
for (const query of [systemIsDark, forcedColors]) query.addEventListener("change", refresh);

const listeners = [];
let applied = { theme: "light", present: false };

/** @returns {{theme: "light" | "dark", present: boolean}} how the page looks now */
export function appearance() {
  return applied;
}

/** @param {() => void} listener */
export function onAppearanceChange(listener) {
  listeners.push(listener);
}

/** @param {import("../state/store.mjs").State} state */
export function applyAppearance({ theme: chosen, present }) {
  const system = systemIsDark.matches ? "dark" : "light";
  // Forced colours set the background, so the figures must take the palette that suits it.
  const theme = chosen === "auto" || forcedColors.matches ? system : chosen;
  const root = document.documentElement;
  const isApplied = applied.theme === theme && applied.present === present;
  if (isApplied && root.dataset.theme === theme) return;
  applied = { theme, present };
  root.dataset.theme = theme;
  root.classList.toggle("present", present);
  for (const listener of listeners) listener();
}
