// The work that is open. Every change goes through `change`, which makes it a step of the history, stores it and tells the views.

import { byId, warn } from "./dom.js";
import { forgetDrafts } from "./drafts.js";
import { record, snapshot } from "./history.js";
import { keptWork, onElsewhere, update } from "./storage.js";
import { version } from "./versions.js";
import { filled } from "./words.js";

/** @returns {Work} */
export const emptyWork = () => ({
  version,
  id: "",
  source: "",
  name: "",
  options: {},
  corrections: [],
  more: [],
  mapPrior: null,
  groups: null,
  ownGroups: [],
  words: {},
  pins: [],
  past: [],
  future: [],
  view: "data",
  isTouched: false,
  savedAt: 0,
});

/** @type {State} */
export const state = { work: emptyWork(), view: "start", isKept: false, files: new Map(), reading: null };

/** @type {(() => void)[]} */
const listeners = [];
let readings = 0;

/** @param {() => void} listener */
export const onChange = (listener) => listeners.push(listener);

export const announce = () => listeners.forEach((listener) => listener());

/**
 * @param {Shown} view
 * @param {"push" | "replace" | "none"} step What it does to the browser's history.
 */
export function show(view, step = "push") {
  const { id } = state.work;
  if (step !== "none") {
    const isThere = history.state?.id === id && history.state.view === view;
    history[step === "push" && !isThere ? "pushState" : "replaceState"]({ id, view }, "");
  }
  state.view = view;
  if (view !== "start") {
    update(id, (work) => (work.view = view));
  }
  announce();
}

/** Drops all that this tab holds of the open work. */
export function close() {
  forgetDrafts(state.work.id);
  Object.assign(state, { work: emptyWork(), isKept: false, files: new Map(), reading: null });
  show("start", "replace");
}

/** Takes over the stored work, which has every tab's changes. */
async function follow() {
  const [turn, { id }] = [++readings, state.work];
  const stored = state.isKept ? await keptWork(id) : null;
  const essence = (/** @type {Work} */ work) => JSON.stringify([snapshot(work), work.past.length, work.future.length]);
  if (stored === null || turn !== readings || id !== state.work.id) {
    return;
  }
  if (stored.result === undefined) {
    warn(`${state.work.name} was forgotten in another tab, and so is closed here too.`);
    close();
  } else if (essence(stored.result) !== essence(state.work)) {
    state.work = stored.result;
    announce();
  }
}

/**
 * Alters the work without a word to the views.
 * @param {(work: Work) => unknown} act It is applied twice: to this tab's copy, and to the stored one.
 */
export function store(act) {
  act(state.work);

  // Once a change could not be stored, the stored copy is the older one.
  void update(state.work.id, act).then((done) => (state.isKept &&= done !== null));
  void follow();
}

/**
 * Alters the work as its user asked, without making that a step. What was said of the work as it was goes.
 * @param {(work: Work) => unknown} act
 */
export function amend(act) {
  store((work) => {
    act(work);
    Object.assign(work, { isTouched: true, savedAt: Date.now() });
  });
  warn("");
  ["undone", "download-note", "download-problems"].forEach((id) => byId(id).replaceChildren());
  announce();
}

/**
 * @param {Deed} deed
 * @param {(work: Work) => unknown} act It must replace the parts that it changes, and alter none.
 */
export const change = (deed, act) => amend((work) => record(work, deed, act));

/**
 * @param {Work} work
 * @param {Options} options An empty list sets one back to its default.
 */
export function merge(work, options) {
  work.options = filled({ ...work.options, ...options });
}

/**
 * @param {Deed} deed
 * @param {string} key
 * @param {string[]} values None for the default.
 */
export const setOption = (deed, key, values) => change(deed, (work) => merge(work, { [key]: values }));

/**
 * An option such as prior or column, whose values are NAME=VALUE.
 * @param {string} key
 */
export const pairs = (key, work = state.work) =>
  new Map((work.options[key] ?? []).map((pair) => [pair.slice(0, pair.indexOf("=")), pair.slice(pair.indexOf("=") + 1)]));

/** @param {Iterable<[string, string]>} values */
export const joined = (values) => [...values].map((pair) => pair.join("="));

onElsewhere(follow);
