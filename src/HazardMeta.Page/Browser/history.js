// One history for all that a user changes in a work. A step holds everything as it was, so undoing it misses nothing.

const mostSteps = 200;

/**
 * Changes replace these parts and never alter them, so steps share whatever they have in common.
 * @param {Work} work
 * @returns {Snapshot}
 */
export const snapshot = ({ options, corrections, more, mapPrior, groups, ownGroups, words, pins }) =>
  ({ options, corrections, more, mapPrior, groups, ownGroups, words, pins });

/**
 * Makes a change, and records it unless it changed nothing.
 * @param {Work} work
 * @param {Deed} deed
 * @param {(work: Work) => unknown} act
 */
export function record(work, { label, joins }, act) {
  const before = snapshot(work);
  act(work);
  if (JSON.stringify(before) === JSON.stringify(snapshot(work))) {
    return;
  }
  const goesOn = joins !== undefined && work.future.length === 0 && work.past.at(-1)?.joins === joins;
  if (!goesOn) {
    work.past = [...work.past, { label, joins, snapshot: before }].slice(-mostSteps);
  }
  work.future = [];
}

/**
 * Undoes or redoes one step.
 * @param {Work} work
 * @param {"past" | "future"} towards
 */
export function travel(work, towards) {
  const away = towards === "past" ? "future" : "past";
  const step = work[towards].pop();
  if (step) {
    work[away].push({ label: step.label, snapshot: snapshot(work) });
    Object.assign(work, step.snapshot);
  }
}

/**
 * The corrections of the work, of its pins and of every step.
 * @param {Work} work
 */
export function allCorrections(work) {
  const moments = [work, ...[...work.past, ...work.future].map((step) => step.snapshot)];
  const lists = new Set(moments.flatMap((moment) => [moment, ...moment.pins]).map((each) => each.corrections));
  return new Set([...lists].flat());
}
