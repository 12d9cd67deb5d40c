// Results that are kept in view, to compare with.

import { byId, find, link, make, rebuild } from "./dom.js";
import { change, state } from "./state.js";

/** @type {Figures | null} */
let current = null;

/**
 * @param {string} name
 * @param {Figures | null} figures
 * @param {Node[]} actions
 */
function row(name, figures, differences = "", ...actions) {
  const cells = [name, figures?.ratio ?? "…", figures?.withinTrials ?? "", differences];
  return make("tr", {}, ...cells.map((text) => make("td", {}, text)), make("td", {}, ...actions));
}

/**
 * Each single choice by what it is about, such as "prior effect".
 * @param {Options} options
 */
const choices = (options) =>
  new Map(
    Object.entries(options)
      .filter(([key]) => !key.includes(":"))
      .flatMap(([key, values]) =>
        ["prior", "column"].includes(key)
          ? values.map((pair) => /** @type {const} */ ([`${key} ${pair.slice(0, pair.indexOf("="))}`, pair.slice(pair.indexOf("=") + 1)]))
          : [/** @type {const} */ ([key, values.join(", ")])],
      ),
  );

/** @param {Pin} pin */
function difference(pin) {
  const [then, now] = [choices(pin.options), choices(state.work.options)];
  const keys = [...new Set([...then.keys(), ...now.keys()])].filter((key) => then.get(key) !== now.get(key));
  const cells = JSON.stringify(pin.corrections) === JSON.stringify(state.work.corrections) ? [] : ["other corrections"];
  return [...keys.map((key) => `${key}: ${then.get(key) ?? (key === "exclude" ? "none" : "default")}`), ...cells].join("; ") || "nothing";
}

/** @param {Figures | null} figures The full answer's; null while there is none. */
export function showPins(figures = current) {
  const { pins } = state.work;
  current = figures;
  find("#pin", HTMLButtonElement).disabled = figures === null;
  byId("pins-box").hidden = pins.length === 0;
  const headers = ["Result", "Hazard ratio", "Within trials only", "What differs from now", "Actions"];
  const table = byId("pins");
  rebuild(table, [pins, pins.map(difference)], () => [
    make("thead", {}, make("tr", {}, ...headers.map((text) => make("th", {}, text)))),
    make(
      "tbody",
      {},
      ...pins.map((pin, index) =>
        row(
          `Pin ${index + 1}`,
          pin.figures,
          difference(pin),
          link("Restore", () => change((work) => (work.options = structuredClone(pin.options))), `Restore the options of pin ${index + 1}`),
          link("Unpin", () => change((work) => work.pins.splice(index, 1)), `Unpin ${index + 1}`),
        ),
      ),
      row("Now", null),
    ),
  ]);
  table.querySelector("tbody tr:last-child")?.replaceWith(row("Now", figures));
}

byId("pin").onclick = () => {
  const figures = current;
  if (figures && !state.work.pins.some((pin) => JSON.stringify(pin.figures) === JSON.stringify(figures))) {
    change((work) => work.pins.push({ figures, options: structuredClone(work.options), corrections: work.corrections }));
  }
};
