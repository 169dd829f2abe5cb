// Brings the layout to life. Controls change the state, and everything is drawn from the state.
import { mountDelay } from "./controls/delay.mjs";
import { drawHeadline } from "./controls/headline.mjs";
import { mountModel } from "./controls/model.mjs";
import { mountRates } from "./controls/rates.mjs";
import { mountStart } from "./controls/start.mjs";
import { bindFileMenu } from "./export/file-menu.mjs";
import { bindAddressBar } from "./state/address-bar.mjs";
import { seek } from "./state/seeker.mjs";
import { subscribe } from "./state/store.mjs";
import { byId } from "./ui/dom.mjs";
import { bindMenus } from "./ui/menus.mjs";
import { typesetPage } from "./ui/notation.mjs";
import { bindTabs, drawView } from "./views.mjs";

typesetPage();
bindTabs();
bindMenus();
bindFileMenu();
[seek, drawView, drawHeadline, mountModel(), mountRates(), mountStart(), mountDelay()].forEach(
  subscribe,
);
bindAddressBar();
queueMicrotask(() => byId("page").classList.add("ready"));
