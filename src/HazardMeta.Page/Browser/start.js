// The first screen, and every way of opening data.

import { byId, count, find, link, make, warn } from "./dom.js";
import { get, problemsOf, Refusal, start, upload } from "./server.js";
import { announce, state } from "./state.js";
import { forget, keep, keepFile, keptFile, keptWorks } from "./storage.js";

/**
 * @param {Work} work
 * @param {ArrayBuffer} bytes
 */
function enter(work, bytes) {
  if (state.work.id !== "" && state.work.id !== work.id && !state.work.isTouched) {
    void forget(state.work);
  }
  Object.assign(state, { work, bytes, reading: work.id === state.work.id ? state.reading : null });
  sessionStorage.setItem("work", work.id);
  warn("");
  showWork(true);
  announce();
}

/**
 * @param {string} name
 * @param {Blob | Response} file
 * @param {Options} options
 * @param {View} view
 */
export async function openFile(name, file, options = {}, view = "data") {
  try {
    if (file instanceof Blob && file.size > start.mostBytes) {
      throw new Refusal([`${name} is larger than the limit of ${start.mostBytes / 1e6} MB.`]);
    }
    const bytes = await file.arrayBuffer().catch(() => {
      throw new Refusal([`${name} cannot be read. If it is a folder of records, zip it first.`]);
    });
    const source = await upload(bytes);
    const work = { id: crypto.randomUUID(), source, name, corrections: [], options, pins: [], view, isTouched: false, savedAt: 0 };
    await keepFile(work, bytes);
    await keep(work);
    enter(work, bytes);
    find(`[data-show=${view}]`, HTMLElement).focus();
  } catch (error) {
    warn(problemsOf(error).join(" "));
  }
}

/**
 * @param {Offer} offer
 * @param {View} view
 */
const openOffer = (offer, view) =>
  get(`files/${offer.source}`).then(
    (file) => openFile(offer.name, file, structuredClone(offer.options), view),
    (error) => warn(problemsOf(error).join(" ")),
  );

/** @param {Work} work */
const resume = async (work) => enter(work, (await keptFile(work)) ?? new ArrayBuffer(0));

async function listKept() {
  const works = (await keptWorks()).filter((work) => work.isTouched || work.id === state.work.id);
  byId("kept-box").hidden = works.length === 0;
  byId("kept").replaceChildren(
    ...works.map((work) =>
      make(
        "li",
        {},
        make("button", { onclick: () => resume(work) }, `Continue with ${work.name}`),
        `${count(work.corrections.length, "correction")}, ${count(work.pins.length, "pin")}; ${new Date(work.savedAt).toLocaleString()}`,
        link("Forget", () => forget(work).then(listKept), `Forget ${work.name}`),
      ),
    ),
  );
}

async function showStart() {
  await listKept();
  sessionStorage.setItem("work", "none");
  showWork(false);
}

/** @param {boolean} isOpen */
function showWork(isOpen) {
  byId("start").hidden = isOpen;
  byId("work").hidden = byId("leave").hidden = find("nav", HTMLElement).hidden = !isOpen;
  byId("file-name").textContent = isOpen ? state.work.name : "";
}

function listen() {
  const chooser = find("#file", HTMLInputElement);
  const pasted = find("#pasted", HTMLTextAreaElement);
  /** @param {FileList | null | undefined} files */
  const openOne = async (files) =>
    files && files.length > 1 ? warn("Drop one file at a time. Several records can go in one zip.") : files?.[0] && openFile(files[0].name, files[0]);
  chooser.onchange = () => openOne(chooser.files).then(() => (chooser.value = ""));
  pasted.value = sessionStorage.getItem("pasted") ?? "";
  pasted.oninput = () => sessionStorage.setItem("pasted", pasted.value);
  byId("read-pasted").onclick = () => (pasted.value.trim() === "" ? pasted.focus() : openFile("pasted.txt", new Blob([pasted.value])));
  byId("stop").onclick = () => fetch("stop", { method: "POST" }).catch(() => undefined);
  byId("leave").onclick = () => showStart().then(() => chooser.focus());
  document.ondragleave = () => document.body.classList.remove("dragging");
  document.ondragover = document.ondrop = (event) => {
    if (event.dataTransfer?.types.includes("Files")) {
      event.preventDefault();
      document.body.classList.toggle("dragging", event.type === "dragover");
      void (event.type === "drop" && openOne(event.dataTransfer.files));
    }
  };
}

/** Goes on with this tab's work, or opens the file from the command line. If the browser keeps changes to that file, it asks. */
export async function begin() {
  const { given, examples, version } = start;
  listen();
  byId("version").textContent = `HazardMeta ${version}`;
  byId("examples").append(
    ...examples.map((offer) =>
      make("li", {}, make("button", { onclick: () => openOffer(offer, offer.name.includes("network") ? "network" : "fit") }, offer.name), offer.description),
    ),
  );
  byId("given-box").hidden = given === null;
  byId("given").textContent = `Open ${given?.name} afresh`;
  byId("given").onclick = () => given && openOffer(given, "data");

  const works = await keptWorks();
  const last = sessionStorage.getItem("token") === location.pathname ? sessionStorage.getItem("work") : null;
  const own = works.find((work) => work.id === last);
  sessionStorage.setItem("token", location.pathname);
  if (own) {
    await resume(own);
  } else if (given && last === null && !works.some((work) => work.isTouched && work.source === given.source)) {
    await openOffer(given, "data");
  } else {
    await showStart();
  }
}
