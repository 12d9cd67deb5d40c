// The way from a message to each control that it names.

import { all, link } from "./dom.js";
import { show, state } from "./state.js";

/** @param {Element} control */
export const labelOf = (control) =>
  control.getAttribute("data-label") ?? (control.matches("button") ? control : control.closest("label")?.firstChild)?.textContent?.split(",")[0]?.trim();

/** @param {Element} control */
const isAtHand = (control) => !control.closest("[data-away], [data-unsuited], [hidden]");

const nameable = all("[data-option], [data-label], nav button, #leave, #pin, #import, #group-terms, .edits button, [data-download]");

/** @param {string} label */
const named = (label) => nameable.filter((each) => labelOf(each) === label);

/**
 * Shows a view that has the control, opens what it is folded in, and gives it the focus.
 * @param {string} label
 */
export function goToControl(label) {
  const controls = named(label);
  const tab = controls.find((each) => each.dataset.show);
  if (tab) {
    show(/** @type {View} */ (tab.dataset.show));
  }
  const found = tab ?? controls.find(isAtHand) ?? controls.find((each) => !each.closest("[data-unsuited], [hidden]")) ?? controls[0];
  if (found?.closest("[data-away]")) {
    const views = found.closest("[data-in]")?.getAttribute("data-in")?.split(" ") ?? [];
    show(/** @type {View} */ (views.includes(state.view) ? "fit" : views[0]));
  }
  for (let box = found?.parentElement; box; box = box.parentElement) {
    box.removeAttribute("data-unsuited");
    if (box.matches("label")) {
      box.hidden = false;
    }
    if (box.matches("details")) {
      box.setAttribute("open", "");
    }
  }
  (found?.matches("input, select, textarea, button") ? found : found && all(":is(input, select):enabled", found)[0])?.focus();
}

/** @param {string[]} labels */
export const linksToControls = (labels) => labels.filter((label) => named(label).length > 0).map((label) => link(`Go to “${label}”`, () => goToControl(label)));
