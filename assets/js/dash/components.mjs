// The React side of infodyn/dashboard/components.py. React is Dash's, and is there once these run.
import { byId } from "../ui/dom.mjs";
import { setCaption } from "../ui/notation.mjs";
import { isShown, slots } from "./slots.mjs";

/** @typedef {{name: string, children?: import("react").ReactNode}} Props */

/** The slots that have been shown. Plotly cannot measure a hidden figure, so the others wait. */
const opened = new Set();
/** @type {Set<() => void>} */
const portals = new Set();

/** @type {() => void} */
let onStart = () => {};

/** @type {Promise<void>} settled once Dash has drawn its layout, and takes `set_props` */
export const dashStarted = new Promise((resolve) => (onStart = resolve));

/** Let Dash draw into the slots that are shown for the first time. */
export function openShownSlots() {
  const fresh = slots.filter((slot) => !opened.has(slot.name) && isShown(slot));
  for (const { name } of fresh) opened.add(name);
  if (fresh.length) portals.forEach((redraw) => redraw());
}

/**
 * @param {() => void} redraw
 * @returns {() => void} a function that ends the subscription
 */
function subscribe(redraw) {
  portals.add(redraw);
  return () => portals.delete(redraw);
}

/**
 * @param {Props} props
 * @returns {import("react").ReactNode} its children
 */
export function Root({ children }) {
  React.useEffect(onStart, []);
  return children;
}

/**
 * @param {Props} props
 * @returns {import("react").ReactNode} its children, in their slot
 */
export function Portal({ name, children }) {
  const isOpen = React.useSyncExternalStore(subscribe, () => opened.has(name));
  const [isCurrent, setIsCurrent] = React.useState(false);
  const { componentPath } = dash_component_api.useDashContext();
  // Dash would mount the children as it first had them, without what callbacks have set since.
  React.useEffect(() => {
    if (!isOpen) return;
    const { children: current } = dash_component_api.getLayout(componentPath).props;
    dash_clientside.set_props(componentPath, { children: structuredClone(current) });
    setIsCurrent(true);
  }, [isOpen]);
  return isCurrent ? ReactDOM.createPortal(children, byId(`slot-${name}`)) : null;
}

/**
 * @param {Props} props
 * @returns {null} nothing, since the caption's element is the page's
 */
export function Caption({ name, children }) {
  React.useEffect(() => setCaption(name, String(children ?? "")), [name, children]);
  return null;
}
