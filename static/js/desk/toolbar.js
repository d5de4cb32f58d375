// The buttons above the grid, which do for mouse and finger all that the keys do.

import { copyByButton, pasteByButton } from "./clipboard.js";
import { byId, chip, element, onAction } from "./dom.js";
import { addShift, allPinned, setShifts, togglePins } from "./edits.js";
import { redo, undo } from "./history.js";
import { chooseSwap } from "./pointer.js";
import { focusGrid } from "./selection.js";
import { on, state } from "./store.js";

function drawPalette() {
  const button = ({ code, name, times }) => element(
    "button",
    { type: "button", class: "swatch", "data-action": "shift", value: code, title: `${name}, ${times}`, "aria-label": `${code}: ${name}` },
    chip(code),
  );
  byId("palette").replaceChildren(...state.shifts.filter(({ retired }) => !retired).map(button));
}

export function startToolbar() {
  const second = byId("second");
  const showPin = () => state.people.length && (byId("pin").ariaPressed = String(allPinned()));
  on("frame", drawPalette);
  ["selected", "overlaid", "scored"].forEach((name) => on(name, showPin));
  const actions = {
    shift({ value }) {
      if (second.ariaPressed === "true") addShift(value);
      else setShifts([value]);
      second.ariaPressed = "false";
    },
    second: () => (second.ariaPressed = String(second.ariaPressed !== "true")),
    clear: () => setShifts([]),
    pin: togglePins,
    swap: chooseSwap,
    copy: copyByButton,
    paste: pasteByButton,
    undo,
    redo,
  };
  const thenGrid = (action) => (control) => {
    action(control);
    focusGrid();
  };
  onAction(Object.fromEntries(Object.entries(actions).map(([name, action]) => [name, thenGrid(action)])));
}
