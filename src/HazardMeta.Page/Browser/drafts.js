// What is typed or pasted into a table may be patients' rows. Until the server has read it as part of a table of arms it is a draft:
// the browser stores only its name, and its text stays in the memory of the tabs and of the server.

const channel = new BroadcastChannel("hazmeta-drafts");

/** @type {Map<string, string>} */
const texts = new Map();

/**
 * @param {string} work The id of the work.
 * @param {string[]} cells
 * @returns {{ text: null, draft: string }[]} What stands for each in a correction.
 */
export function asDrafts(work, cells) {
  const batch = `${work}/${crypto.randomUUID().slice(0, 8)}`;
  const named = cells.map((text, index) => /** @type {const} */ ([`${batch}/${index}`, text]));
  named.forEach(([name, text]) => texts.set(name, text));
  channel.postMessage(named);
  return named.map(([draft]) => ({ text: null, draft }));
}

/**
 * With its text, if this tab knows that. The server fills in any other.
 * @param {Correction} correction
 * @returns {Correction}
 */
export const withText = (correction) =>
  correction.text === null ? { ...correction, text: texts.get(correction.draft ?? "") ?? null } : correction;

/** @param {string} work */
export const forgetDrafts = (work) => [...texts.keys()].forEach((name) => name.startsWith(work) && texts.delete(name));

channel.onmessage = (/** @type {MessageEvent<[string, string][]>} */ { data }) => data.forEach(([name, text]) => texts.set(name, text));
