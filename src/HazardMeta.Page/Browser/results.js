// Shows the current view's analysis. Whatever was asked under other settings is never shown as an answer.

import { linksToControls } from "./advice.js";
import { showPriors } from "./assumptions.js";
import { all, byId, count, find, link, make, rebuild, render } from "./dom.js";
import { showDecided } from "./options.js";
import { showPins } from "./pins.js";
import { currentRun, onRun, startRun } from "./runs.js";
import { unusedIn } from "./scope.js";
import { setOption, show, state } from "./state.js";
import { enhance } from "./table.js";

const result = byId("result");
const pane = byId("outcome");
const progress = find("#progress", HTMLProgressElement);
// Most fits are over before a progress bar would be of use.
const patience = 1000;
const statuses = {
  idle: "Not yet run with these settings.",
  running: "Running…",
  quick: "Quick answer, from few draws. The full one follows.",
  exact: "Full answer. The paper's model beside it follows.",
  full: "Full answer.",
  failed: "No result. Your data and settings are kept.",
  cancelled: "Cancelled.",
};

/** @type {{ subject: string, answer: Update | null, run?: Run, stage?: string }} */
let shown = { subject: "", answer: null };

/** @type {ReturnType<typeof setTimeout> | undefined} */
let dimming;

/**
 * Dims the last answer if the next is not there in a moment. A delayed transition would paint it all again at once, and slow the fit.
 * @param {boolean} isStale
 */
function dim(isStale) {
  if (isStale) {
    dimming ??= setTimeout(() => result.classList.add("stale"), 250);
  } else {
    clearTimeout(dimming);
    dimming = undefined;
    result.classList.remove("stale");
  }
}

/** @param {Issue[]} problems */
export function listProblems(problems) {
  const toData = () => link("Go to the data", () => show("data"));
  return problems.map(({ text, controls, hasLines }) => make("li", { className: "problem" }, text, ...linksToControls(controls), ...(hasLines ? [toData()] : [])));
}

/** @param {string} outcome */
function openOutcome(outcome) {
  setOption({ label: "Outcome" }, "outcome", [outcome]);
  show("fit");
  find("[data-show=fit]", HTMLElement).focus();
}

/** @param {Update | null} answer */
function showAnswer(answer) {
  const { html, priors = null, decided, flagged } = answer ?? {};
  render(result, html);
  all("[data-controls]", result).forEach((item) => item.append(...linksToControls(item.dataset.controls?.split("|") ?? [])));
  result.querySelectorAll("table").forEach((table) => table.classList.contains("searchable") && enhance(table));
  byId("flagged").replaceChildren(
    ...(flagged?.length ? ["Open a flagged outcome as its own fit: "] : []),
    ...(flagged ?? []).map((name) => make("button", { onclick: () => openOutcome(name) }, name)),
  );
  showPriors(priors, true);
  showDecided(decided ?? {});
  const warnings = all(".warnings li", result).length;
  byId("to-warnings").hidden = warnings === 0;
  byId("to-warnings").textContent = count(warnings, "warning");
}

export function showResult() {
  const { view, work } = state;
  const run = currentRun();
  const { stage = /** @type {const} */ ("idle"), answer = null } = run ?? {};
  const subject = `${work.id} ${view}`;
  const isMoved = subject !== shown.subject;

  // While a fit follows a change, or any analysis its new title, the last answer stays in view, dimmed.
  const stays = stage === "running" && !isMoved && shown.answer !== null;
  if (isMoved || (answer !== shown.answer && !stays)) {
    showAnswer(answer);
  }
  if (isMoved) {
    pane.scrollTop = run?.scroll ?? 0;
  }
  if (isMoved || run !== shown.run || stage !== shown.stage) {
    result.dataset.stage = byId("status").className = stage;
    result.ariaBusy = String(stage === "running");
    dim(stage === "running");
    byId("status").textContent = statuses[stage];
    byId("again").hidden = stage !== "cancelled" || view !== "fit";
    all("#pin, [data-download^=report]").forEach((button) => button.toggleAttribute("disabled", stage === "failed"));
    rebuild(byId("problems"), run?.problems ?? [], () => listProblems(run?.problems ?? []));
    if (isMoved) {
      all("#download-note, #download-problems").forEach((element) => element.replaceChildren());
    }
  }
  const unused = unusedIn(view);
  byId("unused").textContent = unused.length > 0 ? `Not used in this view: ${unused.join("; ")}.` : "";
  progress.value = run?.progress ?? 0;
  progress.hidden = byId("cancel").hidden = !run || run.progress === null || (view === "fit" && performance.now() - run.started < patience);
  showPins(stage === "full" ? (answer?.figures ?? null) : null);
  shown = { subject, answer: stays ? shown.answer : answer, run, stage };
}

onRun(showResult);
pane.onscroll = () => shown.run && (shown.run.scroll = pane.scrollTop);
byId("run").onclick = byId("again").onclick = startRun;
for (const box of all("#asks input")) {
  // The box's change comes after its key, and the run must have that change.
  box.addEventListener("keydown", (event) => event.key === "Enter" && !event.isComposing && setTimeout(startRun));
}
byId("to-warnings").onclick = () => result.querySelector(".warnings")?.scrollIntoView();
byId("cancel").onclick = async () => {
  const run = currentRun();
  run?.control.abort();
  await run?.done;
  byId(state.view === "fit" ? "again" : "run").focus();
};
