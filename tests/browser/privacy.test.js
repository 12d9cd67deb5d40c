// No patient's row is ever written to the browser's store, not even for a moment.

import assert from "node:assert/strict";
import { test } from "node:test";
import { answer, choose, inspect, open, pasteInto, press, read, serve, skip, stored } from "./harness.js";

/** @typedef {import("playwright-core").Page} Page */

const patients = Array.from({ length: 40 }, (_, index) => ["A", `SECRET-${index}`, index % 2 ? "drug" : "placebo", index % 4, 20 + index, Number(index < 13)]);

/**
 * Notes all that the page writes from now on.
 * @param {Page} page
 * @returns {Promise<() => Promise<string>>}
 */
async function watchWrites(page) {
  const writes = await page.evaluateHandle(() => {
    /** @type {string[]} */
    const all = [];
    for (const name of /** @type {const} */ (["put", "add"])) {
      const write = IDBObjectStore.prototype[name];
      IDBObjectStore.prototype[name] = function (value, key) {
        all.push(value instanceof ArrayBuffer ? new TextDecoder().decode(value) : JSON.stringify(value));
        return write.call(this, value, key);
      };
    }
    return all;
  });
  return async () => (await writes.jsonValue()).join("\n");
}

for (const header of ["study,patient,arm,N,days,event", "study,who,arm,N,when,y"]) {
  test(`a file of patients under ${header} is not kept`, { skip }, async (t) => {
    const { page } = await open(t);
    const written = await watchWrites(page);
    await choose(page.getByLabel("Or choose one"), ["own.csv", [header, ...patients].join("\n")]);
    await read(page);
    await stored(page);
    assert.match(await written(), /own\.csv/);
    assert.doesNotMatch(await written(), /SECRET/);
  });
}

test("patients that are pasted or typed into a table are not kept, and arms are once they read without problems", { skip }, async (t) => {
  const { page, server } = await open(t);
  const written = await watchWrites(page);
  await press(page, "Type a table instead");
  await read(page);
  await pasteInto(page, "Line 2, trial", patients.slice(0, 4).map((row) => row.slice(1).join("\t")).join("\n"));
  await read(page, "SECRET-3");
  await page.getByLabel("Line 2, m", { exact: true }).fill("SECRET-typed");
  await read(page);
  await pasteInto(page, "Line 2, trial", "Zeta\tdrug\t200\t6\t\t\nZeta\tplacebo\t190\t2\t\t\nEta\tdrug\t99\t3\t\t\nEta\tplacebo\t98\t1\t\t");
  await read(page, "Read without problems");
  assert.match(await stored(page), /Zeta/);
  assert.doesNotMatch(await written(), /SECRET/);

  // A draft outlives a reload in the server's memory. Once that is gone, its cell is a problem and not a silent blank.
  await page.getByLabel("Line 2, z", { exact: true }).fill("many");
  await read(page, "1 problem");
  await page.reload();
  await read(page, "1 problem");
  assert.equal(await page.getByLabel("Line 2, z", { exact: true }).inputValue(), "many");
  await server.stop();
  const next = await serve("--port", new URL(server.address).port);
  t.after(next.stop);
  await page.goto(next.address);
  await press(page, "Continue with typed.csv");
  await read(page, "was not kept");
  await inspect(page, "lost-draft");
  await press(page, "Result");
  await page.locator("#problems", { hasText: "was not kept" }).waitFor();
  await press(page, "Undo");
  assert.match(await answer(page), /^Across 2 trials with 12 events/);
});

test("patients under their own headers get menus of roles, and no rows", { skip }, async (t) => {
  const { page } = await open(t);
  await choose(page.getByLabel("Or choose one"), ["own.csv", ["Studie,Wer,Gruppe,Stadium,Tage,Ereignis", ...patients].join("\n")]);
  for (const [header, role] of Object.entries({ Tage: "time", Wer: "patient", Studie: "trial", Gruppe: "arm", Ereignis: "event" })) {
    await page.getByLabel(`Role of ${header}`).selectOption(role);
    await read(page);
  }
  await read(page, "40 patients, 13 events");
  assert.equal(await page.locator("#grid tbody tr").count(), 1);
  await inspect(page, "patient-roles");
  assert.doesNotMatch((await stored(page)) + (await page.content()), /SECRET/);
});
