// Changes to the table.

import { all, byId, count } from "./dom.js";
import { asDrafts } from "./drafts.js";
import { change, joined, merge, pairs, setOption, state } from "./state.js";

/** @type {{ place: Place | null, wanted: Place | null }} */
export const cursor = { place: null, wanted: null };

const shownSheet = () => state.reading?.table?.sheet ?? null;

/**
 * Until the table has been read again its lines may have moved, so it takes no input.
 * @param {string} label
 * @param {(work: Work) => unknown} act
 */
function reshape(label, act) {
  byId("grid").inert = true;
  change({ label }, act);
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
 * @param {string} label
 * @param {(Place & Partial<Correction>)[]} parts
 * @param {Options} options What changes with them.
 */
export function edit(label, parts, options = {}) {
  const step = parts.map((part) => ({ sheet: shownSheet(), text: "", ...part }));
  reshape(label, (work) => {
    work.corrections = [...work.corrections, ...step];
    moveHeader(work, step, 1);
    merge(work, options);
  });
}

/** @param {(Place & { text: string })[]} cells */
export function pasteCells(cells) {
  const drafts = asDrafts(state.work.id, cells.map((cell) => cell.text));
  edit(`Paste ${count(cells.length, "cell")}`, cells.map((cell, index) => ({ ...cell, ...drafts[index] })));
}

/**
 * Typing on in one cell is one step.
 * @param {Place} place
 * @param {string} text
 * @param {string | undefined} original
 */
export function type(place, text, original) {
  const sheet = shownSheet();
  const isHere = (/** @type {Correction} */ other) => !other.kind && other.sheet === sheet && other.line === place.line && other.column === place.column;

  // One number in one of the file's own rows is no patient's row.
  const isOwnRow = state.reading?.table?.lines.some((line) => line.number === place.line && !line.isAdded);
  const content = text === "" || (isOwnRow && /^[\d.,]{1,9}$/.test(text)) ? { text } : asDrafts(state.work.id, [text])[0];
  change({ label: `The cell on line ${place.line}`, joins: JSON.stringify([sheet, place]) }, (work) => {
    const last = work.corrections.at(-1);
    const before = last && isHere(last) ? work.corrections.slice(0, -1) : work.corrections;
    const isBack = text === original && !before.some((other) => other.kind || isHere(other));
    work.corrections = isBack ? before : [...before, { sheet, ...place, text, ...content }];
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

/** Takes back the corrections of the sheet that is shown, and returns to deleted columns the roles that they had. */
function takeBack() {
  const sheet = shownSheet();
  reshape("Take back the corrections", (work) => {
    const own = work.corrections.filter((correction) => correction.sheet === sheet);
    const roles = own.flatMap((correction) => correction.roles ?? []);
    work.corrections = work.corrections.filter((correction) => correction.sheet !== sheet);
    moveHeader(work, own.reverse(), -1);
    merge(work, { column: [...(work.options.column ?? []), ...roles] });
    merge(work, { column: joined(pairs("column", work)) });
  });
}

/** @param {TableWindow | null | undefined} table */
export function showEdits(table = state.reading?.table) {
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
    const roles = joined([...pairs("column")].filter(([, name]) => name === header));
    const column = (state.work.options.column ?? []).filter((pair) => !roles.includes(pair));
    edit(button.textContent, [{ ...place, kind, ...(roles.length > 0 ? { roles } : {}) }], { column });
  };
}

byId("make-header").onclick = () => setOption({ label: "Choose the header" }, "header-line", [String(cursor.place?.line)]);
byId("undo-all").onclick = takeBack;
