// Every table can be brought into shape on the page.

import assert from "node:assert/strict";
import { test } from "node:test";
import { answer, inspect, open, paste, pasteInto, press, read, skip, stored } from "./harness.js";

/** @typedef {import("playwright-core").Page} Page */

/** @param {Page} page */
const roles = (page) => page.locator("#grid select").evaluateAll((menus) => menus.map((menu) => /** @type {HTMLSelectElement} */ (menu).value).join(" "));

test("a table is typed from nothing, pasted cells fill as many, and each step can be undone", { skip }, async (t) => {
  const { page } = await open(t);
  await press(page, "Type a table instead");
  await read(page, "no rows of data");
  await inspect(page, "blank");
  await pasteInto(page, "Line 2, trial", "A\tdrug\t1\t6\nA\tplacebo\t1\t2\nB\tdrug\t99\t3\nB\tplacebo\t99\t1\nC\tdrug\t400\t12\r\n");
  await read(page, "problem");
  await pasteInto(page, "Line 2, n", "200\n190");
  await page.getByRole("button", { name: "Go to “Delete row”" }).first().click();
  await page.locator("button:focus", { hasText: /^Delete row$/ }).press("Enter");
  await read(page, "588 patients, 12 events");

  await page.getByLabel("Line 2, z").click();
  await press(page, "Delete column");
  await page.getByLabel("Role of z").waitFor({ state: "detached" });
  await press(page, "Undo");
  await page.getByLabel("Role of z").waitFor();
  await press(page, "Redo");
  await page.getByLabel("Role of z").waitFor({ state: "detached" });
  await page.getByLabel("Line 2, y").click();
  await press(page, "Add column");
  await page.getByLabel("Line 1, column 5").fill("year");
  await page.getByLabel("Role of year").waitFor();
  await inspect(page, "typed");
  await page.reload();
  await press(page, "See the result");
  assert.match(await answer(page), /^Across 2 trials with 12 events/);
});

test("two cells side by side fill two, and patients that are pasted into a table are not kept", { skip }, async (t) => {
  const { page } = await open(t);
  await paste(page, "trial,arm,n,y", "A,drug,1,1", "A,placebo,190,2");
  await pasteInto(page, "Line 2, n", "200\t190");
  await read(page, "390 patients, 192 events");
  await pasteInto(page, "Line 1, trial", "patient\tarm\tdays\tevent\nP-77\tdrug\t9\t1\nP-78\tplacebo\t20\t0");
  await page.getByRole("alert").getByText("Those rows are patients").waitFor();
  await read(page, "390 patients");
  assert.doesNotMatch(await stored(page), /P-77/);
});

test("under a title, any row can be made the header and its columns given roles", { skip }, async (t) => {
  const { page } = await open(t);
  await paste(page, "Blutungen,,,", "Wer,Was,Alle,Kranke", "A,drug,100,5", "A,placebo,100,2");
  await page.getByLabel(/^Line 1, /).first().click();
  await press(page, "Make this row the header");
  await page.locator("#grid tr.header", { has: page.getByLabel(/^Line 1, /) }).waitFor();
  await page.getByLabel(/^Line 2, /).first().click();
  await press(page, "Make this row the header");
  for (const [header, role] of Object.entries({ Wer: "trial", Was: "arm", Alle: "n", Kranke: "y" })) {
    await page.getByLabel(`Role of ${header}`).selectOption(role);
    await read(page);
  }
  await read(page, "200 patients, 7 events");
});

test("arms that are named in the headers are offered as the control", { skip }, async (t) => {
  const { page } = await open(t);
  await paste(page, "study,Aspirin events,Aspirin n,Heparin events,Heparin n", "A,9,100,2,100", "B,5,80,1,90");
  assert.doesNotMatch(await page.locator("#issues").innerText(), /--/);
  await page.getByRole("button", { name: "Go to “Control”" }).click();
  await page.locator("select:focus").selectOption("Heparin");
  await press(page, "See the result");
  await answer(page, "14/180");
});

test("arrowing through a role's menu leaves the other columns theirs", { skip }, async (t) => {
  const { page } = await open(t, "--example", "oncology");
  await read(page);
  const before = (await roles(page)).split(" ");
  await page.getByLabel("Role of indication").focus();
  for (let step = 0; step < 23; step++) {
    await page.keyboard.press("ArrowDown");
    await read(page);
  }
  await page.keyboard.press("Home");
  await read(page, "Read without problems");
  assert.deepEqual((await roles(page)).split(" "), before);
});

test("an outcome's column can be left unused, and a misspelt arm is marked on its own cell", { skip }, async (t) => {
  const { page } = await open(t);
  await paste(page, "trial,arm,n,stroke events,bleed events,rash events", "A,drug,100,5,3,1", "A,placebo,100,2,1,0", "B,drug,90,4,2,2", "B,plaecbo,90,1,1,1");
  assert.deepEqual(await page.locator("#grid [aria-invalid=true]").evaluateAll((cells) => cells.map((cell) => cell.ariaLabel)), ["Line 5, arm"]);
  await page.getByLabel("Line 5, arm").fill("placebo");
  await read(page, "Screen all 3 outcomes");
  await page.getByLabel("Role of rash events").selectOption("");
  await read(page, "Screen all 2 outcomes");
  await inspect(page, "ignored");
  await page.getByLabel("Role of column 6").selectOption("outcome-events");
  await read(page, "Screen all 3 outcomes");
});
