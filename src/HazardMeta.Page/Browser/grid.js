// The table as it was read: a menu for each column's role, and cells that can be corrected.

import { all, byId, find, make, rebuild } from "./dom.js";
import { cellsOf, cursor, pasteCells, showEdits, type } from "./edits.js";
import { fillRoles, makeMenu } from "./roles.js";
import { state } from "./state.js";

const grid = find("#grid", HTMLTableElement);

/** @param {Place} place */
export const cellAt = ({ line, column }) => all(`input[data-line="${line}"][data-column="${column}"]`, grid)[0];

/**
 * Several cells from a spreadsheet fill as many here, and add the rows and columns that they need.
 * @param {ClipboardEvent} event
 * @param {Place} place
 */
function paste(event, place) {
  const rows = cellsOf(event.clipboardData?.getData("text/plain") ?? "");
  const table = state.reading?.table;
  if (table?.canCorrect && rows.flat().length > 1) {
    const lines = table.lines.map((line) => line.number).filter((line) => line >= place.line);
    const lineOf = (/** @type {number} */ row) => lines[row] ?? (lines.at(-1) ?? place.line) + row - lines.length + 1;
    event.preventDefault();
    cursor.wanted = place;
    pasteCells(rows.flatMap((cells, row) => cells.map((text, column) => ({ line: lineOf(row), column: place.column + column, text }))));
  }
}

/** The column in which a run of Tabs began, to which Enter returns. */
let firstTabbed = /** @type {number | null} */ (null);

/**
 * The cell so many rows and columns away. Past a row's end the next row starts, and below the table's last row there is a new one.
 * @param {HTMLInputElement} input
 * @param {Place} place
 * @param {{ rows: number, column: number, grows: boolean }} move
 */
function cellFrom(input, place, { rows, column, grows }) {
  const [table, row] = [state.reading?.table, /** @type {HTMLTableRowElement} */ (input.closest("tr"))];
  const isAtEnd = row === grid.tBodies[0]?.lastElementChild && place.line >= (table?.pages.at(-1) ?? 0);
  if (grows && rows > 0 && isAtEnd && table?.canCorrect && [...row.querySelectorAll("input")].some((cell) => cell.value !== "")) {
    row.after(makeRow(place.line + 1, table));
  }
  return grid.rows[row.rowIndex + rows]?.cells[column + 1]?.querySelector("input");
}

/**
 * Tab goes from cell to cell where a table is being filled in. Elsewhere it takes the whole table as one stop.
 * @param {HTMLInputElement} input
 */
const isBeingFilled = (input) =>
  state.reading?.table?.lines.some((line) => line.isAdded) ||
  [...(input.closest("tr")?.querySelectorAll("input") ?? [])].some((cell) => cell.value !== cell.dataset.original);

/**
 * The keys move as in a spreadsheet, and Escape takes a correction back.
 * @param {KeyboardEvent} event
 * @param {HTMLInputElement} input
 * @param {Place} place
 */
function navigate(event, input, place) {
  const { column } = place;
  const width = state.reading?.table?.columns.length ?? 1;
  const tabbed = column + (event.shiftKey ? -1 : 1);

  /** @type {Record<string, [number, number] | false>} */
  const moves = {
    ArrowUp: [-1, column],
    ArrowDown: [1, column],
    Enter: [1, firstTabbed ?? column],
    ArrowLeft: input.selectionStart === 0 && [0, column - 1],
    ArrowRight: input.selectionEnd === input.value.length && [0, column + 1],
    Tab: isBeingFilled(input) && [Math.floor(tabbed / width), (tabbed + width) % width],
  };
  const move = (!event.shiftKey || event.key === "Tab") && !event.isComposing && moves[event.key];
  const next = move && cellFrom(input, place, { rows: move[0], column: move[1], grows: event.key !== "ArrowDown" });
  if (next) {
    const begun = firstTabbed ?? column;
    event.preventDefault();
    next.focus();
    next.select();
    firstTabbed = event.key === "Tab" ? begun : null;
  } else if (event.key === "Escape") {
    input.value = input.dataset.original ?? "";
    type(place, input.value, input.dataset.original);
  }
}

/** @param {Place} place */
function makeCell(place) {
  const input = make("input", { tabIndex: -1, spellcheck: false, autocomplete: "off" });
  Object.assign(input.dataset, place);
  input.oninput = () => type(place, input.value, input.dataset.original);
  input.onpaste = (event) => paste(event, place);
  input.onkeydown = (event) => navigate(event, input, place);
  input.onfocus = () => {
    firstTabbed = null;
    all("input[tabindex='0']", grid).concat(input).forEach((each) => (each.tabIndex = each === input ? 0 : -1));
    input.classList.add("current");
    all("input.current", grid).forEach((each) => each.classList.toggle("current", each === input));
    cursor.place = place;
    showEdits();
  };
  return make("td", {}, input);
}

/**
 * @param {number} line
 * @param {TableWindow} table
 */
function makeRow(line, { columns }) {
  const row = make("tr", {}, make("th", { scope: "row" }, String(line)), ...columns.map((_, column) => makeCell({ line, column })));
  row.querySelectorAll("input").forEach((input, column) => {
    input.size = 4;
    input.ariaLabel = `Line ${line}, ${columns[column]?.header || `column ${column + 1}`}`;
  });
  return row;
}

/**
 * Keeps the rows that are there already, so that typing goes on undisturbed. That includes a new one that the server has not yet heard of.
 * @param {TableWindow} table
 */
function build(table) {
  rebuild(grid, [state.work.id, table.sheet, table.columns.length, table.lines[0]?.number], () => {
    const menus = table.columns.map((_, index) => make("td", {}, makeMenu(index)));
    return [make("thead", {}, make("tr", {}, make("th", { scope: "col" }, "Role"), ...menus)), make("tbody")];
  });
  const body = /** @type {HTMLTableSectionElement} */ (grid.tBodies[0]);
  const differing = table.lines.findIndex(({ number }, index) => body.rows[index]?.cells[0]?.textContent !== String(number));
  const surplus = [...body.rows].slice(differing < 0 ? table.lines.length : differing);
  if (differing >= 0 || grid.inert || !surplus.some((row) => row.contains(document.activeElement))) {
    surplus.forEach((row) => row.remove());
    body.append(...table.lines.slice(body.rows.length).map(({ number }) => makeRow(number, table)));
  }
  if (!body.querySelector("[tabindex='0']")) {
    cursor.place = null;
    body.querySelector("input")?.setAttribute("tabindex", "0");
  }
}

/**
 * @param {TableWindow} table
 * @param {Issue[]} issues
 */
function fillCells(table, issues) {
  table.lines.forEach((line, index) => {
    const row = grid.rows[index + 1];
    const marked = issues.filter((issue) => issue.places.some((place) => place.line === line.number));
    row?.setAttribute("class", line.number === table.headerLine ? "header" : line.number < table.headerLine ? "above" : "");
    row?.querySelectorAll("input").forEach((input, column) => {
      const [text = "", original] = [line.cells[column], line.originals[column]];
      const own = marked.filter((issue) => issue.places.some((place) => place.line === line.number && place.column === column));
      if (grid.inert || input !== document.activeElement) {
        input.value = text;
      }
      input.dataset.original = original ?? text;
      input.size = line.number < table.headerLine ? 4 : Math.max(4, text.length);
      input.readOnly = !table.canCorrect;
      input.ariaLabel = `Line ${line.number}, ${table.columns[column]?.header || `column ${column + 1}`}`;
      input.ariaInvalid = String(own.some((issue) => issue.isProblem));
      input.classList.toggle("doubted", own.length > 0);
      input.classList.toggle("corrected", original !== null);
      input.classList.toggle("ignored", table.columns[column]?.isIgnored === true);
      input.title = [...own.map((issue) => issue.text), ...(original === null ? [] : [`The file has “${original}”. Escape takes that back.`])].join("\n");
    });
  });
}

/** @param {Pick<Reading, "table" | "issues" | "hasPatients">} reading */
export function showGrid({ table, issues, hasPatients }) {
  byId("table-box").hidden = table === null;
  byId("guess-roles").hidden = !state.work.options.column;
  if (table) {
    const pages = find("#page", HTMLSelectElement);
    build(table);
    fillRoles(grid, table);
    fillCells(table, issues);
    rebuild(pages, table.pages, () => table.pages.map((line) => new Option(`from ${line}`, String(line))));
    pages.value = String(table.lines[0]?.number);
    byId("page-field").hidden = table.pages.length < 2;
    byId("edits").hidden = hasPatients && !table.canCorrect;
    byId("grid-hint").textContent = byId("edits").hidden
      ? "Choose what each column holds. The rows are patients, and so are not shown."
      : table.canCorrect
      ? "Choose what each column holds. Type or paste in a cell to correct it. Arrow keys move, and Escape takes a correction back."
      : "In this file cells have run together, or rows share a line, so none can be corrected here. Change the file, and open it again.";
  } else {
    rebuild(grid, null, () => []);
  }
  grid.inert = false;
  if (cursor.wanted) {
    cellAt(cursor.wanted)?.focus();
  }
  cursor.wanted = null;
  showEdits(table);
}
