// The roster page. `store.js` holds the roster, and the other modules each draw or change one thing.

import { startAdvice } from "./advice.js";
import { startClipboard } from "./clipboard.js";
import { byId } from "./dom.js";
import { startEntries } from "./entries.js";
import { startKeyboard } from "./keyboard.js";
import { startMonths } from "./months.js";
import { showContact, startNotices } from "./notices.js";
import { startPanel } from "./panel.js";
import { startPointer } from "./pointer.js";
import { startRun } from "./run.js";
import { startSaving } from "./saving.js";
import { watch } from "./server.js";
import { mayPlan, receive } from "./store.js";
import { startToolbar } from "./toolbar.js";
import { startTooltip } from "./tooltip.js";

for (const start of [startPanel, startTooltip, startKeyboard, startPointer, startClipboard, startRun, startNotices, startMonths]) start();
if (mayPlan) for (const start of [startToolbar, startAdvice, startEntries]) start();
receive(JSON.parse(byId("first-state").textContent));
if (mayPlan) startSaving();
watch(showContact);
