// The versions of the work that the browser keeps. Version 1 is that of releases 0.2 and 0.3, and has no number.

import { ofPin, only, subjectOf, wordings } from "./words.js";

export const version = 2;

/** @param {{ version?: number }} work */
export const isOfLaterRelease = (work) => (work.version ?? 1) > version;

/**
 * Version 1 had the words among the options, and could hold an anchor for the fit alone.
 * @param {OldChoices} choices
 * @returns {Choices}
 */
function choicesOf({ options, corrections, more = [], mapPrior = null }) {
  const anchor = options["fit:anchor"] ?? options.anchor;
  const rest = only(options, (key) => key !== "fit:anchor" && !wordings.includes(key));
  return { options: { ...rest, ...(anchor ? { anchor } : {}) }, corrections, more, mapPrior, groups: null, ownGroups: [] };
}

/**
 * A pin's figures show what those releases took by default: the paper's model, and a constant hazard. It now states that, and so gives the same figures.
 * @param {OldPin} pin
 * @param {number} index
 * @returns {Pin}
 */
function pinOf(pin, index) {
  const { figures, view = "fit", name = "" } = pin;
  const choices = choicesOf(pin);
  const wasPapers = /\d/.test(figures.withinTrials);
  const [key, value] = wasPapers ? ["anchor", "control"] : ["event-times", "exponential"];
  const needsIt = !(key in choices.options) && (wasPapers || figures.ratio.endsWith("if the hazard is constant"));
  return {
    ...choices,
    options: needsIt ? { ...choices.options, [key]: [value] } : choices.options,
    id: `pin ${index}`,
    figures: needsIt ? { ...figures, options: `${figures.options} --${key} ${value}` } : figures,
    view,
    name,
    words: only(pin.options, (each) => ofPin.includes(each)),
  };
}

/**
 * A kept work as this release has it. One of a later release stays as it is.
 * @param {Work | OldWork} kept
 * @returns {Work}
 */
export function upToDate(kept) {
  if ("past" in kept || isOfLaterRelease(kept)) {
    return /** @type {Work} */ (kept);
  }
  const given = [...kept.pins, { options: kept.options, view: "fit" }].flatMap(({ options, view = "fit" }) =>
    Object.entries(only(options, (key) => wordings.includes(key))).map(([key, values]) => [subjectOf(key, options, /** @type {View} */ (view)), values]),
  );
  return { ...kept, ...choicesOf(kept), version, words: Object.fromEntries(given), pins: kept.pins.map(pinOf), past: [], future: [] };
}
