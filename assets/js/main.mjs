// Brings the layout to life. Controls change the state, and everything is drawn from the state.
import { mountCeiling } from "./controls/ceiling.mjs";
import { mountDelay } from "./controls/delay.mjs";
import { drawHeadline } from "./controls/headline.mjs";
import { mountMissedTime } from "./controls/missed-time.mjs";
import { mountModel } from "./controls/model.mjs";
import { mountRates } from "./controls/rates.mjs";
import { seek } from "./controls/seeker.mjs";
import { mountStart } from "./controls/start.mjs";
import { mountUnit } from "./controls/unit.mjs";
import { Caption, Portal, Root } from "./dash/components.mjs";
import { hooks } from "./dash/hooks.mjs";
import { startDash } from "./dash/renderer.mjs";
import { sendTable, showData } from "./data/view.mjs";
import { bindFileMenu } from "./file-menu.mjs";
import { mountWelcome } from "./help/welcome.mjs";
import { openLinkedStep } from "./lessons/arrival.mjs";
import { mountLessonControls } from "./lessons/controls.mjs";
import { pinsAfterMove, restartStep, unansweredLink } from "./lessons/course.mjs";
import { bindHandIn } from "./lessons/hand-in.mjs";
import { bindLessons } from "./lessons/pane.mjs";
import { bindAddressBar } from "./room/address-bar.mjs";
import { mountDisplay } from "./room/display.mjs";
import { mountHistory } from "./room/history.mjs";
import { bindOpenLink } from "./room/open-link.mjs";
import { mountPanels } from "./room/panels.mjs";
import { bindShare } from "./room/share.mjs";
import { mountStory } from "./room/story.mjs";
import { getState, subscribe, update } from "./state/store.mjs";
import { applyAppearance } from "./ui/appearance.mjs";
import { byId } from "./ui/dom.mjs";
import { ignoreDoubleTaps } from "./ui/double-tap.mjs";
import { bindMenus } from "./ui/menus.mjs";
import { loadPlots, plotsDrawn } from "./ui/plotly.mjs";
import { bindTabs } from "./ui/tabs.mjs";
import { bindTerms } from "./ui/terms.mjs";
import { bindSkipLinks } from "./ui/view-focus.mjs";
import { drawView } from "./views.mjs";

// First, so that it downloads while the rest starts.
const plots = loadPlots();

const commands = [
  bindTabs,
  bindSkipLinks,
  ignoreDoubleTaps,
  bindMenus,
  bindTerms,
  bindFileMenu,
  bindOpenLink,
  () => bindShare(unansweredLink),
  bindHandIn,
];
for (const bind of commands) bind();

// What sets the size of the panels comes before the view that draws into them.
const frame = [applyAppearance, mountStory(), mountWelcome(), mountPanels(), mountLessonControls()];
const controls = [
  drawHeadline,
  mountModel(restartStep),
  mountUnit(),
  mountCeiling("ceiling"),
  mountRates(),
  mountStart(),
  mountDelay(),
  mountMissedTime(),
];
[seek, ...frame, drawView, ...controls, mountDisplay(), mountHistory()].forEach(subscribe);

bindAddressBar(openLinkedStep, pinsAfterMove);
bindLessons();

// Dash finds its components and hooks here. The state is for the browser's console, and for tests.
window.infodyn = { Root, Portal, Caption, hooks, getState, update };

// This follows the first drawing, so the controls appear together with the first view.
queueMicrotask(async () => {
  byId("page").classList.add("started");
  await plots;
  // The plots are painted before Dash takes the network and the processor.
  await new Promise((resolve) => setTimeout(resolve));
  await Promise.all([startDash({ sendTable, showData }), plotsDrawn()]);
  byId("page").classList.add("ready");
});
