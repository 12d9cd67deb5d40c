// Runs the current view's analysis, and shows its answer. Whatever was asked under other settings is cancelled, and never shown.

import { showPriors } from "./assumptions.js";
import { all, byId, count, find, link, make, render } from "./dom.js";
import { linksToControls, showDecided } from "./options.js";
import { showPins } from "./pins.js";
import { ask, problemsOf, Refusal, updates } from "./server.js";
import { change, optionsInView, show, state } from "./state.js";
import { enhance } from "./table.js";

const result = byId("result");
const progress = find("#progress", HTMLProgressElement);
const allPriors = find("#all-priors", HTMLDetailsElement);
// Most fits are over before a progress bar would be of use.
const patience = 1000;
let asked = "";
let running = new AbortController();

/**
 * @param {"idle" | "running" | "quick" | "full" | "failed" | "cancelled"} stage
 * @param {string} text
 */
function setStage(stage, text) {
  result.dataset.stage = byId("status").className = stage;
  result.ariaBusy = String(stage === "running");
  byId("status").textContent = text;
  byId("again").hidden = stage !== "cancelled" || state.work.view !== "fit";
  progress.hidden = byId("cancel").hidden = true;
  const warnings = all(".warnings li", result).length;
  byId("to-warnings").hidden = warnings === 0;
  byId("to-warnings").textContent = count(warnings, "warning");
  all("[data-download]").forEach((button) => button.toggleAttribute("disabled", stage !== "full"));
}

/** @param {string[]} problems */
function showProblems(problems) {
  const toData = () => link("Go to the data", () => show("data"));
  byId("problems").replaceChildren(
    ...problems.map((text) => make("li", { className: "problem" }, text, ...linksToControls(text), ...(/\bLines? \d|Role menu|--column/.test(text) ? [toData()] : []))),
  );
}

function clear() {
  render(result, "");
  byId("flagged").replaceChildren();
  showPriors(null, true);
  showDecided({});
}

/**
 * @param {string} outcome
 * @param {Record<string, string>} decided What the screen chose, which a plain fit would not.
 */
function openOutcome(outcome, decided) {
  change((work) => {
    work.options = { ...work.options, outcome: [outcome], ...Object.fromEntries(Object.entries(decided).map(([key, value]) => [key, [value]])) };
    work.view = "fit";
  });
  find("[data-show=fit]", HTMLElement).focus();
}

/** @param {Update} update */
function showAnswer({ html, isQuick, figures, priors, decided, flagged }) {
  render(result, html);
  all(".warnings li", result).forEach((item) => item.append(...linksToControls(item.textContent ?? "")));
  result.querySelectorAll("table").forEach((table) => table.classList.contains("searchable") && enhance(table));
  byId("flagged").replaceChildren(
    ...(flagged?.length ? ["Open a flagged outcome as its own fit: "] : []),
    ...(flagged ?? []).map((name) => make("button", { onclick: () => openOutcome(name, decided ?? {}) }, name)),
  );
  showPriors(priors, true);
  showDecided(decided ?? {});
  showPins(isQuick ? null : figures);
  setStage(isQuick ? "quick" : "full", isQuick ? "Quick answer, from few draws. The full one follows." : "Full answer.");
}

async function run() {
  running.abort();
  const { signal } = (running = new AbortController());
  const { view } = state.work;
  const started = performance.now();
  showProblems([]);
  setStage("running", view === "fit" ? "Fitting…" : "Running…");
  try {
    for await (const update of updates(await ask("run", { options: optionsInView(), view, drawsAllPriors: allPriors.open }, signal))) {
      signal.throwIfAborted();
      if (update.problems) {
        throw new Refusal(update.problems);
      } else if (update.progress === null) {
        showAnswer(update);
      } else if (view !== "fit" || performance.now() - started > patience) {
        progress.value = update.progress;
        progress.hidden = byId("cancel").hidden = false;
      }
    }
  } catch (error) {
    if (!signal.aborted) {
      clear();
      showProblems(problemsOf(error));
      setStage("failed", "No result. Your data and settings are kept.");
    }
  }
}

/** A fit follows every change. The longer analyses wait to be asked for. */
export function refresh() {
  const { id, view, corrections } = state.work;
  const subject = JSON.stringify([id, view]);
  const key = subject + JSON.stringify([corrections, optionsInView(), view === "fit" && allPriors.open]);
  if (key === asked) {
    return;
  }
  running.abort();
  showPins(null);
  if (view !== "fit" || !asked.startsWith(subject)) {
    clear();
    showProblems([]);
    setStage("idle", "Not yet run with these settings.");
    byId("outcome").scrollTop = 0;
  }
  asked = key;
  void (view === "fit" && run());
}

/** @param {string} name */
async function download(name) {
  const key = asked;
  const say = (/** @type {string} */ text) => key === asked && (byId("status").textContent = text);
  const stem = state.work.name.replace(/\.\w+$/, "");
  say("Preparing the download…");
  try {
    const response = await ask(name, { options: optionsInView(), view: state.work.view, pins: state.work.pins.map((pin) => pin.figures) });
    const href = URL.createObjectURL(await response.blob());
    make("a", { href, download: `${stem}-${name}` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
    say(`Full answer. ${decodeURIComponent(response.headers.get("Report-Notes") ?? "")}`);
  } catch (error) {
    say("The download failed.");
    showProblems(problemsOf(error));
  }
}

byId("run").onclick = byId("again").onclick = run;
byId("to-warnings").onclick = () => result.querySelector(".warnings")?.scrollIntoView();
allPriors.ontoggle = refresh;
byId("cancel").onclick = () => {
  running.abort();
  clear();
  setStage("cancelled", "Cancelled.");
  byId(state.work.view === "fit" ? "again" : "run").focus();
};
for (const button of all("[data-download]")) {
  button.onclick = () => download(button.dataset.download ?? "");
}
