// The conditions that choose rows, patients or events, made from menus of the data's own columns and values.

import { byId, find, grouped, link, make, rebuild, warn } from "./dom.js";
import { requestFor } from "./scope.js";
import { ask, warnOf } from "./server.js";
import { change, merge, state } from "./state.js";
import { offer } from "./ticks.js";

const columns = find("#filter-column", HTMLSelectElement);
const signs = find("#filter-sign", HTMLSelectElement);
const limit = find("#filter-limit", HTMLInputElement);
const panel = find("#filter", HTMLFormElement);

/** @type {Set<string>} */
let ticked = new Set();

const isBySize = () => !["=", "!="].includes(signs.value);

/**
 * @param {string} column
 * @returns {Promise<ColumnValues>}
 */
export const valuesOf = async (column) => (await ask("values", { ...requestFor("data"), column })).json();

/**
 * @param {string} label
 * @param {(conditions: string[]) => string[]} alter
 */
const setConditions = (label, alter) => change({ label }, (work) => merge(work, { where: alter(work.options.where ?? []) }));

/** @param {string} condition */
function inWords(condition) {
  const [, column, sign, values = ""] = /^(.*?)(!=|<=|>=|=|<|>)=?(.*)$/.exec(condition) ?? [];
  const words = [...signs.options].find((option) => option.value === sign)?.text;
  return words ? `${column} ${words} ${values.split(";").join(" or ")}` : condition;
}

function showSign() {
  byId("filter-size").hidden = !isBySize();
  byId("filter-values").hidden = isBySize();
}

function close() {
  panel.hidden = true;
  columns.value = "";
}

async function openColumn() {
  const column = columns.value;
  panel.hidden = true;
  const { values, areNumbers, areAll } = await valuesOf(column);
  if (column !== "" && column === columns.value) {
    ticked = offer(byId("filter-ticks"), values);
    [...signs.options].slice(2).forEach((option) => (option.hidden = option.disabled = !areNumbers));
    signs.value = areNumbers && (values.length > 12 || !areAll) ? ">=" : "=";
    limit.value = "";
    byId("filter-name").textContent = column;
    byId("filter-hint").textContent = areAll ? "" : "Not all values are listed. Those of fewer than five patients never are.";
    showSign();
    panel.hidden = false;
  }
}

export function showFilters() {
  const { work, reading } = state;
  const [conditions = [], choices = []] = [work.options.where, reading?.filterColumns];
  byId("filter-field").hidden = choices.length === 0;
  rebuild(columns, [work.id, choices], () => {
    panel.hidden = true;
    return [new Option("add a filter", ""), ...grouped(choices)];
  });
  rebuild(byId("conditions"), conditions, () =>
    conditions.map((condition) => {
      const words = inWords(condition);
      const remove = () => setConditions(`Remove the filter ${words}`, (all) => all.filter((other) => other !== condition));
      return make("li", {}, words, link("Remove", remove, `Remove the filter ${words}`));
    }),
  );
}

columns.onchange = () => openColumn().catch(warnOf);
signs.onchange = showSign;
byId("filter-cancel").onclick = () => (close(), columns.focus());
panel.onsubmit = (event) => {
  event.preventDefault();
  const values = isBySize() ? limit.value.trim() : [...ticked].join(";");
  if (values === "") {
    warn(isBySize() ? "Give the number to compare with." : "Tick at least one value.");
    return;
  }
  const condition = `${columns.value}${signs.value}${values}`;
  close();
  columns.focus();
  setConditions(`The filter ${inWords(condition)}`, (all) => [...new Set([...all, condition])]);
};
