// Results that are kept in view, each with all that is needed to have it again.

import { byId, count, find, link, make, rebuild } from "./dom.js";
import { fullAnswer } from "./runs.js";
import { requestFor } from "./scope.js";
import { change, show, state } from "./state.js";

const same = (/** @type {unknown} */ a, /** @type {unknown} */ b) => JSON.stringify(a) === JSON.stringify(b);

/** @param {Shown} view */
const titleOf = (view) => find(`[data-show=${view}]`, HTMLElement).textContent;

/**
 * @param {Pin} pin
 * @param {number} index
 */
export const nameOf = (pin, index) => pin.name || `Analysis ${index + 1}`;

/**
 * @param {Node | string} name
 * @param {Figures | null} figures
 * @param {Node[]} actions
 */
const row = (name, figures, differences = "", ...actions) =>
  make("tr", {}, ...[name, figures?.ratio ?? "…", figures?.withinTrials ?? "", differences].map((cell) => make("td", {}, cell)), make("td", {}, ...actions));

/**
 * Each single choice by what it is about, such as "prior effect".
 * @param {Asked} request
 */
const choices = ({ options, more, mapPrior }) =>
  new Map(
    Object.entries({ ...options, ...(mapPrior ? { "map-prior": [mapPrior.name] } : {}), files: more.map((file) => file.name) }).flatMap(([key, values]) =>
      ["prior", "column"].includes(key)
        ? values.map((pair) => /** @type {const} */ ([`${key} ${pair.slice(0, pair.indexOf("="))}`, pair.slice(pair.indexOf("=") + 1)]))
        : [/** @type {const} */ ([key, values.join(", ")])],
    ),
  );

/** @param {Pin} pin */
function difference(pin) {
  const view = pin.view ?? "fit";
  const [then, now] = [choices(requestFor(view, pin)), choices(requestFor(view))];
  const keys = [...new Set([...then.keys(), ...now.keys()])].filter((key) => then.get(key) !== now.get(key));
  return [
    ...(view === state.view ? [] : [`view: ${titleOf(view)}`]),
    ...keys.map((key) => `${key}: ${then.get(key) || (["exclude", "files", "map-prior"].includes(key) ? "none" : "default")}`),
    ...(same(pin.corrections, state.work.corrections) ? [] : ["other corrections"]),
  ].join("; ") || "nothing";
}

/** @param {Pin} pin */
function restore(pin) {
  const { corrections, pins } = state.work;
  const areHeld = pins.some((other) => same(other.corrections.slice(0, corrections.length), corrections));
  if (areHeld || confirm(`No pin holds the table as it is now, after ${count(corrections.length, "edit")}. Put this pin's table in its place? To keep both, cancel and press Pin first.`)) {
    change((work) => Object.assign(work, structuredClone({ options: pin.options, corrections: pin.corrections, more: pin.more ?? [], mapPrior: pin.mapPrior ?? null })));
    show(pin.view ?? "fit");
  }
}

/**
 * Another tab may have moved it, so it is found by its figures.
 * @param {Pin} pin
 * @param {number} index
 */
function pinRow(pin, index) {
  const isIt = (/** @type {Pin} */ other) => same(other.figures, pin.figures);
  const name = make("input", { value: pin.name ?? "", placeholder: nameOf(pin, index), ariaLabel: `Name of pin ${index + 1}`, size: 14 });
  name.oninput = () => {
    const text = name.value;
    change((work) => work.pins.filter(isIt).forEach((own) => (own.name = text)));
  };
  return row(
    name,
    pin.figures,
    difference(pin),
    link("Restore", () => restore(pin), `Restore pin ${index + 1}`),
    link("Unpin", () => change((work) => (work.pins = work.pins.filter((other) => !isIt(other)))), `Unpin ${index + 1}`),
  );
}

/** @param {Figures | null} figures The full answer's; null while there is none. */
export function showPins(figures) {
  const { pins } = state.work;
  byId("pins-box").hidden = pins.length === 0;
  const headers = ["Result", "Hazard ratio", "Within trials only", "What differs from now", "Actions"];
  const table = find("#pins", HTMLTableElement);
  rebuild(table, [state.work.id, pins.map((pin) => [pin.figures, pin.options])], () => [
    make("thead", {}, make("tr", {}, ...headers.map((text) => make("th", {}, text)))),
    make("tbody", {}, ...pins.map(pinRow), row("Now", null)),
  ]);
  pins.forEach((pin, index) => {
    const [cells, name] = [table.rows[index + 1]?.cells, table.rows[index + 1]?.querySelector("input")];
    cells?.[3]?.replaceChildren(difference(pin));
    if (name && name !== document.activeElement) {
      name.value = pin.name ?? "";
    }
  });
  table.querySelector("tbody tr:last-child")?.replaceWith(row("Now", figures));
}

// The click may itself have ended an edit, whose fit is then still running.
byId("pin").onclick = async () => {
  const { id, options, corrections, more, mapPrior } = structuredClone(state.work);
  const view = /** @type {View} */ (state.view);
  const figures = (await fullAnswer())?.figures;
  if (figures && id === state.work.id) {
    change((work) => work.pins.some((pin) => same(pin.figures, figures)) || work.pins.push({ figures, view, options, corrections, more, mapPrior }));
  }
};
