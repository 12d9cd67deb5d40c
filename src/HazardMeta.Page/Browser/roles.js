// The menu above each column.

import { byId, grouped, make, rebuild } from "./dom.js";
import { edit } from "./edits.js";
import { change, joined, merge, pairs, setOption, state } from "./state.js";

const ofOutcome = "outcome-events";

/**
 * @param {number} index
 * @param {string} role Empty to ignore the column.
 * @param {{ column: Column, given: Map<string, string> }} before The column and all roles, as the menu found them.
 */
function assign(index, role, { column, given }) {
  // No option leaves out a column that counts an outcome, so that is a correction.
  const isIgnored = state.reading?.table?.columns[index]?.isIgnored;
  if (isIgnored || (role === "" && column.role === ofOutcome)) {
    edit(`The role of column ${index + 1}`, [{ line: 0, column: index, kind: isIgnored ? "use-column" : "ignore-column" }], { outcome: [], column: joined(given) });
    return;
  }

  // Under another layout, a role that was refused would keep the old layout in force.
  const stays = (/** @type {string} */ other) => role === "" || other.includes(".") === role.includes(".");
  const roles = new Map([...given].filter(([other, header]) => header !== column.header && (header !== "none" || stays(other))));
  const chosen = role === column.role ? given : role !== "" ? roles.set(role, column.header) : roles.set(column.role, "none");
  change({ label: `The role of ${column.header}` }, (work) => merge(work, { column: joined(chosen), ...(column.role === "outcome" ? { outcome: [] } : {}) }));
}

/**
 * The arrow keys choose every role that they pass. Each choice therefore replaces the last, and starts from the roles as they were
 * when the menu took the focus.
 * @param {number} index
 */
export function makeMenu(index) {
  const now = () => {
    const column = state.reading?.table?.columns[index];
    return column && { column, given: pairs("column") };
  };
  /** @type {ReturnType<typeof now>} */
  let before;
  const menu = make("select");
  menu.onchange = () => {
    const from = menu === document.activeElement ? (before ??= now()) : now();
    if (from) {
      assign(index, menu.value, from);
    }
  };
  menu.onblur = () => {
    before = undefined;
    if (byId("data").ariaBusy === "false") {
      menu.value = state.reading?.table?.columns[index]?.role ?? "";
    }
  };
  return menu;
}

/**
 * @param {HTMLTableElement} grid
 * @param {TableWindow} table
 */
export function fillRoles(grid, table) {
  grid.querySelectorAll("select").forEach((menu, index) => {
    const column = table.columns[index];
    const roles = table.roles.filter((role) => (column?.isIgnored ? role.value === ofOutcome : role.value !== ofOutcome || column?.role === ofOutcome));
    const isInUse = menu === document.activeElement && menu.length > 0;
    if (!isInUse || column?.isIgnored || menu.length === 2) {
      rebuild(menu, roles, () => [new Option("Not used", ""), ...grouped(roles)]);
      menu.value = column?.role ?? "";
    }
    menu.className = column?.role ? "used" : "";
    menu.disabled = !column?.canBeNamed;
    menu.ariaLabel = `Role of ${column?.header || `column ${index + 1}`}`;
    menu.title = menu.disabled ? "Give this column a header of its own first, or choose another row as the header." : (menu.selectedOptions[0]?.text ?? "");
  });
}

byId("guess-roles").onclick = () => setOption({ label: "Take the roles from the headers" }, "column", []);
