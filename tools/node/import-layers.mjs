// For dependency-cruiser: imports in assets/js point one way.

// A part imports only from itself and from earlier rows. The parts of one row import no other.
const LAYERS = [
  ["config.mjs"],
  ["kernel/", "format/"],
  ["state/"],
  ["ui/"],
  ["export/"],
  ["plots/", "diagrams/"],
  ["controls/", "room/"],
  ["lessons/", "dash/"],
  ["explore/", "optima/", "design/", "cells/", "data/", "help/"],
  ["views.mjs", "file-menu.mjs"],
  ["main.mjs"],
];

export default {
  allowed: LAYERS.flatMap((row, at) =>
    row.map((part) => ({
      from: { path: `^assets/js/${part}` },
      to: { path: [part, ...LAYERS.slice(0, at).flat()].map((lower) => `^assets/js/${lower}`) },
    })),
  ),
  allowedSeverity: "error",
  forbidden: [{ name: "no-circular", severity: "error", from: {}, to: { circular: true } }],
};
