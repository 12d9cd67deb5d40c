// Talks to `hazmeta open`. Addresses are relative, so each carries the token with which the page's own starts.

import { warn } from "./dom.js";
import { state } from "./state.js";

const lostFile = 409;
const heartbeat = 2000;
const gone =
  "HazardMeta has stopped, so nothing here can be computed. Your work is kept in this browser: " +
  `start it again${location.port === "47615" ? "" : ` with hazmeta open --port ${location.port}`}, and continue on the page that it opens.`;

export class Refusal extends Error {
  /** @param {Issue[]} problems */
  constructor(problems) {
    super(problems.map(({ text }) => text).join(" "));
    this.problems = problems;
  }
}

/**
 * A refusal of the page's own.
 * @param {string} text
 * @param {string[]} controls The labels of those that it speaks of.
 */
export const refusal = (text, controls = []) => new Refusal([{ text, isProblem: true, places: [], controls, edits: [], hasLines: false }]);

/** @param {unknown} error */
const asRefusal = (error) => (error instanceof Refusal ? error : refusal("HazardMeta did not answer. Check that it is still running."));

/** @param {unknown} error */
export const problemsOf = (error) => asRefusal(error).problems;

/**
 * Shows why something failed.
 * @param {unknown} error
 */
export const warnOf = (error) => warn(asRefusal(error).message);

/** @param {Response} response */
async function accepted(response) {
  if (!response.ok) {
    throw response.status === 403 ? refusal(gone) : new Refusal(/** @type {Update} */ (await response.json()).problems ?? []);
  }
  return response;
}

/** @param {string} path */
export const get = async (path) => accepted(await fetch(path));

/** @type {Start} */
export const start = await (await get("start")).json();

/**
 * @param {ArrayBuffer} body
 * @returns {Promise<string>} The checksum by which requests name the file.
 */
export const upload = async (body) => (await accepted(await fetch("files", { method: "POST", body }))).text();

/**
 * @param {string} path
 * @param {object} message
 */
export const post = (path, message = {}) => fetch(path, { method: "POST", body: JSON.stringify(message) }).catch(() => undefined);

/**
 * A server that does not know the open work's files is given them.
 * @param {string} path
 * @param {Asked & { firstLine?: number, drawsAllPriors?: boolean, pins?: Figures[], pinned?: Asked[], column?: string }} request
 * @param {AbortSignal | null} signal
 */
export async function ask(path, request, signal = null) {
  const { files } = state;
  const send = () => fetch(path, { method: "POST", body: JSON.stringify(request), signal });
  let response = await send();
  if (response.status === lostFile) {
    await Promise.all([...files.values()].map(upload));
    response = await send();
  }
  if (response.status === lostFile) {
    const lacking = new Set([request, ...(request.pinned ?? [])].flatMap((each) => [each, ...each.more, ...(each.groups ? [each.groups] : [])]).filter((file) => !files.has(file.source)).map((file) => file.name));
    throw refusal(`This browser keeps only what was read without problems as a table of arms, and so not ${[...lacking].join(" or ")}. Choose it again with “Add a file”: your settings and pins are kept.`, ["Add a file"]);
  }
  return accepted(response);
}

/**
 * An analysis's updates, as they come.
 * @param {Response} response
 * @returns {AsyncGenerator<Update>}
 */
export async function* updates(response) {
  const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (let part = await reader?.read(); part?.value !== undefined; part = await reader?.read()) {
    const lines = (rest + part.value).split("\n");
    rest = lines.pop() ?? "";
    yield* lines.map((line) => /** @type {Update} */ (JSON.parse(line)));
  }
}

/** A new server has a new token, so one that is gone stays gone. */
export async function watch() {
  for (let misses = 0; misses < 2; ) {
    await new Promise((resolve) => setTimeout(resolve, misses === 0 ? heartbeat : heartbeat / 4));
    misses = await get("alive").then(() => 0, () => misses + 1);
  }
  warn(gone, true);
}
