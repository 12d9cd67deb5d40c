// The analyses, running or finished. The latest finished ones are remembered, so that going back to their settings brings them back.

import { find } from "./dom.js";
import { analysisOf, requestFor } from "./scope.js";
import { ask, problemsOf, Refusal, updates } from "./server.js";
import { state } from "./state.js";

export const allPriors = find("#all-priors", HTMLDetailsElement);

const mostRemembered = 8;

/** @type {Map<string, Run>} */
const runs = new Map();

/** @type {(() => void)[]} */
const listeners = [];

/** @param {() => void} listener */
export const onRun = (listener) => listeners.push(listener);

const tell = () => listeners.forEach((listener) => listener());

/** @param {Shown} view */
const asked = (view) => ({ ...requestFor(view), drawsAllPriors: view === "fit" && allPriors.open });

/** @param {Shown} view */
const keyOf = (view) => JSON.stringify([state.work.id, state.files.size, analysisOf(view)]);

/** The analysis of the view that is shown, under the settings as they are. */
export const currentRun = () => runs.get(keyOf(state.view));

/** @param {Run} run */
const isOver = (run) => ["full", "failed", "cancelled"].includes(run.stage);

/** @param {Run} run */
async function carryOut(run) {
  const { signal } = run.control;
  try {
    for await (const update of updates(await ask("run", run.request, signal))) {
      signal.throwIfAborted();
      if (update.problems) {
        throw new Refusal(update.problems);
      }
      const stage = update.isQuick ? "quick" : update.awaitsPaper ? "exact" : "full";
      Object.assign(run, update.progress === null ? { answer: update, stage, progress: null } : { progress: update.progress });
      tell();
    }
  } catch (error) {
    Object.assign(run, { answer: null, progress: null, ...(signal.aborted ? { stage: "cancelled" } : { stage: "failed", problems: problemsOf(error) }) });
    tell();
  }
}

/** @param {string} key */
function drop(key) {
  const run = runs.get(key);
  if (!run?.isAwaited) {
    run?.control.abort();
  }
  runs.delete(key);
}

/** Starts the current view's analysis afresh. */
export function startRun() {
  const { view } = state;
  const key = keyOf(view);
  drop(key);

  /** @type {Run} */
  const run = {
    work: state.work.id,
    request: asked(view),
    stage: "running",
    answer: null,
    progress: null,
    problems: [],
    started: performance.now(),
    scroll: 0,
    isAwaited: false,
    control: new AbortController(),
    done: Promise.resolve(),
  };
  runs.set(key, run);
  run.done = carryOut(run).then(refresh);
  tell();
  return run;
}

/** The current view's full answer under the settings as they are now, even if they change meanwhile. Null if there is none. */
export async function fullAnswer() {
  const found = currentRun();
  const run = found && found.stage !== "cancelled" ? found : startRun();
  run.isAwaited = true;
  await run.done;
  return run.stage === "full" ? run.answer : null;
}

/** A fit follows every change. A longer analysis waits to be asked for, and then follows its title and names, which need no new figures. */
export function refresh() {
  const past = [...runs].filter(([key, run]) => key !== keyOf(run.request.view));
  const finished = past.filter(([, run]) => run.stage === "full" && run.work === state.work.id);
  const remembered = [true, false].flatMap((isFit) => finished.filter(([, run]) => (run.request.view === "fit") === isFit).slice(-mostRemembered));
  past.filter((entry) => !remembered.includes(entry)).forEach(([key]) => drop(key));

  const run = currentRun();
  const isReworded = run !== undefined && JSON.stringify(run.request) !== JSON.stringify(asked(state.view));
  if (state.view === "fit" ? !run || isReworded : isReworded && isOver(run) && run.stage !== "cancelled") {
    startRun();
  }
}

allPriors.ontoggle = refresh;
