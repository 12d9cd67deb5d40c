// A list of the data's own values to tick, with a search where it is long.

import { make } from "./dom.js";

const mostShown = 60;

/**
 * @param {HTMLElement} element
 * @param {string[]} values
 * @returns {Set<string>} Those that are ticked, at any time.
 */
export function offer(element, values) {
  /** @type {Set<string>} */
  const ticked = new Set();
  const list = make("div", { className: "ticks" });
  const search = make("input", { type: "search", autocomplete: "off" });

  /** @param {string} value */
  function makeTick(value) {
    const tick = make("input", { type: "checkbox", checked: ticked.has(value) });
    tick.onchange = () => (tick.checked ? ticked.add(value) : ticked.delete(value));
    return make("label", {}, tick, value);
  }

  function fill() {
    const found = values.filter((value) => !ticked.has(value) && value.toLowerCase().includes(search.value.toLowerCase()));
    const rest = found.length > mostShown ? [make("span", { className: "hint" }, `and ${found.length - mostShown} more, which the search finds`)] : [];
    list.replaceChildren(...[...ticked, ...found.slice(0, mostShown)].map(makeTick), ...rest);
  }

  search.oninput = fill;
  fill();
  element.replaceChildren(...(values.length > 12 ? [make("label", {}, "Find a value ", search)] : []), list);
  return ticked;
}
