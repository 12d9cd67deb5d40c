// Draws the page from the open work, after every change.

import { showPriors, showTrials } from "./assumptions.js";
import { all, byId, find } from "./dom.js";
import "./downloads.js";
import { showFiles } from "./files.js";
import { showFilters } from "./filters.js";
import { showGroups } from "./groups.js";
import { showOptions } from "./options.js";
import { read } from "./reading.js";
import { showResult } from "./results.js";
import { refresh } from "./runs.js";
import { watch } from "./server.js";
import { begin, listKept } from "./start.js";
import { onChange, show, state } from "./state.js";
import { showTiming } from "./timing.js";
import { showHistory } from "./undo.js";

function showViews() {
  const { reading } = state;
  const isStart = state.view === "start";
  byId("start").hidden = !isStart;
  byId("work").hidden = byId("leave").hidden = find("nav", HTMLElement).hidden = isStart;
  if (isStart) {
    listKept();
  }

  /** @type {Partial<Record<View, boolean>>} */
  const suits = { network: Boolean(reading?.treatments.length), screen: (reading?.outcomes.length ?? 0) > 1, safety: Boolean(reading?.termColumn) };
  for (const button of all("[data-show]")) {
    const view = /** @type {View} */ (button.dataset.show);
    button.hidden = suits[view] === false && view !== state.view;
    button.ariaCurrent = String(view === state.view);
    button.onclick = () => show(view);
  }
}

// Where the result needs the whole window, the assumptions start folded.
const narrow = matchMedia("(max-width: 62rem)");
const fold = () => (find("#assumptions", HTMLDetailsElement).open = !narrow.matches);
narrow.onchange = fold;
fold();

onChange(() => {
  showViews();
  showFiles();
  showHistory();
  showOptions();
  showFilters();
  showGroups();
  showTiming();
  showTrials();
  showPriors(null, false);
  void read();
  refresh();
  showResult();
});
await begin();
await watch();
