// The table as it was read: a menu for each column's role, and cells that can be corrected.

import { all, byId, count, find, make, rebuild } from "./dom.js";
import { change, pairs, setPairs, state } from "./state.js";

const grid = find("#grid", HTMLTableElement);
const ofOutcome = "outcome-events";

/** @param {Place} place */
export const cellAt = ({ line, column }) => all(`input[data-line="${line}"][data-column="${column}"]`, grid)[0];

/**
 * @param {number} index
 * @param {string} role Empty to ignore the column.
 */
function assign(index, role) {
  const column = state.reading?.table?.columns[index];
  if (column) {
    // Under another layout, a role that was refused would keep the old layout in force.
    const stays = (/** @type {string} */ other) => role === "" || other.includes(".") === role.includes(".");
    const roles = new Map([...pairs("column")].filter(([other, header]) => header !== column.header && (header !== "none" || stays(other))));
    setPairs("column", role !== "" ? roles.set(role, column.header) : column.role !== "" ? roles.set(column.role, "none") : roles);
  }
}

/**
 * @param {HTMLInputElement} input
 * @param {Place} place
 */
function correct(input, place) {
  const sheet = state.reading?.table?.sheet ?? null;
  change((work) => {
    work.corrections = [
      ...work.corrections.filter((other) => other.sheet !== sheet || other.line !== place.line || other.column !== place.column),
      ...(input.value === input.dataset.original ? [] : [{ sheet, ...place, text: input.value }]),
    ];
  });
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
    correct(input, place);
  }
}

/** @param {Place} place */
function makeCell(place) {
  const input = make("input", { tabIndex: -1, spellcheck: false, autocomplete: "off" });
  Object.assign(input.dataset, place);
  input.oninput = () => correct(input, place);
  input.onkeydown = (event) => navigate(event, input, place);

  // Tab takes the whole table as one stop.
  input.onfocus = () => all("input[tabindex='0']", grid).concat(input).forEach((each) => (each.tabIndex = each === input ? 0 : -1));
  return make("td", {}, input);
}

/** @param {TableWindow} table */
function build(table) {
  const menus = table.columns.map((_, index) => {
    const menu = make("select", { onchange: () => assign(index, menu.value) });
    return make("td", {}, menu);
  });
  const rows = table.lines.map(({ number, cells }) =>
    make("tr", {}, make("th", { scope: "row" }, String(number)), ...cells.map((_, column) => makeCell({ line: number, column }))),
  );
  rows[0]?.querySelector("input")?.setAttribute("tabindex", "0");
  return [make("thead", {}, make("tr", {}, make("th", { scope: "col" }, "Role"), ...menus)), make("tbody", {}, ...rows)];
}

/** @param {TableWindow} table */
function fillRoles(table) {
  grid.querySelectorAll("select").forEach((menu, index) => {
    const column = table.columns[index];
    rebuild(menu, table.roles, () => [
      new Option("Not used", ""),
      ...[...new Set(table.roles.map((role) => role.group))].map((label) =>
        make("optgroup", { label }, ...table.roles.filter((role) => role.group === label).map((role) => make("option", { value: role.value, disabled: role.value === ofOutcome }, role.label))),
      ),
    ]);
    menu.value = column?.role ?? "";
    menu.className = column?.role ? "used" : "";
    menu.disabled = !column?.canBeNamed;
    menu.ariaLabel = `Role of ${column?.header || `column ${index + 1}`}`;
    menu.title = menu.disabled ? "Give this column a header of its own first." : (menu.selectedOptions[0]?.text ?? "");
  });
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
      if (input !== document.activeElement || input.dataset.original === undefined) {
        input.value = text;
      }
      input.dataset.original = original ?? text;
      input.size = line.number < table.headerLine ? 4 : Math.max(4, text.length);
      input.readOnly = !table.canCorrect;
      input.ariaLabel = `Line ${line.number}, ${table.columns[column]?.header || `column ${column + 1}`}`;
      input.ariaInvalid = String(own.some((issue) => issue.isProblem));
      input.classList.toggle("doubted", own.length > 0);
      input.classList.toggle("corrected", original !== null);
      input.title = [...own.map((issue) => issue.text), ...(original === null ? [] : [`The file has “${original}”. Escape takes that back.`])].join("\n");
    });
  });
}

/** @param {Reading} reading */
export function showGrid({ table, issues }) {
  const corrections = state.work.corrections.length;
  byId("table-box").hidden = table === null;
  byId("undo-all").hidden = corrections === 0;
  byId("undo-all").textContent = `Take back ${count(corrections, "correction")}`;
  byId("guess-roles").hidden = !state.work.options.column;
  if (table) {
    const pages = find("#page", HTMLSelectElement);
    rebuild(grid, [state.work.id, table.sheet, table.columns.length, table.lines.map((line) => line.number)], () => build(table));
    fillRoles(table);
    fillCells(table, issues);
    rebuild(pages, table.pages, () => table.pages.map((line) => new Option(`from ${line}`, String(line))));
    pages.value = String(table.lines[0]?.number);
    byId("page-field").hidden = table.pages.length < 2;
    byId("grid-hint").textContent = table.canCorrect
      ? "Choose what each column holds, and type in a cell to correct it. Arrow keys move, and Escape takes a correction back."
      : "In this file cells have run together, or rows share a line, so none can be corrected here. Change the file, and open it again.";
  }
}

byId("guess-roles").onclick = () => setPairs("column", new Map());
byId("undo-all").onclick = () => {
  if (confirm(`Take back ${count(state.work.corrections.length, "correction")}?`)) {
    change((work) => (work.corrections = []));
  }
};
