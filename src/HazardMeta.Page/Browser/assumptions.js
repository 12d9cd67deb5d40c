// The controls that come from the data and the fit: a card for each prior, and a tick for each trial.

import { all, byId, find, link, make, rebuild, render, unquoted } from "./dom.js";
import { start } from "./server.js";
import { change, joined, merge, pairs, state } from "./state.js";

const leading = ["effect", "heterogeneity"];
const mostTicks = 500;

// The scale is the last number of every family but the beta.
const scale = /[^(,]+(?=\)\s*$)/;

/** @type {PriorCard[]} */
let cards = [];
let owner = "";

/**
 * @param {string} name
 * @param {string} prior Empty for the default.
 */
function setPrior(name, prior, isDragged = false) {
  change({ label: `The prior of ${name}`, joins: isDragged ? `prior ${name}` : undefined }, (work) => merge(work, { prior: joined([...pairs("prior", work).set(name, prior)].filter(([, text]) => text !== "")) }));
}

/** @param {PriorCard} card */
function makeCard({ name, title }) {
  const text = make("input", { spellcheck: false, placeholder: "default", ariaLabel: `Prior of ${title}`, onchange: () => setPrior(name, unquoted(text.value)) });
  const slider = make("input", { type: "range", min: "-2", max: leading.includes(name) ? "1" : "2", step: "0.05", ariaLabel: `Scale of the prior of ${title}` });
  slider.oninput = () => setPrior(name, text.value.replace(scale, String(Number((10 ** slider.valueAsNumber).toPrecision(2)))), true);
  const card = make(
    "fieldset",
    {},
    make("legend", {}, title, link("Reset", () => setPrior(name, ""), `Reset the prior of ${title}`)),
    make("label", { className: "row" }, "Prior", text),
    make("label", { className: "row scale" }, "Scale", slider),
    make("div", { className: "drawing" }),
    make("p", { className: "hint" }),
  );
  card.dataset.prior = name;
  return card;
}

/**
 * @param {PriorCard[] | null} fitted The priors of the view's own analysis; null if there is none for these settings.
 * @param {boolean} isFresh False to update the controls alone, while a fit runs.
 */
export function showPriors(fitted, isFresh) {
  const [chosen, subject] = [pairs("prior"), `${state.work.id} ${state.view}`];

  // A card remembers only a default, so that Reset never leaves the prior that was chosen in the box.
  const usual = (/** @type {PriorCard} */ card) => ({ ...card, prior: chosen.has(card.name) ? (start.priors.find(({ name }) => name === card.name)?.prior ?? "") : card.prior });
  cards = fitted?.map(usual) ?? (owner === subject && (!isFresh || state.view === "fit") ? cards : start.priors);
  owner = subject;
  const shown = [
    ...cards.filter((card) => card.name !== "map"),
    ...[...chosen].filter(([name]) => !cards.some((card) => card.name === name)).map(([name, prior]) => ({ name, title: name, prior, meaning: "This model does not use it.", drawing: null })),
  ];
  for (const [id, isLeading] of /** @type {const} */ ([["priors", true], ["other-priors", false]])) {
    const own = shown.filter((card) => leading.includes(card.name) === isLeading);
    rebuild(byId(id), own.map((card) => card.name), () => own.map(makeCard));
  }

  byId("priors-hint").hidden = state.view === "fit" || cards !== start.priors;
  const boxes = all("[data-prior]", byId("assumptions"));
  for (const card of shown) {
    const box = boxes.find((each) => each.dataset.prior === card.name) ?? document.body;
    const [text, slider] = [find("input:not([type])", HTMLInputElement, box), find("[type=range]", HTMLInputElement, box)];
    const prior = chosen.get(card.name) ?? card.prior.replace(/\d+\.\d{4,}/g, (number) => String(Number(Number(number).toPrecision(4))));
    text.value = text === document.activeElement ? text.value : prior;
    slider.value = String(Math.log10(Number(scale.exec(prior)?.[0])));
    slider.ariaValueText = prior;
    find(".scale", HTMLElement, box).hidden = prior.startsWith("beta") || !Number.isFinite(Number(scale.exec(prior)?.[0]));
    find(".link", HTMLElement, box).hidden = !chosen.has(card.name);
    if (isFresh) {
      describe(find(".drawing", HTMLElement, box), find(".hint", HTMLElement, box), fitted ? card : undefined);
    }
  }
  if (isFresh) {
    describe(byId("map-drawing"), byId("map-meaning"), fitted?.find((card) => card.name === "map"));
  }
}

/**
 * @param {HTMLElement} drawing
 * @param {HTMLElement} meaning
 * @param {PriorCard | undefined} card
 */
function describe(drawing, meaning, card) {
  const key = [make("b", { className: "key-prior" }, "Line: prior. "), make("b", { className: "key-posterior" }, "Filled: posterior."), make("br")];
  render(drawing, card?.drawing);
  meaning.replaceChildren(...(card?.drawing ? key : []), card?.meaning ?? "");
}

export function showTrials() {
  const excluded = state.work.options.exclude ?? [];
  const { trials = [], history = [] } = state.reading ?? {};
  const names = [...new Set([...[...trials, ...history].slice(0, mostTicks), ...excluded])];
  /** @param {string} name */
  const makeTick = (name) => {
    const tick = make("input", { type: "checkbox", value: name });
    tick.onchange = () => {
      const { checked } = tick;
      change({ label: `${checked ? "Take in" : "Leave out"} ${name}` }, (work) => merge(work, { exclude: [...(work.options.exclude ?? []).filter((other) => other !== name), ...(checked ? [] : [name])] }));
    };
    return make("label", {}, tick, history.includes(name) && !trials.includes(name) ? `${name} (historical)` : trials.length > 0 && !trials.includes(name) ? `${name} (not in this outcome)` : name);
  };
  byId("trials-box").hidden = names.length === 0;
  rebuild(byId("trials"), [names, trials, history], () => [
    ...names.map(makeTick),
    ...(trials.length + history.length > mostTicks ? [make("p", { className: "hint" }, `Only the first ${mostTicks} are listed.`)] : []),
  ]);
  byId("trials").querySelectorAll("input").forEach((tick) => (tick.checked = !excluded.includes(tick.value)));
}
