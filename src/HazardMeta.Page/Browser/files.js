// The files beside the first, a saved MAP prior, and which of them the browser keeps.

import { byId, find, link, make, rebuild, warn } from "./dom.js";
import { allCorrections } from "./history.js";
import { warnOf } from "./server.js";
import { announce, change, state, store } from "./state.js";
import { keepFile } from "./storage.js";
import { take } from "./works.js";

const adder = find("#add-file", HTMLInputElement);
const prior = find("[data-option=map-prior]", HTMLInputElement);
const mostPriorBytes = 1e6;
let settled = "";

/**
 * A file is kept only once it is known to hold no patients, and so is a draft.
 * @param {Reading} reading
 */
export function keepFiles({ mayBeKept, hasPatients, cleared }) {
  const { work, files } = state;
  const key = JSON.stringify([work.id, mayBeKept, hasPatients, [...files.keys()]]);
  for (const { source } of key === settled ? [] : [work, ...work.more, ...(work.groups ? [work.groups] : [])]) {
    const bytes = files.get(source);
    if (mayBeKept.includes(source) || source === work.groups?.source) {
      if (bytes) {
        keepFile(work.id, source, bytes);
      }
    } else if (hasPatients) {
      keepFile(work.id, source, null);
    }
  }
  settled = key;
  if (work.corrections.some(({ text, draft = "" }) => text === null && draft in cleared)) {
    store((own) => allCorrections(own).forEach((correction) => (correction.text ??= cleared[correction.draft ?? ""] ?? null)));
  }
}

export function showFiles() {
  const { name, more, mapPrior } = state.work;

  // The server tells two files of one name apart.
  const own = [name, ...more.map((file) => file.name)];
  const known = state.reading?.fileNames.length === own.length ? state.reading.fileNames : own;
  const names = own.map((each, index) => (own.indexOf(each) === index ? each : `${each} (as ${known[index]})`));
  byId("file-name").textContent = state.view === "start" ? "" : names.join(", ");
  rebuild(byId("more-files"), [more, names], () =>
    more.map(({ source }, index) => {
      const label = `Remove ${names[index + 1]}`;
      const remove = () => change({ label }, (work) => (work.more = work.more.filter((other) => other.source !== source)));
      return make("li", {}, names[index + 1] ?? "", link("Remove", remove, label));
    }),
  );
  const label = "Remove the saved MAP prior";
  rebuild(byId("saved-prior"), [mapPrior?.name], () =>
    mapPrior ? [new Text(mapPrior.name), link("Remove", () => change({ label }, (work) => (work.mapPrior = null)), label)] : [],
  );
}

/** @param {File} file */
async function add(file) {
  const { source, name, bytes } = await take({ name: file.name, content: file });
  const { work } = state;
  state.files.set(source, bytes);
  if ([work, ...work.more].some((other) => other.source === source)) {
    warn("");
    announce();
  } else {
    change({ label: `Add ${name}` }, (own) => (own.more = [...own.more, { source, name }]));
  }
}

adder.onchange = async () => {
  await Promise.all([...(adder.files ?? [])].map(add)).catch(warnOf);
  adder.value = "";
};

// Only a prior is kept: a table that was picked by mistake may hold patients.
prior.onchange = async () => {
  const [file] = prior.files ?? [];
  const text = file && file.size < mostPriorBytes ? await file.text() : "";
  if (file && text.includes('"HazardMeta MAP prior"')) {
    change({ label: "The saved MAP prior" }, (work) => (work.mapPrior = { name: file.name, text }));
  } else if (file) {
    warn(`${file.name} is no MAP prior. Choose one from “Save the history's prior”, or from hazmeta map --save.`);
  }
  prior.value = "";
};
