// The controls that each stand for one option.

import { labelOf } from "./advice.js";
import { all, byId, link, make, rebuild, unquoted } from "./dom.js";
import { applies, isPinOf, openWords, optionsIn } from "./scope.js";
import { change, merge, setOption, state } from "./state.js";
import { showDefaultTiming } from "./timing.js";
import { filled, ofPin, subjectOf, wordings } from "./words.js";

const controls = all("[data-option]:not([type=file])").filter(
  (element) => element instanceof HTMLInputElement || element instanceof HTMLSelectElement || element instanceof HTMLTextAreaElement,
);

/**
 * What parts a control's values; null if it holds one.
 * @param {HTMLElement} control
 */
const separator = (control) => (control instanceof HTMLTextAreaElement ? "\n" : "list" in control.dataset ? ";" : null);

/**
 * The menus whose choices come from the data: the words for the default, and the choices.
 * @param {Reading} reading
 * @returns {Record<string, [string, string[]]>}
 */
const menus = (reading) => ({
  sheet: ["not chosen", reading.sheets],
  outcome: [reading.outcomes.length > 1 ? "not chosen" : "the only one", reading.outcomes],
  control: ["by its name", reading.arms],
  treatment: ["all other arms", reading.arms],
  strata: ["no column", reading.otherColumns],
  subgroup: ["none", reading.subgroupColumns],
  covariate: ["none", reading.otherColumns],
  cumulative: ["no column", [...new Set([...(reading.table?.columns.filter((column) => column.role === "year").map((column) => column.header) ?? []), ...reading.otherColumns])]],
  dose: ["are pooled", [...reading.doseColumns, "arm"]],
  "network:reference": ["default", reading.treatments],
  "sensitivity:reference": [reading.reference ? `the network against ${reading.reference}` : "treatment against control", reading.treatments],
});

/**
 * @param {HTMLSelectElement} menu
 * @param {string} key
 * @param {Reading} reading
 */
function fill(menu, key, reading) {
  const [usual, choices] = menus(reading)[key] ?? [];
  if (usual !== undefined && choices) {
    const words = (/** @type {string} */ choice) =>
      key === "sensitivity:reference" ? `the network against ${choice}` : key !== "dose" ? choice : choice === "arm" ? "a curve, from the arms' names" : `a curve, from ${choice}`;
    rebuild(menu, [usual, choices], () => [new Option(usual, ""), ...choices.map((choice) => new Option(words(choice), choice))]);

    // Once a sheet is shown, one of them is chosen.
    menu.options[0]?.toggleAttribute("disabled", key === "sheet");
  } else if (key === "time-unit" && menu.options[0]) {
    menu.options[0].text = reading.timeUnit && !state.work.options[key] ? `as the data say: ${reading.timeUnit}` : "not given";
  }
}

/**
 * The kinds of data for which a control is shown.
 * @returns {Record<string, boolean | undefined>}
 */
function kinds() {
  const { work, reading } = state;
  const has = (/** @type {string} */ key) => key in work.options;
  return reading
    ? {
        registry: reading.isRegistry,
        table: !reading.isRegistry,
        arms: !reading.isRegistry && (reading.arms.length > 0 || has("control") || has("treatment")),
        history: reading.history.length > 0,
        borrowing: reading.history.length > 0 || Boolean(work.mapPrior) || has("borrow") || has("map-weight"),
        network: reading.treatments.length > 0 || has("sensitivity:reference"),
        doses: has("dose") || has("dose-curve"),
        dosed: reading.doseColumn !== null || has("dose"),
        pooled: reading.doseColumn !== null && !has("dose"),
        terms: reading.termColumn !== null,
        patients: reading.hasPatients || has("risk-window"),
        counted: reading.isRegistry || reading.hasPatients,
        files: !reading.isRegistry && (reading.table === null || work.more.length > 0),
      }
    : { table: true };
}

/** @returns {Options} */
const foundSheet = () => (state.reading?.table?.sheet ? { sheet: [state.reading.table.sheet] } : {});

/** Shows the controls that the view and the data have a use for, each with its option's value. */
export function showOptions() {
  const { work, reading, view } = state;
  const [inView, suits] = [{ ...foundSheet(), ...optionsIn(view), ...openWords() }, kinds()];
  all("[data-in]").forEach((element) => element.toggleAttribute("data-away", !element.dataset.in?.split(" ").includes(view)));
  all("[data-for]").forEach((element) => element.toggleAttribute("data-unsuited", !suits[element.dataset.for ?? ""]));
  for (const control of all("#assumptions [data-option]")) {
    control.closest("label")?.toggleAttribute("data-away", !applies(control.dataset.option ?? "", view));
  }
  byId("sheet-field").hidden = !reading || (reading.sheets.length < 2 && !work.options.sheet);
  byId("outcome-field").hidden = !reading || (reading.outcomes.length < 2 && !work.options.outcome);
  byId("treatment-field").hidden = view === "network";

  for (const control of controls) {
    const key = control.dataset.option ?? "";
    const [values = [], between] = [inView[key] ?? work.options[key], separator(control)];
    const value = (between === null ? values[0] : values.join(between === ";" ? "; " : between)) ?? control.dataset.default ?? "";
    if (control instanceof HTMLSelectElement) {
      if (reading) {
        fill(control, key, reading);
      }
      control.append(...([...control.options].some((option) => option.value === value) ? [] : [new Option(value, value)]));
    } else if (control instanceof HTMLInputElement && control.type === "checkbox") {
      control.checked = value === "true";
      continue;
    } else if (control.type === "range" && control.nextElementSibling) {
      control.nextElementSibling.textContent = value;
    } else if (control === document.activeElement) {
      continue;
    }
    control.value = value;
  }

  // What came from the command line, and no control can show in full.
  const isShown = (/** @type {string} */ key, /** @type {string[]} */ values) =>
    controls.some((control) => control.dataset.option === key && !control.closest("[data-unsuited]") && (values.length === 1 || separator(control) !== null));
  const others = Object.entries(work.options).filter(([key, values]) => reading && key in inView && !["prior", "column", "exclude", "where", "event-times"].includes(key) && !isShown(key, values));
  rebuild(byId("other-options"), others, () =>
    others.map(([key, values]) => make("li", {}, `${key}: ${values.join("; ")}`, link("Remove", () => setOption({ label: `Remove ${key}` }, key, []), `Remove ${key}`))),
  );
}

/** @param {Record<string, string>} decided What a fit chose where it was left to. */
export function showDecided(decided) {
  showDefaultTiming(decided["event-times"]);
  for (const menu of controls.filter((control) => control instanceof HTMLSelectElement)) {
    const key = menu.dataset.option ?? "";
    if (menu.options[0] && ["anchor", "borrow"].includes(key)) {
      menu.options[0].text = key in decided && !(key in optionsIn(state.view)) ? `default: ${decided[key]}` : "default";
    }
  }
}

/**
 * What a choice puts back to its default, since the two cannot both hold.
 * @param {string} key
 * @returns {Options}
 */
function displaced(key) {
  /** @type {Record<string, Options>} */
  const rivals = { treatment: { "sensitivity:reference": [] }, "sensitivity:reference": { treatment: [] } };
  return (state.reading?.isRegistry ? undefined : rivals[key]) ?? {};
}

/**
 * Roles, the header's line and the outcome are one sheet's own. They wait under its name while another is shown.
 * @param {string | undefined} next
 * @returns {Options}
 */
function forSheet(next) {
  const { options } = state.work;
  const [last] = options.sheet ?? foundSheet().sheet ?? [];
  const moves = ["column", "header-line", "outcome"].flatMap((key) => [
    [`${last}/${key}`, options[key] ?? []],
    [`${next}/${key}`, []],
    [key, options[`${next}/${key}`] ?? []],
  ]);
  return last === undefined || last === next ? {} : Object.fromEntries(moves);
}

/**
 * While the open analysis is a pinned one, its name and its rating are the pin's too.
 * @param {Deed} deed
 * @param {string} key
 * @param {string[]} values
 */
function setWord(deed, key, values) {
  const subject = subjectOf(key, state.work.options, state.view);
  const pinned = ofPin.includes(key) ? state.work.pins.find((pin) => isPinOf(pin, state.view))?.id : undefined;
  change(deed, (work) => {
    work.words = filled({ ...work.words, [subject]: values });
    work.pins = work.pins.map((pin) => (pin.id === pinned ? { ...pin, words: filled({ ...pin.words, [key]: values }) } : pin));
  });
}

for (const control of controls) {
  control.addEventListener(control.type === "range" ? "input" : "change", () => {
    const [key, between] = [control.dataset.option ?? "", separator(control)];
    const text = control instanceof HTMLInputElement && control.type === "checkbox" ? (control.checked ? "true" : "") : control.value;
    const isAsTyped = wordings.includes(key) || control instanceof HTMLSelectElement;
    const values = (between === null ? [text] : text.split(between))
      .map((value) => (isAsTyped ? value.trim() : unquoted(value)))
      .filter((value) => value !== (control.dataset.default ?? ""));
    const deed = { label: labelOf(control) ?? key, joins: control.type === "range" ? key : undefined };
    if (wordings.includes(key)) {
      setWord(deed, key, values);
    } else {
      const options = { ...displaced(key), ...(key === "sheet" ? forSheet(values[0]) : {}), [key]: values };
      change(deed, (work) => merge(work, options));
    }
  });
}
