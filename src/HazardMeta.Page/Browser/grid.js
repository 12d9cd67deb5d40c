// The table as it was read: a menu for each column's role, and cells that can be corrected.

import { all, byId, find, make, rebuild } from "./dom.js";
import { cellsOf, cursor, edit, showEdits, type } from "./edits.js";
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
    edit(rows.flatMap((cells, row) => cells.map((text, column) => ({ line: lineOf(row), column: place.column + column, text }))));
  }
}

/**
 * The arrows and Enter move between cells, and Escape takes a correction back.
 * @param {KeyboardEvent} event
 * @param {HTMLInputElement} input
 * @param {Place} place
 */
function navigate(event, input, place) {
  const row = input.closest("tr")?.rowIndex ?? 0;
  /** @type {Record<string, [number, number] | false>} */
  const steps = {
    ArrowUp: [-1, 0],
    ArrowDown: [1, 0],
    Enter: [1, 0],
    ArrowLeft: input.selectionStart === 0 && [0, -1],
    ArrowRight: input.selectionEnd === input.value.length && [0, 1],
  };
  const step = !event.shiftKey && !event.isComposing && steps[event.key];
  const next = step && grid.rows[row + step[0]]?.cells[place.column + 1 + step[1]]?.querySelector("input");
  if (next) {
    event.preventDefault();
    next.focus();
    next.select();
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

  // Tab takes the whole table as one stop.
  input.onfocus = () => {
    all("input[tabindex='0']", grid).concat(input).forEach((each) => (each.tabIndex = each === input ? 0 : -1));
    input.classList.add("current");
    all("input.current", grid).forEach((each) => each.classList.toggle("current", each === input));
    cursor.place = place;
    showEdits();
  };
  return make("td", {}, input);
}

/** @param {TableWindow} table */
function build(table) {
  const menus = table.columns.map((_, index) => make("td", {}, makeMenu(index)));
  cursor.place = null;
  const rows = table.lines.map(({ number, cells }) =>
    make("tr", {}, make("th", { scope: "row" }, String(number)), ...cells.map((_, column) => makeCell({ line: number, column }))),
  );
  rows[0]?.querySelector("input")?.setAttribute("tabindex", "0");
  return [make("thead", {}, make("tr", {}, make("th", { scope: "col" }, "Role"), ...menus)), make("tbody", {}, ...rows)];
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
      if (grid.inert || input !== document.activeElement || input.dataset.original === undefined) {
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

/** @param {Pick<Reading, "table" | "issues">} reading */
export function showGrid({ table, issues }) {
  byId("table-box").hidden = table === null;
  byId("guess-roles").hidden = !state.work.options.column;
  if (table) {
    const pages = find("#page", HTMLSelectElement);
    rebuild(grid, [state.work.id, table.sheet, table.columns.length, table.lines.map((line) => line.number)], () => build(table));
    fillRoles(grid, table);
    fillCells(table, issues);
    rebuild(pages, table.pages, () => table.pages.map((line) => new Option(`from ${line}`, String(line))));
    pages.value = String(table.lines[0]?.number);
    byId("page-field").hidden = table.pages.length < 2;
    byId("grid-hint").textContent = table.canCorrect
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
