// Keeps work in the browser, so that it outlives a reload and the server. Several tabs may have one work open, so none ever
// writes its own copy: each change is applied to the stored one, within a transaction.

import { warn } from "./dom.js";
import { upToDate } from "./versions.js";

const channel = new BroadcastChannel("hazmeta");

/** @type {Promise<IDBDatabase>} */
const database = new Promise((resolve, reject) => {
  const opening = indexedDB.open("hazmeta", 1);
  opening.onupgradeneeded = () => ["works", "files"].forEach((name) => opening.result.createObjectStore(name));
  opening.onsuccess = () => resolve(opening.result);
  opening.onerror = () => reject(opening.error);
});

/**
 * @template T
 * @param {(works: IDBObjectStore, files: IDBObjectStore) => IDBRequest<T>} act
 * @returns {Promise<{ result: T } | null>} Null if the browser refuses.
 */
async function use(act) {
  try {
    const transaction = (await database).transaction(["works", "files"], "readwrite");
    const request = act(transaction.objectStore("works"), transaction.objectStore("files"));
    return await new Promise((resolve, reject) => {
      transaction.oncomplete = () => resolve(request);
      transaction.onabort = () => reject(transaction.error);
    });
  } catch {
    warn("This browser does not let the page keep your work, so a reload would lose it. Download the folder before you leave.", true);
    return null;
  }
}

/**
 * Acts on a work unless it has been forgotten.
 * @param {string} id
 * @param {(work: Work, works: IDBObjectStore, files: IDBObjectStore) => unknown} act
 */
const useWork = (id, act) =>
  use((works, files) => {
    const request = works.get(id);
    request.onsuccess = () => request.result && act(upToDate(request.result), works, files);
    return request;
  });

/**
 * @param {Work} work
 * @param {string} source
 */
const fileKey = (work, source) => (source === work.source ? work.id : `${work.id}/${source}`);

/** @param {string} id */
const filesOf = (id) => IDBKeyRange.bound(id, `${id}/~`);

const tell = () => channel.postMessage("changed");

/** @param {() => unknown} listener Called when another tab has changed what is kept. */
export const onElsewhere = (listener) => channel.addEventListener("message", listener);

/** @param {Work} work */
export const keep = (work) => use((works) => works.add(work, work.id)).finally(tell);

/**
 * @param {string} id
 * @param {(work: Work) => unknown} act
 */
export const update = (id, act) =>
  useWork(id, (work, works) => {
    act(work);
    works.put(work, id);
  }).finally(tell);

/**
 * @param {string} id
 * @param {string} source
 * @param {ArrayBuffer | null} bytes Null to remove the file.
 */
export const keepFile = (id, source, bytes) =>
  useWork(id, (work, _, files) => (bytes ? files.put(bytes, fileKey(work, source)) : files.delete(fileKey(work, source))));

/**
 * @param {Work} work
 * @returns {Promise<Map<string, ArrayBuffer>>} By their checksums.
 */
export async function keptFiles(work) {
  const keys = (await use((_, files) => files.getAllKeys(filesOf(work.id))))?.result ?? [];
  const contents = await Promise.all(keys.map((key) => use((_, files) => files.get(key))));
  return new Map(keys.map((key, index) => [String(key).split("/")[1] ?? work.source, contents[index]?.result]));
}

/**
 * @param {string} id
 * @returns {Promise<{ result: Work | undefined } | null>}
 */
export async function keptWork(id) {
  const found = await use((works) => works.get(id));
  return found && { result: found.result && upToDate(found.result) };
}

/** @param {string} id */
export const forget = (id) =>
  use((works, files) => {
    files.delete(filesOf(id));
    return works.delete(id);
  }).finally(tell);

/**
 * The latest first. A file whose work is gone could never be listed, and is removed.
 * @returns {Promise<Work[]>}
 */
export async function keptWorks() {
  const found = await use((works, files) => {
    /** @type {IDBRequest<Work[]>} */
    const all = works.getAll();
    const keys = files.getAllKeys();
    keys.onsuccess = () => keys.result.filter((key) => !all.result.some((work) => String(key).startsWith(work.id))).forEach((key) => files.delete(key));
    return all;
  });
  return found?.result.map(upToDate).sort((a, b) => b.savedAt - a.savedAt) ?? [];
}
