// The buttons and keys that undo and redo.

import { byId, find } from "./dom.js";
import { travel } from "./history.js";
import { amend, state } from "./state.js";

/** @param {"past" | "future"} towards */
function go(towards) {
  const step = state.work[towards].at(-1);
  if (step) {
    // Until the table has been read again its lines may have moved, so it takes no input.
    byId("grid").inert = true;
    amend((work) => travel(work, towards));
    byId("undone").textContent = `${towards === "past" ? "Undone" : "Redone"}: ${step.label}.`;
  }
}

/** Undoes the last step, so that it cannot be redone. */
export function withdraw() {
  amend((work) => {
    travel(work, "past");
    work.future = [];
  });
}

export function showHistory() {
  for (const [id, towards] of /** @type {const} */ ([["undo", "past"], ["redo", "future"]])) {
    const [button, step] = [find(`#${id}`, HTMLButtonElement), state.work[towards].at(-1)];
    button.disabled = step === undefined;
    button.title = step?.label ?? "";
  }
}

byId("undo").onclick = () => go("past");
byId("redo").onclick = () => go("future");

// In a box of text these keys are the browser's own.
document.addEventListener("keydown", (event) => {
  const isInText = event.target instanceof Element && event.target.matches("textarea, input:not([type]), [type=search]");
  const key = event.key.toLowerCase();
  if ((event.ctrlKey || event.metaKey) && !isInText && state.view !== "start" && (key === "z" || key === "y")) {
    event.preventDefault();
    go(key === "y" || event.shiftKey ? "future" : "past");
  }
});
