// Lists the text on the page that is cut off, under other text or a control, or too small to project.
() => {
  const SLACK = 2;
  const SMALLEST_PX = document.documentElement.classList.contains("present") ? 11 : 0;
  const root = document.querySelector("dialog[open]") ?? document.getElementById("page");
  const OUT_OF_FLOW = ".unseen, .skip-link, .notices, option, title, style, .hoverlayer";
  const faults = new Set();
  const name = ({ element, text }) =>
    `“${text.trim().slice(0, 40)}” in #${element.closest("[id]").id}`;
  const isShown = (element) =>
    element.checkVisibility({ visibilityProperty: true, opacityProperty: true }) &&
    !element.closest(OUT_OF_FLOW);

  // A line's box is taller than its letters.
  const inked = ({ left, right, top, bottom, height }) => ({
    left,
    right,
    top: top + 0.22 * height,
    bottom: bottom - 0.18 * height,
  });
  const lines = [];
  const walker = document.createTreeWalker(root, NodeFilter.SHOW_TEXT);
  while (walker.nextNode()) {
    const { parentElement: element, data: text } = walker.currentNode;
    if (!text.replace(/[\s\u200b]/g, "") || !isShown(element)) continue;
    const range = document.createRange();
    range.selectNodeContents(walker.currentNode);
    for (const box of range.getClientRects()) {
      if (box.width > 1) lines.push({ element, text, box: inked(box) });
    }
  }
  for (const element of root.querySelectorAll(".meter, .number, .slider-track, .figure-menu")) {
    const box = element.getBoundingClientRect();
    if (isShown(element)) lines.push({ element, text: element.className, box, isControl: true });
  }

  const AXES = [
    ["overflowX", "left", "right"],
    ["overflowY", "top", "bottom"],
  ];
  // What a user can scroll to is not cut off, but only its part in sight can overlap.
  for (const line of lines) {
    const box = {
      left: line.box.left,
      right: line.box.right,
      top: line.box.top,
      bottom: line.box.bottom,
    };
    const scrolls = new Set();
    for (let frame = line.element; frame; frame = frame.parentElement) {
      const style = getComputedStyle(frame);
      const isPage = frame === document.documentElement;
      if (style.display === "contents" || style.display === "inline") continue;
      const edges = frame.getBoundingClientRect();
      for (const [overflow, start, end] of AXES) {
        const isScrolled = /auto|scroll/.test(style[overflow]);
        const clips = isPage
          ? start === "left"
          : style[overflow] !== "visible" || /paint|strict/.test(style.contain);
        if (!clips) continue;
        if (isScrolled) scrolls.add(overflow);
        const isCut = box[start] < edges[start] - SLACK || box[end] > edges[end] + SLACK;
        if (isCut && !scrolls.has(overflow)) faults.add(`cut off: ${name(line)}`);
        box[start] = Math.max(box[start], edges[start]);
        box[end] = Math.min(box[end], edges[end]);
      }
    }
    line.box = box;
    if (line.isControl || line.element.closest("sub, sup, .subscript")) continue;
    const scale = line.element.getScreenCTM?.();
    const size =
      parseFloat(getComputedStyle(line.element).fontSize) *
      (scale ? Math.hypot(scale.a, scale.b) : 1);
    if (size < SMALLEST_PX) faults.add(`${size.toFixed(1)} px: ${name(line)}`);
  }

  const ownerOf = ({ element }) => element.closest("text, .slider, .figure-menu") ?? element;
  lines.forEach((one, at) => {
    for (const other of lines.slice(0, at)) {
      const meets = AXES.every(
        ([, start, end]) =>
          Math.min(one.box[end], other.box[end]) - Math.max(one.box[start], other.box[start]) >
          SLACK,
      );
      const isOnePart =
        ownerOf(one) === ownerOf(other) &&
        (one.isControl || other.isControl || one.element.closest("text"));
      if (meets && !isOnePart) faults.add(`overlap: ${name(one)} and ${name(other)}`);
    }
  });
  return [...faults];
};
