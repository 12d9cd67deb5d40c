// The controls that each stand for one option, and the way from a message to the control that it names.

import { all, byId, link, make, rebuild } from "./dom.js";
import { optionsInView, setOption, show, state } from "./state.js";

const controls = all("[data-option]").filter((element) => element instanceof HTMLInputElement || element instanceof HTMLSelectElement);

/**
 * The menus whose choices come from the data: the words for the default, and the choices.
 * @param {Reading} reading
 * @returns {Record<string, [string, string[]]>}
 */
const menus = (reading) => ({
  sheet: [reading.table?.sheet && !state.work.options.sheet ? `as found: ${reading.table.sheet}` : "not chosen", reading.sheets],
  outcome: [reading.outcomes.length > 1 ? "not chosen" : "the only one", reading.outcomes],
  control: ["by its name", reading.arms],
  treatment: ["all other arms", reading.arms],
  strata: ["no column", reading.otherColumns],
  subgroup: ["none", reading.otherColumns],
  covariate: ["none", reading.otherColumns],
  "network:reference": ["default", reading.treatments],
  "sensitivity:reference": ["treatment against control", reading.treatments],
});

/**
 * @param {HTMLSelectElement} menu
 * @param {string} key
 * @param {Reading} reading
 */
function fill(menu, key, reading) {
  const [usual, choices] = menus(reading)[key] ?? [];
  if (usual !== undefined && choices) {
    const before = key === "sensitivity:reference" ? "the network against " : "";
    rebuild(menu, [usual, choices], () => [new Option(usual, ""), ...choices.map((choice) => new Option(before + choice, choice))]);
  } else if (key === "time-unit" && menu.options[0]) {
    menu.options[0].text = reading.timeUnit && !state.work.options[key] ? `as the header says: ${reading.timeUnit}` : "not given";
  }
}

/** Shows the controls that the view and the data have a use for, each with its option's value. */
export function showOptions() {
  const { work, reading } = state;
  const inView = optionsInView();
  /** @type {Record<string, boolean | undefined>} */
  const suits = reading
    ? {
        registry: reading.isRegistry,
        table: !reading.isRegistry,
        arms: !reading.isRegistry && (reading.arms.length > 0 || "control" in work.options || "treatment" in work.options),
        history: reading.history.length > 0,
        network: reading.treatments.length > 0,
      }
    : { table: true };
  all("[data-in]").forEach((element) => element.toggleAttribute("data-away", !element.dataset.in?.split(" ").includes(work.view)));
  all("[data-for]").forEach((element) => element.toggleAttribute("data-unsuited", !suits[element.dataset.for ?? ""]));
  byId("sheet-field").hidden = !reading || (reading.sheets.length < 2 && !work.options.sheet);
  byId("outcome-field").hidden = !reading || (reading.outcomes.length < 2 && !work.options.outcome);

  for (const control of controls) {
    const key = control.dataset.option ?? "";
    const value = work.options[key]?.[0] ?? control.dataset.default ?? "";
    if (control instanceof HTMLSelectElement) {
      void (reading && fill(control, key, reading));
      control.append(...([...control.options].some((option) => option.value === value) ? [] : [new Option(value, value)]));
    } else if (control.type === "range" && control.nextElementSibling) {
      control.nextElementSibling.textContent = value;
    } else if (control === document.activeElement) {
      continue;
    }
    control.value = value;
  }

  // What came from the command line, and no control can show in full.
  const others = Object.entries(work.options).filter(
    ([key, values]) =>
      key in inView && !["prior", "column", "exclude"].includes(key) && (values.length > 1 || !controls.some((control) => control.dataset.option === key)),
  );
  rebuild(byId("other-options"), others, () =>
    others.map(([key, values]) => make("li", {}, `${key}: ${values.join("; ")}`, link("Remove", () => setOption(key, []), `Remove ${key}`))),
  );
}

/** @param {Record<string, string>} decided What a fit chose where it was left to. */
export function showDecided(decided) {
  for (const menu of controls.filter((control) => control instanceof HTMLSelectElement)) {
    const key = menu.dataset.option ?? "";
    if (menu.options[0] && ["anchor", "borrow"].includes(key)) {
      menu.options[0].text = key in decided && !(key in state.work.options) ? `default: ${decided[key]}` : "default";
    }
  }
}

/**
  * Links to the controls that a message names, by their label or as the command line does.
 * @param {string} message
 */
export function linksToControls(message) {
    const names = new Set(message.match(/(?<=--)[a-z-]+|(?<=“)[^”]+/g));
  /** @param {Element} control */
  const labelOf = (control) => control.closest("label")?.firstChild?.textContent?.split(",")[0]?.trim();
  const named = [...names].map((name) =>
    controls.find((each) => [each.dataset.option, labelOf(each)].includes(name) && !each.closest("[data-unsuited]")),
  );
  return [...new Set(named)].flatMap((control) => {
    const label = control && labelOf(control);

    const go = () => {
      void (control?.closest("[data-away]") && show(control.closest("#data") ? "data" : "fit"));
      control?.closest("details")?.setAttribute("open", "");
      control?.focus();
    };
    return label ? [link(`Go to “${label}”`, go)] : [];
  });
}

for (const control of controls) {
  control.addEventListener(control.type === "range" ? "input" : "change", () => {
    const value = control.value.trim();
    setOption(control.dataset.option ?? "", value === (control.dataset.default ?? "") ? [] : [value]);
  });
}
