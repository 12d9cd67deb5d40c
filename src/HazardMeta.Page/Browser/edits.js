// Changes to the table, each a step that can be undone.

import { all, byId, count, find } from "./dom.js";
import { change, joined, merge, pairs, setOption, state } from "./state.js";

/** @type {{ place: Place | null, wanted: Place | null }} */
export const cursor = { place: null, wanted: null };

/** @type {{ after: string, step: Correction[] }[]} */
const undone = [];

const signature = () => JSON.stringify([state.work.id, state.work.corrections]);

/** @param {Correction[]} corrections */
const lastStep = (corrections) => corrections.slice(Math.max(0, corrections.map((each) => !each.isJoined).lastIndexOf(true)));

/**
 * Until the table has been read again its lines may have moved, so it takes no input.
 * @param {(work: Work) => unknown} act
 */
function reshape(act) {
  byId("grid").inert = true;
  change(act);
}

/**
 * A header that the user has chosen moves with its row.
 * @param {Work} work
 * @param {Correction[]} step
 * @param {1 | -1} direction
 */
function moveHeader(work, step, direction) {
  for (const { kind, line } of step) {
    const [header, shift] = [Number(work.options["header-line"]?.[0]), direction * (kind === "add-row" ? 1 : kind === "delete-row" ? -1 : 0)];
    if (shift > 0 ? line <= header : shift < 0 && line < header) {
      merge(work, { "header-line": [String(header + shift)] });
    }
  }
}

/**
 * @param {(Place & { text?: string, kind?: string })[]} parts
 * @param {Options} options What changes with them.
 */
export function edit(parts, options = {}) {
  const sheet = state.reading?.table?.sheet ?? null;
  const step = parts.map((part, index) => ({ sheet, text: "", ...part, ...(index > 0 ? { isJoined: true } : {}) }));
  reshape((work) => {
    work.corrections = [...work.corrections, ...step];
    moveHeader(work, step, 1);
    merge(work, options);
  });
}

/**
 * Typing on in one cell is one step.
 * @param {Place} place
 * @param {string} text
 * @param {string | undefined} original
 */
export function type(place, text, original) {
  const sheet = state.reading?.table?.sheet ?? null;
  const isHere = (/** @type {Correction} */ other) => !other.kind && other.sheet === sheet && other.line === place.line && other.column === place.column;
  change((work) => {
    const last = work.corrections.at(-1);
    const before = last && isHere(last) && !last.isJoined ? work.corrections.slice(0, -1) : work.corrections;
    const isBack = text === original && !before.some((other) => other.kind || isHere(other));
    work.corrections = isBack ? before : [...before, { sheet, ...place, text }];
  });
}

/**
 * The cells of a spreadsheet's clipboard. One that holds a tab or a line break comes in quotes.
 * @param {string} text
 */
export function cellsOf(text) {
  /** @type {string[][]} */
  const rows = [[]];
  for (const [, quoted, plain, end] of text.replace(/\r\n?/g, "\n").replace(/\n?$/, "\n").matchAll(/(?:"((?:[^"]|"")*)"|([^\t\n]*))([\t\n])/g)) {
    rows.at(-1)?.push(quoted?.replaceAll('""', '"') ?? plain ?? "");
    if (end === "\n") {
      rows.push([]);
    }
  }
  return rows.slice(0, -1);
}

export function undo() {
  const step = lastStep(state.work.corrections);
  reshape((work) => {
    work.corrections = work.corrections.slice(0, -step.length);
    moveHeader(work, step, -1);
  });
  undone.push({ after: signature(), step });
  showEdits();
}

/** @param {TableWindow | null | undefined} table */
export function showEdits(table = state.reading?.table) {
  find("#undo", HTMLButtonElement).disabled = state.work.corrections.length === 0;
  find("#redo", HTMLButtonElement).disabled = undone.at(-1)?.after !== signature();
  all("[data-edit], #make-header").forEach((button) => button.toggleAttribute("disabled", !table?.canCorrect || (!cursor.place && !("atEnd" in button.dataset))));
  byId("undo-all").hidden = !table?.changes;
  byId("undo-all").textContent = `Take back ${count(table?.changes ?? 0, "correction")}`;
}

for (const button of all("[data-edit]")) {
  button.onclick = () => {
    const [kind = "", side] = (button.dataset.edit ?? "").split(" ");
    const table = state.reading?.table;
    const at = cursor.place ?? { line: table?.lines.at(-1)?.number ?? 1, column: (table?.columns.length ?? 1) - 1 };
    const place = { line: at.line + Number(side === "below"), column: at.column + Number(side === "right") };
    const header = kind === "delete-column" ? table?.columns[at.column]?.header : undefined;
    cursor.wanted = { line: place.line, column: kind === "add-row" ? 0 : place.column };
    edit([{ ...place, kind }], { column: joined([...pairs("column")].filter(([, name]) => name !== header)) });
  };
}

byId("make-header").onclick = () => setOption("header-line", [String(cursor.place?.line)]);
byId("undo").onclick = undo;
byId("redo").onclick = () => edit(undone.pop()?.step ?? []);
byId("undo-all").onclick = () => {
  if (confirm(`Take back ${count(state.reading?.table?.changes ?? 0, "correction")}?`)) {
    const step = state.work.corrections;
    reshape((work) => {
      work.corrections = [];
      moveHeader(work, [...step].reverse(), -1);
    });
    undone.push({ after: signature(), step });
  }
};
