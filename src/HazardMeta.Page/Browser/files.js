// The files beside the first, a saved MAP prior, and which of them the browser keeps.

import { byId, find, link, make, rebuild, warn } from "./dom.js";
import { problemsOf } from "./server.js";
import { announce, change, state } from "./state.js";
import { keepFile } from "./storage.js";
import { take } from "./works.js";

const adder = find("#add-file", HTMLInputElement);
const prior = find("[data-option=map-prior]", HTMLInputElement);
const mostPriorBytes = 1e6;
let settled = "";

/**
 * A file is kept only once it is known to hold no patients.
 * @param {Reading} reading
 */
export function keepFiles({ mayBeKept, hasPatients }) {
  const { work, files } = state;
  const key = JSON.stringify([work.id, mayBeKept, hasPatients, [...files.keys()]]);
  for (const { source } of key === settled ? [] : [work, ...(work.more ?? [])]) {
    const bytes = files.get(source);
    if (mayBeKept.includes(source)) {
      if (bytes) {
        keepFile(work.id, source, bytes);
      }
    } else if (hasPatients) {
      keepFile(work.id, source, null);
    }
  }
  settled = key;
}

export function showFiles() {
  const { name, more = [], mapPrior } = state.work;
  byId("file-name").textContent = state.view === "start" ? "" : [name, ...more.map((file) => file.name)].join(", ");
  const remove = (/** @type {Attachment} */ file) => change((work) => (work.more = work.more?.filter((other) => other.source !== file.source)));
  rebuild(byId("more-files"), more, () => more.map((file) => make("li", {}, file.name, link("Remove", () => remove(file), `Remove ${file.name}`))));
  rebuild(byId("saved-prior"), [mapPrior?.name], () =>
    mapPrior ? [new Text(mapPrior.name), link("Remove", () => change((work) => (work.mapPrior = null)), "Remove the saved MAP prior")] : [],
  );
}

/** @param {File} file */
async function add(file) {
  const { source, name, bytes } = await take({ name: file.name, content: file });
  const { work } = state;
  state.files.set(source, bytes);
  if (work.source === source || work.more?.some((other) => other.source === source)) {
    announce();
  } else {
    change((own) => (own.more = [...(own.more ?? []).filter((other) => other.name !== name), { source, name }]));
  }
}

adder.onchange = async () => {
  await Promise.all([...(adder.files ?? [])].map(add)).catch((error) => warn(problemsOf(error).join(" ")));
  adder.value = "";
};

// Only a prior is kept: a table that was picked by mistake may hold patients.
prior.onchange = async () => {
  const [file] = prior.files ?? [];
  const text = file && file.size < mostPriorBytes ? await file.text() : "";
  if (file && text.includes('"HazardMeta MAP prior"')) {
    warn("");
    change((work) => (work.mapPrior = { name: file.name, text }));
  } else if (file) {
    warn(`${file.name} is no MAP prior. Choose one from “Save the history's prior”, or from hazmeta map --save.`);
  }
  prior.value = "";
};
