// Grouped terms, for ADSL with ADAE: from a file such as FDA's list, and from a menu of the data's own terms.

import { byId, count, find, link, make, rebuild, warn } from "./dom.js";
import { valuesOf } from "./filters.js";
import { requestFor } from "./scope.js";
import { ask, warnOf } from "./server.js";
import { change, state } from "./state.js";
import { offer } from "./ticks.js";
import { take } from "./works.js";

const panel = find("#group", HTMLFormElement);
const name = find("#group-name", HTMLInputElement);
const chooser = find("#group-file", HTMLInputElement);

/** @type {Set<string>} */
let ticked = new Set();

async function open() {
  const list = make("div");
  byId("group-ticks").replaceChildren(list);
  ticked = new Set();
  name.value = "";
  panel.hidden = false;
  name.focus();
  const { values } = await valuesOf(state.reading?.termColumn ?? "");

  // The panel may have been opened again meanwhile.
  if (list.isConnected) {
    ticked = offer(list, values);
  }
}

function close() {
  panel.hidden = true;
  byId("group-terms").focus();
}

/**
 * Only the groups and their terms are taken from the file, so nothing else in it can be kept.
 * @param {File} file
 */
async function takeGroups(file) {
  const { source } = await take({ name: file.name, content: file });
  const table = await ask("groups", { ...requestFor("data"), groups: { source, name: file.name }, ownGroups: [] });
  const own = await take({ name: file.name, content: table });
  state.files.set(own.source, own.bytes);
  close();
  change({ label: `The groups of ${file.name}` }, (work) => (work.groups = { source: own.source, name: file.name }));
}

/**
 * @param {string} text
 * @param {string} what
 * @param {(work: Work) => unknown} remove
 */
const item = (text, what, remove) => make("li", {}, text, link("Remove", () => change({ label: `Remove ${what}` }, remove), `Remove ${what}`));

export function showGroups() {
  const { id, groups, ownGroups } = state.work;
  rebuild(byId("groups"), [id, groups, ownGroups], () => {
    panel.hidden = true;
    return [
      ...(groups ? [item(`The groups of ${groups.name}`, `the groups of ${groups.name}`, (work) => (work.groups = null))] : []),
      ...ownGroups.map((group) => {
        const remove = (/** @type {Work} */ work) => (work.ownGroups = work.ownGroups.filter((other) => other.name !== group.name));
        return Object.assign(item(`${group.name}: ${count(group.terms.length, "term")}`, `the group ${group.name}`, remove), { title: group.terms.join("; ") });
      }),
    ];
  });
}

byId("group-terms").onclick = () => open().catch(warnOf);
byId("group-cancel").onclick = close;
chooser.onchange = async () => {
  await Promise.all([...(chooser.files ?? [])].map(takeGroups)).catch(warnOf);
  chooser.value = "";
};
panel.onsubmit = (event) => {
  event.preventDefault();
  const group = { name: name.value.trim(), terms: [...ticked] };
  if (group.name === "" || group.terms.length === 0) {
    warn("Give the group a name, and tick its terms.");
  } else if (state.work.ownGroups.some((other) => other.name.toLowerCase() === group.name.toLowerCase())) {
    warn(`There is a group ${group.name} already. Remove it, or choose another name.`);
  } else {
    close();
    change({ label: `The group ${group.name}` }, (work) => (work.ownGroups = [...work.ownGroups, group]));
  }
};
