// Has the data read again whenever the cells or the reading options change, and shows what came of it.

import { all, byId, count, find, link, make, render, warn } from "./dom.js";
import { cellAt, showGrid } from "./grid.js";
import { linksToControls } from "./options.js";
import { ask, problemsOf } from "./server.js";
import { openFile } from "./start.js";
import { announce, show, state } from "./state.js";

const ofReading = [
  ...["time-unit", "column", "control", "treatment", "outcome", "sheet", "strata", "encoding", "decimal", "include", "exclude"],
  ...["header-line", "absent-rows", "same-term"],
];
let asked = "";
let firstLine = 0;
let running = new AbortController();

const options = () => Object.fromEntries(Object.entries(state.work.options).filter(([key]) => ofReading.includes(key)));

/** @param {Place} place */
async function goTo(place) {
  if (!cellAt(place)) {
    firstLine = place.line;
    await read();
  }
  cellAt(place)?.focus();
}

/** @param {Issue[]} issues */
function showIssues(issues) {
  byId("issues").hidden = issues.length === 0;
  byId("issues").replaceChildren(
    ...issues.map(({ text, isProblem, places: [place] }) =>
      make("li", { className: isProblem ? "problem" : "doubt" }, text, ...(place ? [link("Show the cell", () => goTo(place))] : []), ...linksToControls(text)),
    ),
  );
}

/** @param {Reading} reading */
function showReading(reading) {
  const problems = reading.issues.filter((issue) => issue.isProblem).length;
  const warnings = reading.issues.length - problems;
  const next = reading.outcomes.length > 1 && !state.work.options.outcome ? "screen" : reading.treatments.length > 0 && problems > 0 ? "network" : "fit";
  byId("verdict").textContent =
    next === "network"
      ? `As one comparison the data have ${count(problems, "problem")}. They can be read as a network of ${reading.treatments.length} treatments.`
      : problems > 0
        ? `${problems < 200 ? count(problems, "problem") : "At least 200 problems"} to mend.`
        : `Read without problems${warnings > 0 ? `, and with ${count(warnings, "warning")}` : ""}.`;
  byId("onward").textContent = { screen: `Screen all ${reading.outcomes.length.toLocaleString("en")} outcomes`, network: "Go to the network", fit: "See the result" }[next];
  byId("onward").hidden = problems > 0 && next === "fit";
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
  const key = JSON.stringify([state.work.id, state.work.corrections, options(), firstLine]);
  if (key === asked) {
    return;
  }
  if (state.reading === null) {
    byId("verdict").textContent = "Reading…";
    all("#issues, #table-box, #onward").forEach((element) => (element.hidden = true));
    render(byId("summary"), "");
  }
  running.abort();
  const { signal } = (running = new AbortController());
  asked = key;
  byId("data").ariaBusy = "true";
  try {
    /** @type {Reading} */
    const reading = await (await ask("read", { options: options(), firstLine }, signal)).json();
    signal.throwIfAborted();
    state.reading = reading;
    byId("data").ariaBusy = "false";
    announce();
    showReading(reading);
  } catch (error) {
    if (!signal.aborted) {
      byId("data").ariaBusy = "false";
      byId("verdict").textContent = "The data could not be read.";
      byId("onward").hidden = true;
      showIssues(problemsOf(error).map((text) => ({ text, isProblem: true, places: [] })));
    }
  }
}

find("#page", HTMLSelectElement).onchange = () => {
  firstLine = Number(find("#page", HTMLSelectElement).value);
  void read();
};

// The table holds what the reading options picked, so they are not given again; the control keeps its name.
byId("import").onclick = () =>
  ask("import", { options: options() }).then(
    (table) => openFile(`${state.work.name.replace(/\.\w+$/, "")}-table.csv`, table, state.work.options.control ? { control: state.work.options.control } : {}),
    (error) => warn(problemsOf(error).join(" ")),
  );
