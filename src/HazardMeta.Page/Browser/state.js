// The work that is open. Every change goes through `change`, which stores it and tells the views.

import { keep } from "./storage.js";

/** @type {{ work: Work, bytes: ArrayBuffer, reading: Reading | null }} */
export const state = {
  work: { id: "", source: "", name: "", corrections: [], options: {}, pins: [], view: "data", isTouched: false, savedAt: 0 },
  bytes: new ArrayBuffer(0),
  reading: null,
};

/** @type {(() => void)[]} */
const listeners = [];

/** @param {() => void} listener */
export const onChange = (listener) => listeners.push(listener);

export const announce = () => listeners.forEach((listener) => listener());

/** @param {(work: Work) => unknown} act */
export function change(act) {
  act(state.work);
  state.work.isTouched = true;
  void keep(state.work);
  announce();
}

/** @param {View} view */
export function show(view) {
  state.work.view = view;
  void keep(state.work);
  announce();
}

/**
 * @param {string} key
 * @param {string[]} values None for the default.
 */
export function setOption(key, values) {
  change((work) => {
    work.options = Object.fromEntries(Object.entries({ ...work.options, [key]: values }).filter(([, own]) => own.length > 0));
  });
}

/**
 * An option such as prior or column, whose values are NAME=VALUE.
 * @param {string} key
 */
export const pairs = (key) =>
  new Map((state.work.options[key] ?? []).map((pair) => [pair.slice(0, pair.indexOf("=")), pair.slice(pair.indexOf("=") + 1)]));

/**
 * @param {string} key
 * @param {Map<string, string>} values
 */
export const setPairs = (key, values) => setOption(key, [...values].map((pair) => pair.join("=")));

/** The options that have a meaning in the current view. */
export function optionsInView() {
  const { view, options } = state.work;
  const isNetwork = view === "network" || `${view}:reference` in options;
  const idle = isNetwork ? ["anchor", "borrow", "map-weight", "covariate", "subgroup", "treatment"] : view === "screen" ? ["outcome"] : [];
  return Object.fromEntries(
    Object.entries(options)
      .map(([key, values]) => /** @type {const} */ ([key.replace(`${view}:`, ""), values]))
      .filter(([key]) => !key.includes(":") && !idle.includes(key)),
  );
}
