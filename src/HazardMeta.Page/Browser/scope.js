// Which choices have a meaning in which view.

import { start } from "./server.js";
import { state } from "./state.js";

/**
 * @param {string} key
 * @param {Shown} view
 * @param {Options} options
 */
export function applies(key, view, options = state.work.options) {
  const scope = start.scopes[key];
  const isNetwork = view === "network" || `${view}:reference` in options;
  const hasDoses = "dose" in options && (view === "fit" || view === "sensitivity");
  return (
    scope !== undefined &&
    scope.views.includes(view) &&
    (scope.suitsNetworks || !(isNetwork || hasDoses)) &&
    !(key === "outcome" && view === "screen") &&
    !(key === "treatment" && isNetwork && !state.reading?.isRegistry)
  );
}

/**
 * The options of a view. One such as "fit:anchor" holds in that view alone, and wins there.
 * @param {Shown} view
 * @param {Options} options
 * @returns {Options}
 */
export function optionsIn(view, options = state.work.options) {
  const given = Object.entries(options);
  const own = given.filter(([key]) => key.startsWith(`${view}:`)).map(([key, values]) => /** @type {const} */ ([key.slice(view.length + 1), values]));
  return Object.fromEntries([...given, ...own].filter(([key]) => applies(key, view, options)).sort(([a], [b]) => a.localeCompare(b)));
}

/**
 * All that the server needs for a view.
 * @param {Shown} view
 * @param {Choices} choices
 * @returns {Asked}
 */
export const requestFor = (view, { options, corrections, more = [], mapPrior = null } = state.work) => ({
  source: state.work.source,
  name: state.work.name,
  view,
  options: optionsIn(view, options),
  corrections,
  more,
  mapPrior: applies("map-prior", view, options) ? mapPrior : null,
});
