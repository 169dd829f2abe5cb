// Brings the layout to life. Controls change the state, and everything is drawn from the state.
import { mountDelay } from "./controls/delay.mjs";
import { drawHeadline } from "./controls/headline.mjs";
import { mountModel } from "./controls/model.mjs";
import { mountRates } from "./controls/rates.mjs";
import { mountStart } from "./controls/start.mjs";
import { mountUnit } from "./controls/unit.mjs";
import { bindFileMenu } from "./export/file-menu.mjs";
import { mountWelcome } from "./help/welcome.mjs";
import { openLinkedStep } from "./lessons/arrival.mjs";
import { bindHandIn } from "./lessons/hand-in.mjs";
import { bindLessons } from "./lessons/pane.mjs";
import { loadPlots, plotsDrawn } from "./plots/library.mjs";
import { mountDisplay } from "./room/display.mjs";
import { mountHistory } from "./room/history.mjs";
import { bindOpenLink } from "./room/open-link.mjs";
import { mountPanels } from "./room/panels.mjs";
import { bindShare } from "./room/share.mjs";
import { mountStory } from "./room/story.mjs";
import { bindAddressBar } from "./state/address-bar.mjs";
import { seek } from "./state/seeker.mjs";
import { getState, subscribe } from "./state/store.mjs";
import { applyAppearance } from "./ui/appearance.mjs";
import { byId } from "./ui/dom.mjs";
import { bindMenus } from "./ui/menus.mjs";
import { bindTerms } from "./ui/terms.mjs";
import { bindTabs, drawView, loadView, preloadViews } from "./views.mjs";

const commands = [
  bindTabs,
  bindMenus,
  bindTerms,
  bindFileMenu,
  bindOpenLink,
  bindShare,
  bindHandIn,
];
for (const bind of commands) bind();

// What sets the size of the panels comes before the view that draws into them.
const frame = [applyAppearance, mountStory(), mountWelcome(), mountPanels()];
const controls = [
  drawHeadline,
  mountModel(),
  mountUnit(),
  mountRates(),
  mountStart(),
  mountDelay(),
];
[seek, ...frame, drawView, ...controls, mountDisplay(), mountHistory()].forEach(subscribe);

bindAddressBar(openLinkedStep);
bindLessons();

// The controls appear together with the first view. The plots and the other views follow.
loadView(getState().view).then(async () => {
  byId("page").classList.add("started");
  preloadViews();
  await plotsDrawn();
  byId("page").classList.add("ready");
});
loadPlots();
