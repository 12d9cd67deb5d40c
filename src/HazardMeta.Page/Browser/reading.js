// Has the data read again whenever the cells or the reading options change, and shows what came of it.

import { goToControl, linksToControls } from "./advice.js";
import { all, byId, count, find, link, make, render, warn } from "./dom.js";
import { keepFiles } from "./files.js";
import { cellAt, showGrid } from "./grid.js";
import { requestFor } from "./scope.js";
import { ask, problemsOf, start, warnOf } from "./server.js";
import { announce, setOption, show, state } from "./state.js";
import { withdraw } from "./undo.js";
import { only } from "./words.js";
import { openFiles } from "./works.js";

let asked = "";
let firstLine = 0;
let running = new AbortController();

/** @param {Place} place */
async function goTo(place) {
  if (!cellAt(place)) {
    firstLine = place.line;
    await read();
  }
  cellAt(place)?.focus();
}

/**
 * Where a message advises a row to be added or deleted, the way to the button that does it.
 * @param {string[]} labels
 * @param {Place} place
 */
const linksToEdits = (labels, place) => labels.map((label) => link(`Go to “${label}”`, () => goTo(place).then(() => goToControl(label))));

/** @param {Issue[]} issues */
function showIssues(issues) {
  byId("issues").hidden = issues.length === 0;
  byId("issues").replaceChildren(
    ...issues.map(({ text, isProblem, places: [place], controls, edits }) =>
      make("li", { className: isProblem ? "problem" : "doubt" }, text, ...(place ? [link("Show the cell", () => goTo(place)), ...linksToEdits(edits, place)] : []), ...linksToControls(controls)),
    ),
  );
}

/**
 * The view to which these data lead.
 * @param {Reading} reading
 * @returns {"safety" | "screen" | "network" | "fit"}
 */
function onwardFrom({ outcomes, termColumn, reference }) {
  if (outcomes.length > 1 && !state.work.options.outcome) {
    return termColumn ? "safety" : "screen";
  }
  return reference ? "network" : "fit";
}

/** @param {Reading} reading */
function showReading(reading) {
  const problems = reading.issues.filter((issue) => issue.isProblem).length;
  const warnings = reading.issues.length - problems;
  const next = onwardFrom(reading);
  byId("verdict").textContent =
    next === "network"
      ? `As one comparison the data have ${count(problems, "problem")}. They can be read as a network of ${reading.treatments.length} treatments.`
      : problems > 0
        ? `${problems < 200 ? count(problems, "problem") : "At least 200 problems"} to mend.`
        : `Read without problems${warnings > 0 ? `, and with ${count(warnings, "warning")}` : ""}.`;
  byId("onward").textContent = { safety: "Go to the safety tables", screen: `Screen all ${reading.outcomes.length.toLocaleString("en")} outcomes`, network: "Go to the network", fit: "See the result" }[next];
  byId("onward").hidden = problems > 0 && (next === "fit" || next === "safety");
  byId("onward").onclick = () => {
    show(next);
    find(`[data-show=${next}]`, HTMLElement).focus();
  };
  showIssues(reading.issues);
  showGrid(reading);
  render(byId("summary"), reading.summary);
}

export async function read() {
  firstLine = state.reading === null ? 0 : firstLine;
  const key = JSON.stringify([state.work.id, state.files.size, requestFor("data"), firstLine]);
  if (key === asked) {
    byId("grid").inert &&= byId("data").ariaBusy === "true";
    return;
  }
  if (state.reading === null) {
    byId("verdict").textContent = "Reading…";
    byId("onward").hidden = true;
    showIssues([]);
    showGrid({ table: null, issues: [], hasPatients: false });
    render(byId("summary"), "");
  }
  running.abort();
  const { signal } = (running = new AbortController());
  asked = key;
  byId("data").ariaBusy = "true";
  if (state.work.id === "") {
    return;
  }
  try {
    // Out of sight, the table lets a fit's answer go first.
    if (state.view === "fit" && state.reading !== null) {
      await new Promise((resolve) => setTimeout(resolve, 100));
    }

    /** @type {Reading} */
    const reading = await (await ask("read", { ...requestFor("data"), firstLine }, signal)).json();
    signal.throwIfAborted();
    if (reading.hasTypedPatients) {
      withdraw();
      warn("Those rows are patients, whose cells are never shown or kept, so they were taken out again. Open them as a file, or paste them on the first screen, and name their columns in the Role menus.");
      return;
    }
    state.reading = reading;
    keepFiles(reading);
    byId("data").ariaBusy = "false";
    announce();
    showReading(reading);
  } catch (error) {
    if (!signal.aborted) {
      byId("data").ariaBusy = "false";
      byId("verdict").textContent = "The data could not be read.";
      byId("onward").hidden = true;
      byId("grid").inert = false;
      showIssues(problemsOf(error));
    }
  }
}

find("#page", HTMLSelectElement).onchange = () => {
  firstLine = Number(find("#page", HTMLSelectElement).value);
  void read();
};

for (const button of all("[data-curve]")) {
  button.onclick = () => {
    setOption({ label: "Doses" }, "dose", [state.reading?.doseColumn ?? ""]);
    show("fit");
  };
}

/**
 * The options that still hold for a table that was made of the data. It has only the rows that were chosen, and none of the other columns.
 * Of patients it has every arm, so the choice of arms goes with it.
 * @returns {Options}
 */
function optionsForTable() {
  const { options } = state.work;
  const ofArms = state.reading?.isRegistry ? ["control", "dose"] : ["control", "treatment", "dose"];
  const ofColumns = ["subgroup", "covariate", "cumulative"];
  const isOfReading = (/** @type {string} */ key) => start.scopes[key]?.views.includes("data") && !["include", "exclude"].includes(key);
  const kept = only(options, (key) => ofArms.includes(key) || !(isOfReading(key) || ofColumns.includes(key)));
  return kept.dose && kept.dose[0] !== "arm" ? { ...kept, dose: ["dose"] } : kept;
}

byId("import").onclick = () => {
  const { name, mapPrior, words } = state.work;
  const choices = { options: optionsForTable(), mapPrior, words: only(words, (subject) => !/^\["(outcome-name|certainty|reasons)"/.test(subject)) };
  ask("import", requestFor("data")).then(
    (table) => openFiles([{ name: `${name.replace(/\.\w+$/, "")}-table.csv`, content: table }], choices),
    warnOf,
  );
};
