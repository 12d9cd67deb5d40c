// The title, the names and the ratings. Each is kept under what it describes, so that it never labels anything else.

/** The options that only word a report. */
export const wordings = ["title", "analyst", "date", "treatment-name", "control-name", "outcome-name", "certainty", "reasons"];

/** Those of them that a pin has for its own. */
export const ofPin = ["outcome-name", "certainty", "reasons"];

/**
 * What a word describes under these choices, as a key of `work.words`.
 * @param {string} key
 * @param {Options} options
 * @param {Shown} view
 */
export function subjectOf(key, options, view) {
  const { sheet, outcome, where, treatment, control, column = [] } = options;
  const events = [sheet, outcome, where, column.filter((pair) => /^(\w+\.)?(y|event|censored|outcome)=/.test(pair))];

  // Without a chosen treatment, it is all arms but the control.
  const treated = treatment ?? { not: control };
  const finding = [view, events, treated, control];

  /** @type {Record<string, unknown>} */
  const subjects = { "treatment-name": treated, "control-name": control, "outcome-name": events, certainty: finding, reasons: finding };
  return JSON.stringify([key, subjects[key]]);
}

/**
 * The words of an analysis. A pin has its own rating, and its own name for its outcome if it was given one.
 * @param {Options} words Those of the work.
 * @param {Options} options The analysis's.
 * @param {Shown} view
 * @param {Pin | undefined} pin
 * @returns {Options}
 */
export function wordsOf(words, options, view, pin = undefined) {
  const shared = Object.fromEntries(wordings.map((key) => [key, words[subjectOf(key, options, view)] ?? []]));
  return filled(pin ? { ...shared, certainty: [], reasons: [], ...pin.words } : shared);
}

/**
 * Without the options that have no value.
 * @param {Options} options
 * @returns {Options}
 */
export const filled = (options) => Object.fromEntries(Object.entries(options).filter(([, values]) => values.length > 0));

/**
 * @param {Options} options
 * @param {(key: string) => boolean} isWanted
 * @returns {Options}
 */
export const only = (options, isWanted) => Object.fromEntries(Object.entries(options).filter(([key]) => isWanted(key)));
