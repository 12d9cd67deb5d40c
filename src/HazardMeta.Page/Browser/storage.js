// Keeps work in the browser, so that it outlives a reload and the server.

import { warn } from "./dom.js";

const day = 24 * 60 * 60 * 1000;

/** @type {Promise<IDBDatabase>} */
const database = new Promise((resolve, reject) => {
  const opening = indexedDB.open("hazmeta", 1);
  opening.onupgradeneeded = () => ["works", "files"].forEach((name) => opening.result.createObjectStore(name));
  opening.onsuccess = () => resolve(opening.result);
  opening.onerror = () => reject(opening.error);
});

/**
 * @template T
 * @param {"works" | "files"} name
 * @param {(store: IDBObjectStore) => IDBRequest<T>} act
 * @returns {Promise<T | undefined>}
 */
async function use(name, act) {
  try {
    const transaction = (await database).transaction(name, "readwrite");
    const request = act(transaction.objectStore(name));
    transaction.commit();
    return await new Promise((resolve, reject) => {
      transaction.oncomplete = () => resolve(request.result);
      transaction.onabort = () => reject(transaction.error);
    });
  } catch {
    warn("This browser does not let the page keep your work, so a reload would lose it. Download the folder before you leave.");
    return undefined;
  }
}

/** @param {Work} work */
export const keep = (work) => use("works", (store) => store.put({ ...work, savedAt: Date.now() }, work.id));

/**
 * @param {Work} work
 * @param {ArrayBuffer} bytes
 */
export const keepFile = (work, bytes) => use("files", (store) => store.put(bytes, work.id));

/**
 * @param {Work} work
 * @returns {Promise<ArrayBuffer | undefined>}
 */
export const keptFile = (work) => use("files", (store) => store.get(work.id));

/** @param {Work} work */
export async function forget(work) {
  await use("works", (store) => store.delete(work.id));
  await use("files", (store) => store.delete(work.id));
}

/** The latest first. A file that was only looked at is forgotten after a day. */
export async function keptWorks() {
  /** @type {Work[]} */
  const works = (await use("works", (store) => store.getAll())) ?? [];
  const stale = works.filter((work) => !work.isTouched && Date.now() - work.savedAt > day);
  await Promise.all(stale.map(forget));
  return works.filter((work) => !stale.includes(work)).sort((a, b) => b.savedAt - a.savedAt);
}
