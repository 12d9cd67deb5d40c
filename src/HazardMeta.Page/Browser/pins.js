// Results that are kept in view, each with all that is needed to have it again, and with its own name and rating.

import { byId, find, link, make, rebuild } from "./dom.js";
import { fullAnswer } from "./runs.js";
import { analysisOf, choicesOf, isPinOf, openWords } from "./scope.js";
import { change, show, state } from "./state.js";
import { filled, ofPin, only, wordsOf } from "./words.js";

const table = find("#pins", HTMLTableElement);
const ratings = find("[data-option=certainty]", HTMLSelectElement);
const headers = ["Name", "Hazard ratio", "Certainty, and its reasons", "What differs from now", "Actions"];

const same = (/** @type {unknown} */ a, /** @type {unknown} */ b) => JSON.stringify(a) === JSON.stringify(b);

/** @param {Shown} view */
const titleOf = (view) => find(`[data-show=${view}]`, HTMLElement).textContent;

/** Each pin's name: the one that it was given, or else its outcome's, with a number if that is taken. */
export function pinNames({ pins, words } = state.work) {
  const taken = new Set(pins.map((pin) => pin.name.trim().toLowerCase()));
  return pins.map((pin, index) => {
    if (pin.name.trim() !== "") {
      return pin.name.trim();
    }
    const outcome = wordsOf(words, pin.options, pin.view, pin)["outcome-name"]?.[0] ?? pin.figures.outcome ?? pin.options.outcome?.[0];
    const usual = ["screen", "safety"].includes(pin.view) ? titleOf(pin.view) : (outcome ?? `Analysis ${index + 1}`);
    let name = usual;
    for (let number = 2; taken.has(name.toLowerCase()); number++) {
      name = `${usual} (${number})`;
    }
    taken.add(name.toLowerCase());
    return name;
  });
}

/**
 * Each single choice by what it is about, such as "prior effect".
 * @param {Asked} request
 */
function singleChoices({ options, more, mapPrior, groups, ownGroups }) {
  const names = (/** @type {({ name: string } | null)[]} */ all) => all.flatMap((each) => each?.name ?? []);
  return new Map(
    Object.entries({ ...options, "map-prior": names([mapPrior]), files: names(more), groups: names([groups, ...ownGroups]) }).flatMap(([key, values]) =>
      ["prior", "column"].includes(key)
        ? values.map((pair) => /** @type {const} */ ([`${key} ${pair.slice(0, pair.indexOf("="))}`, pair.slice(pair.indexOf("=") + 1)]))
        : [/** @type {const} */ ([key, values.join(", ")])],
    ),
  );
}

/** @param {Pin} pin */
function difference(pin) {
  const [own, open] = [analysisOf(pin.view, pin), analysisOf(pin.view)];
  const [then, now] = [singleChoices(own), singleChoices(open)];
  const keys = [...new Set([...then.keys(), ...now.keys()])].filter((key) => then.get(key) !== now.get(key));
  const differences = [
    ...(pin.view === state.view ? [] : [`view: ${titleOf(pin.view)}`]),
    ...keys.map((key) => `${key}: ${then.get(key) || (["exclude", "files", "map-prior", "groups", "where"].includes(key) ? "none" : "default")}`),
    ...(same(own.corrections, open.corrections) ? [] : ["other corrections"]),
  ];
  return differences.join("; ") || (isPinOf(pin, state.view) ? "nothing" : "other files or groups");
}

/**
 * Puts back its analysis alone: titles, names and the other pins stay. Undo returns to the table as it was.
 * @param {Pin} pin
 */
function restore(pin) {
  change({ label: "Restore a pin" }, (work) => Object.assign(work, choicesOf(work.pins.find(({ id }) => id === pin.id) ?? work)));
  show(pin.view);
}

/**
 * @param {string} id
 * @param {string} what
 * @param {(pin: Pin) => Partial<Pin>} alter
 */
const editPin = (id, what, alter) =>
  change({ label: `A pin's ${what}`, joins: `${id} ${what}` }, (work) => (work.pins = work.pins.map((pin) => (pin.id === id ? { ...pin, ...alter(pin) } : pin))));

/**
 * @param {Pin} pin
 * @param {number} index
 */
function ratingControls({ id }, index) {
  const choices = [...ratings.options].map(({ text, value }) => new Option(text, value));
  const certainty = make("select", { name: "certainty", ariaLabel: `Certainty of pin ${index + 1}` }, ...choices);
  const reasons = make("input", { name: "reasons", ariaLabel: `Reasons for pin ${index + 1}`, placeholder: "reasons", size: 14 });
  for (const control of [certainty, reasons]) {
    control.onchange = () => {
      const values = control.value.split(";").map((text) => text.trim()).filter((text) => text !== "");

      /** @type {Options} */
      const idle = control === certainty && values.length === 0 ? { reasons: [] } : {};
      editPin(id, control.name, (own) => ({ words: filled({ ...own.words, ...idle, [control.name]: values }) }));
    };
  }
  return [certainty, " ", reasons];
}

/** @param {(Node | string)[][]} cells */
const row = (...cells) => make("tr", {}, ...cells.map((cell) => make("td", {}, ...cell)));

/** @param {Figures} figures */
const ratioOf = ({ ratio, withinTrials }) => (/\d/.test(withinTrials) ? `${ratio}; within trials only ${withinTrials}` : ratio);

/**
 * @param {Pin} pin
 * @param {number} index
 */
function pinRow(pin, index) {
  const name = make("input", { name: "name", ariaLabel: `Name of pin ${index + 1}`, size: 14, autocomplete: "off" });
  name.oninput = () => {
    const text = name.value;
    editPin(pin.id, "name", () => ({ name: text }));
  };
  const unpin = () => change({ label: "Unpin" }, (work) => (work.pins = work.pins.filter(({ id }) => id !== pin.id)));
  const actions = [link("Restore", () => restore(pin), `Restore pin ${index + 1}`), link("Unpin", unpin, `Unpin ${index + 1}`)];
  return row([name], [ratioOf(pin.figures)], ["fit", "network"].includes(pin.view) ? ratingControls(pin, index) : [], [], actions);
}

/**
 * @param {HTMLTableRowElement} line
 * @param {Pin} pin
 * @param {string} name
 */
function fillRow(line, pin, name) {
  line.cells[3]?.replaceChildren(difference(pin));
  for (const control of /** @type {NodeListOf<HTMLInputElement | HTMLSelectElement>} */ (line.querySelectorAll("[name]"))) {
    if (control !== document.activeElement) {
      control.value = control.name === "name" ? pin.name : (pin.words[control.name] ?? []).join("; ");
    }
    control.hidden = control.name === "reasons" && !pin.words.certainty && !pin.words.reasons;
  }
  find("input", HTMLInputElement, line).placeholder = name;
}

/** @param {Figures | null} figures The full answer's; null while there is none. */
export function showPins(figures) {
  const { pins } = state.work;
  const names = pinNames();
  byId("pins-box").hidden = pins.length === 0;
  rebuild(table, [state.work.id, pins.map((pin) => pin.id)], () => [
    make("thead", {}, make("tr", {}, ...headers.map((text) => make("th", {}, text)))),
    make("tbody", {}, ...pins.map(pinRow), row(["Now"], [], [], [], [])),
  ]);
  pins.forEach((pin, index) => fillRow(/** @type {HTMLTableRowElement} */ (table.rows[index + 1]), pin, names[index] ?? ""));
  table.rows[pins.length + 1]?.cells[1]?.replaceChildren(figures ? ratioOf(figures) : "…");
}

// The click may itself have ended an edit, whose fit is then still running.
byId("pin").onclick = async () => {
  const [{ id }, choices, view] = [state.work, choicesOf(state.work), /** @type {View} */ (state.view)];
  const words = only(openWords(), (key) => ofPin.includes(key));
  const figures = (await fullAnswer())?.figures;
  if (figures && id === state.work.id && !state.work.pins.some((pin) => isPinOf(pin, view, choices))) {
    const pin = { ...choices, id: crypto.randomUUID(), figures, view, name: "", words };
    change({ label: "Pin" }, (work) => (work.pins = [...work.pins, pin]));
  }
};
