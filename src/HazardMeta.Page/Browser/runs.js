// Each view's analysis, running or finished. It stays until its own settings change, whichever view is shown.

import { find } from "./dom.js";
import { requestFor } from "./scope.js";
import { ask, problemsOf, Refusal, updates } from "./server.js";
import { state } from "./state.js";

export const allPriors = find("#all-priors", HTMLDetailsElement);

/** @type {Map<Shown, Run>} */
export const runs = new Map();

/** @type {(() => void)[]} */
const listeners = [];

/** @param {() => void} listener */
export const onRun = (listener) => listeners.push(listener);

const tell = () => listeners.forEach((listener) => listener());

/** @param {Shown} view */
const asked = (view) => ({ ...requestFor(view), drawsAllPriors: view === "fit" && allPriors.open });

/** @param {Shown} view */
const keyOf = (view) => JSON.stringify([state.work.id, state.files.size, asked(view)]);

/**
 * @param {Run} run
 * @param {Shown} view
 */
async function carryOut(run, view) {
  const { signal } = run.control;
  try {
    for await (const update of updates(await ask("run", asked(view), signal))) {
      signal.throwIfAborted();
      if (update.problems) {
        throw new Refusal(update.problems);
      }
      Object.assign(run, update.progress === null ? { answer: update, stage: update.isQuick ? "quick" : update.awaitsPaper ? "exact" : "full", progress: null } : { progress: update.progress });
      tell();
    }
  } catch (error) {
    Object.assign(run, { answer: null, progress: null, ...(signal.aborted ? { stage: "cancelled" } : { stage: "failed", problems: problemsOf(error) }) });
    tell();
  }
}

/** @param {Shown} view */
function drop(view) {
  const run = runs.get(view);
  if (!run?.isAwaited) {
    run?.control.abort();
  }
  runs.delete(view);
}

/** Starts the current view's analysis afresh. */
export function startRun() {
  const { view } = state;
  drop(view);
  /** @type {Run} */
  const run = { key: keyOf(view), stage: "running", answer: null, progress: null, problems: [], started: performance.now(), scroll: 0, isAwaited: false, control: new AbortController(), done: Promise.resolve() };
  runs.set(view, run);
  run.done = carryOut(run, view);
  tell();
  return run;
}

/** The current view's full answer under the settings as they are now, even if they change meanwhile. Null if there is none. */
export async function fullAnswer() {
  const found = runs.get(state.view);
  const run = found && found.stage !== "cancelled" ? found : startRun();
  run.isAwaited = true;
  await run.done;
  return run.stage === "full" ? run.answer : null;
}

/** A fit follows every change. The longer analyses wait to be asked for. */
export function refresh() {
  [...runs].filter(([view, run]) => run.key !== keyOf(view)).forEach(([view]) => drop(view));
  if (state.view === "fit" && !runs.has("fit")) {
    startRun();
  }
}

allPriors.ontoggle = refresh;
