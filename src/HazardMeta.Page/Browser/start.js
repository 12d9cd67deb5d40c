// The first screen, with all that the browser keeps.

import { byId, count, find, link, make } from "./dom.js";
import { forgetDrafts } from "./drafts.js";
import { post, start } from "./server.js";
import { close, show, state } from "./state.js";
import { forget, keptWorks, onElsewhere } from "./storage.js";
import { openFiles, openOffer, resume } from "./works.js";

const pasted = find("#pasted", HTMLTextAreaElement);
const blankRows = 4;

/** @param {Work} work */
function describe(work) {
  const places = new Set(work.corrections.map(({ kind = "cell", line, column }, index) => (kind === "cell" ? `${line} ${column}` : index)));
  return `${count(places.size, "correction")}, ${count(work.pins.length, "pin")}`;
}

/** @param {Work} work */
async function askToForget(work) {
  if (confirm(`Forget ${work.name}, with its settings, ${describe(work)}? This removes it from this page and from every tab, and cannot be undone.`)) {
    if (work.id === state.work.id) {
      close();
    }
    const moments = [work, ...[...work.past, ...work.future].map((step) => step.snapshot)].flatMap((moment) => [moment, ...moment.pins]);
    const sources = new Set([work, ...moments.flatMap((moment) => moment.more)].map((file) => file.source));

    // The server may have the only copy of a file that another work still needs.
    await forget(work.id);
    (await keptWorks()).flatMap((other) => [other, ...other.more]).forEach((file) => sources.delete(file.source));
    forgetDrafts(work.id);
    await post("forget", { work: work.id, sources: [...sources] });
    await listKept();
  }
}

export async function listKept() {
  const works = await keptWorks();
  byId("kept-box").hidden = works.length === 0;
  byId("kept").replaceChildren(
    ...works.map((work) =>
      make(
        "li",
        {},
        make("button", { onclick: () => resume(work.id, work.view) }, `Continue with ${work.name}`),
        `${describe(work)}; ${new Date(work.savedAt).toLocaleString()}`,
        link("Forget", () => askToForget(work), `Forget ${work.name}`),
      ),
    ),
  );
}

/** @param {FileList | null | undefined} files */
const openAll = async (files) => files?.length && openFiles([...files].map((file) => ({ name: file.name, content: file })));

async function readPasted() {
  if (pasted.value.trim() === "") {
    pasted.focus();
  } else if (await openFiles([{ name: "pasted.txt", content: new Blob([pasted.value]) }])) {
    pasted.value = "";
  }
}

function typeTable() {
  const corrections = Array.from({ length: blankRows }, () => ({ sheet: null, line: 2, column: 0, text: "", kind: "add-row" }));
  return openFiles([{ name: "typed.csv", content: new Blob(["trial,arm,n,y,z,m,follow-up (weeks)\n"]) }], { corrections });
}

function listen() {
  const chooser = find("#file", HTMLInputElement);
  chooser.onchange = () => openAll(chooser.files).then(() => (chooser.value = ""));

  byId("read-pasted").onclick = readPasted;
  byId("type-table").onclick = typeTable;
  byId("stop").onclick = () => post("stop");
  byId("leave").onclick = () => {
    show("start");
    chooser.focus();
  };
  document.ondragleave = () => document.body.classList.remove("dragging");
  document.ondragover = document.ondrop = (event) => {
    if (event.dataTransfer?.types.includes("Files")) {
      event.preventDefault();
      document.body.classList.toggle("dragging", event.type === "dragover");
      if (event.type === "drop") {
        openAll(event.dataTransfer.files);
      }
    }
  };
  onElsewhere(() => state.view === "start" && listKept());
  window.onpopstate = () => resume(history.state?.id ?? "", history.state?.view ?? "start", "none");
}

/**
 * @param {Offer} example
 * @returns {View}
 */
const viewFor = ({ name }) => (name.includes("network") ? "network" : name.includes("adsl") ? "safety" : "fit");

/** Goes on with this tab's work, or opens the file from the command line. If the browser keeps changes to that file, it asks. */
export async function begin() {
  const { given, examples, version } = start;
  listen();
  byId("version").textContent = `HazardMeta ${version}`;
  byId("examples").append(
    ...examples.map((offer) =>
      make("li", {}, make("button", { onclick: () => openOffer(offer, viewFor(offer)) }, offer.name), offer.description),
    ),
  );
  byId("given-box").hidden = given === null;
  byId("given").textContent = `Open ${given?.name} afresh`;
  byId("given").onclick = () => given && openOffer(given, "data");

  if (history.state) {
    await resume(history.state.id, history.state.view, "none");
  } else if (given && !(await keptWorks()).some((work) => work.isTouched && work.source === given.source)) {
    history.replaceState({ id: "", view: "start" }, "");
    if (!(await openOffer(given, "data"))) {
      show("start", "replace");
    }
  } else {
    show("start", "replace");
  }
}
