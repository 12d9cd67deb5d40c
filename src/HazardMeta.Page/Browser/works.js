// Opens files as a new work, and goes back to one that is kept.

import { find, warn } from "./dom.js";
import { snapshot } from "./history.js";
import { get, refusal, start, upload, warnOf } from "./server.js";
import { emptyWork, show, state } from "./state.js";
import { keep, keptFiles, keptWork, keptWorks } from "./storage.js";
import { isOfLaterRelease } from "./versions.js";

const mostFiles = 12;

/**
 * Gives a file to the server.
 * @param {{ name: string, content: Blob | Response }} file
 */
export async function take({ name, content }) {
  if (content instanceof Blob && content.size > start.mostBytes) {
    throw refusal(`${name} is larger than the limit of ${start.mostBytes / 1e6} MB.`);
  }
  const bytes = await content.arrayBuffer().catch(() => {
    throw refusal(`${name} cannot be read. If it is a folder, choose the files in it, or zip its registry records.`);
  });
  return { name, bytes, source: await upload(bytes) };
}

/** @param {Work} work */
const origin = (work) => JSON.stringify([work.source, work.name, snapshot(work)]);

/**
 * A kept work that is still just as this one starts is taken up again, so that copies do not pile up.
 * @param {{ name: string, content: Blob | Response }[]} files They are read as one table.
 * @param {Partial<Snapshot>} choices
 * @param {View} view
 * @returns {Promise<boolean>} Whether it was opened.
 */
export async function openFiles(files, choices = {}, view = "data") {
  try {
    if (files.length > mostFiles) {
      throw refusal(`The page takes ${mostFiles} files at most. Registry records can go in one zip.`);
    }
    const taken = await Promise.all(files.map(take));
    const [first, ...more] = taken
      .filter(({ source }, index) => taken.findIndex((other) => other.source === source) === index)
      .map(({ source, name }) => ({ source, name }));
    const fresh = { ...emptyWork(), ...first, more, ...choices, id: crypto.randomUUID(), view, savedAt: Date.now() };
    const held = new Map(taken.map(({ source, bytes }) => [source, bytes]));
    if (fresh.groups) {
      held.set(fresh.groups.source, await (await get(`files/${fresh.groups.source}`)).arrayBuffer());
    }
    const same = (await keptWorks()).find((work) => !work.isTouched && !isOfLaterRelease(work) && origin(work) === origin(fresh));
    warn("");
    const isKept = same !== undefined || (await keep(fresh)) !== null;
    const work = same ?? fresh;
    Object.assign(state, { work, isKept, files: held, reading: work.id === state.work.id ? state.reading : null });
    show(view);
    find(`[data-show=${view}]`, HTMLElement).focus();
    return true;
  } catch (error) {
    warnOf(error);
    return false;
  }
}

/**
 * @param {Offer} offer
 * @param {View} view
 */
export const openOffer = (offer, view) =>
  Promise.all([offer, ...offer.more].map(async ({ name, source }) => ({ name, content: await get(`files/${source}`) }))).then(
    (files) => openFiles(files, structuredClone({ options: offer.options, mapPrior: offer.mapPrior, groups: offer.groups }), view),
    warnOf,
  );

/**
 * Shows the first screen if the work has been forgotten.
 * @param {string} id
 * @param {Shown} view
 * @param {"push" | "none"} step
 */
export async function resume(id, view, step = "push") {
  const work = id === state.work.id ? state.work : (await keptWork(id))?.result;
  if (work && isOfLaterRelease(work)) {
    warn(`${work.name} was kept by a later release. Update HazardMeta to go on with it.`);
    show("start", step);
    return;
  }
  if (work && work !== state.work) {
    Object.assign(state, { files: await keptFiles(work), work, isKept: true, reading: null });
  }
  show(work?.id ? view : "start", step);
}
