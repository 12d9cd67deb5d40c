// Draws the page from the open work, after every change.

import { showPriors, showTrials } from "./assumptions.js";
import { all } from "./dom.js";
import { showOptions } from "./options.js";
import { showPins } from "./pins.js";
import { read } from "./reading.js";
import { refresh } from "./results.js";
import { watch } from "./server.js";
import { begin } from "./start.js";
import { onChange, show, state } from "./state.js";

function showViews() {
  const { work, reading } = state;
  for (const button of all("[data-show]")) {
    const view = /** @type {View} */ (button.dataset.show);
    const suits = view === "network" ? reading?.treatments.length : view === "screen" ? (reading?.outcomes.length ?? 0) > 1 : true;
    button.hidden = !suits && view !== work.view;
    button.ariaCurrent = String(view === work.view);
    button.onclick = () => show(view);
  }
}

onChange(() => {
  showViews();
  showOptions();
  showTrials();
  showPriors(null, false);
  showPins();
  void read();
  refresh();
});
await begin();
await watch();
