// The menu of when events happen, in plain words. A timing that needs a figure gets a box for it.

import { byId, find } from "./dom.js";
import { setOption, state } from "./state.js";

const key = "event-times";
const menu = find("#timing", HTMLSelectElement);
const box = find("#timing-text", HTMLInputElement);

/** @type {Record<string, string>} */
const startingPoints = { early: "early(4 weeks)", other: "piecewise(0=2, 3 months=1)" };

/** @type {Record<string, string>} */
const defaults = { unknown: "not known", exponential: "steady", observed: "as observed" };

export function showTiming() {
  const [value = ""] = state.work.options[key] ?? [];
  const period = /^early\((.*)\)$/.exec(value)?.[1];
  const isListed = [...menu.options].some((option) => option.value === value && !(value in startingPoints));
  menu.value = isListed ? value : period === undefined ? "other" : "early";
  byId("timing-detail").hidden = isListed;
  byId("timing-label").textContent = period === undefined ? "Stated as" : "In the first";
  if (box !== document.activeElement) {
    box.value = period ?? value;
  }
}

/** @param {string | undefined} decided The timing that the fit took. */
export function showDefaultTiming(decided) {
  const words = key in state.work.options ? undefined : defaults[decided ?? ""];
  menu.options[0]?.replaceChildren(words ? `default: ${words}` : "default");
}

/** @param {string} value */
const set = (value) => setOption({ label: "Event times" }, key, value === "" ? [] : [value]);

menu.onchange = () => set(startingPoints[menu.value] ?? menu.value);
box.onchange = () => set(menu.value === "early" ? `early(${box.value.trim()})` : box.value.trim());
