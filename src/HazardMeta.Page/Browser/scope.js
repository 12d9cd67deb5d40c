// Which choices have a meaning in which view, and the requests that they make.

import { withText } from "./drafts.js";
import { start } from "./server.js";
import { state } from "./state.js";
import { wordsOf } from "./words.js";

/**
 * @param {string} key
 * @param {Shown} view
 * @param {Options} options
 */
export function applies(key, view, options = state.work.options) {
  const scope = start.scopes[key];
  const isNetwork = view === "network" || `${view}:reference` in options;
  const hasDoses = "dose" in options && (view === "fit" || view === "sensitivity");
  const isOfAllOutcomes = view === "screen" || view === "safety";
  return (
    scope !== undefined &&
    scope.views.includes(view) &&
    (scope.suitsNetworks || !(isNetwork || hasDoses)) &&
    !(isOfAllOutcomes && (key === "outcome" || key === "margin")) &&
    !(key === "treatment" && isNetwork && !state.reading?.isRegistry)
  );
}

/**
 * The options of a view. One such as "network:split" holds in that view alone.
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
 * The choices of data or of the model that are in force elsewhere, and that a view cannot use. Which outcome and which margin goes without saying.
 * @param {Shown} view
 */
export function unusedIn(view) {
  const { options, mapPrior } = state.work;
  return Object.entries({ ...options, ...(mapPrior ? { "map-prior": [mapPrior.name] } : {}) })
    .filter(([key]) => start.scopes[key]?.label && !applies(key, view) && !["outcome", "margin"].includes(key))
    .map(([key, values]) => `${start.scopes[key]?.label} (${values.join("; ")})${key === "dose" ? ", so all doses are pooled" : ""}`);
}

/**
 * @param {Choices} choices
 * @returns {Choices}
 */
export const choicesOf = ({ options, corrections, more, mapPrior, groups, ownGroups }) => ({ options, corrections, more, mapPrior, groups, ownGroups });

/**
 * All on which the figures of a view depend.
 * @param {Shown} view
 * @param {Choices} choices
 * @returns {Asked}
 */
export const analysisOf = (view, choices = state.work) => ({
  source: state.work.source,
  name: state.work.name,
  view,
  ...choicesOf(choices),
  options: optionsIn(view, choices.options),
  corrections: choices.corrections.map(withText),
  mapPrior: applies("map-prior", view, choices.options) ? choices.mapPrior : null,
});

/**
 * @param {Pin} pin
 * @param {Shown} view
 * @param {Choices} choices
 */
export const isPinOf = (pin, view, choices = state.work) =>
  pin.view === view && JSON.stringify(analysisOf(view, pin)) === JSON.stringify(analysisOf(view, choices));

/** The words of the analysis that is open. While that is a pinned one, they are its pin's. */
export function openWords(view = state.view) {
  const { words, options, pins } = state.work;
  return wordsOf(words, options, view, pins.find((pin) => isPinOf(pin, view)));
}

/**
 * All that the server needs for a view, or for a pin.
 * @param {Shown} view
 * @param {Pin | undefined} pin
 * @returns {Asked}
 */
export function requestFor(view, pin = undefined) {
  const words = pin ? wordsOf(state.work.words, pin.options, view, pin) : openWords(view);
  return { ...analysisOf(view, pin), options: optionsIn(view, { ...(pin ?? state.work).options, ...words }) };
}
