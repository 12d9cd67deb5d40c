// A name, a rating and a file each stay with what they describe.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { answer, choose, commandOf, download, inspect, menu, open, paste, press, read, reproduce, skip, tool, type } from "./harness.js";

/** @typedef {import("playwright-core").Page} Page */

const rows = Object.entries({ infarction: 30, death: 14 }).flatMap(([outcome, events]) =>
  ["A", "B"].flatMap((trial, index) => [`${outcome},${trial},drug,500,${events + index}`, `${outcome},${trial},placebo,500,${12 + index}`]),
);

/**
 * @param {Page} page
 * @param {string} label
 * @param {string} text
 */
async function enter(page, label, text) {
  await type(page.getByLabel(label, { exact: true }), text);
  await page.keyboard.press("Enter");
}

test("a name and a rating stay with their outcome and their pin, and the title and the arms' names with the work", { skip }, async (t) => {
  const { page } = await open(t);
  await paste(page, "outcome,trial,arm,n,y", ...rows);
  await menu(page, "Outcome").selectOption("infarction");
  await press(page, "Result");
  await page.getByText("For the report").click();
  await enter(page, "Call the outcome", "heart attack");
  await menu(page, "Certainty").selectOption("low");
  await answer(page, "--certainty low");
  await press(page, "Pin");
  await page.getByPlaceholder("heart attack").waitFor();

  await menu(page, "Outcome").selectOption("death");
  assert.match(await answer(page, "--outcome death"), /hazard ratio for death/);
  assert.doesNotMatch(await commandOf(page), /--certainty|--outcome-name/);
  await press(page, "Pin");
  await page.getByPlaceholder("death").waitFor();

  // All this comes after the pins.
  await menu(page, "Certainty").selectOption("high");
  await enter(page, "Title", "Cardiac safety");
  await enter(page, "Call the treatment", "zentamab");
  await menu(page, "Certainty of pin 1").selectOption("moderate");
  await enter(page, "Reasons for pin 1", "imprecision");
  await press(page, "Restore pin 1");
  assert.match(await answer(page, "--outcome infarction"), /for heart attack with zentamab/);
  assert.match(await commandOf(page), /Cardiac safety.*--certainty moderate --reasons imprecision/);
  await inspect(page, "rated");
  const review = readFileSync(await download(page, "Review file"), "utf8");
  assert.match(review, /Cardiac safety.*name = "heart attack".*certainty = "moderate".*name = "death".*certainty = "high"/s);
  assert.match(review, /treatment-name = "zentamab"/);
});

test("an error of a download goes when it is mended", { skip }, async (t) => {
  const { page } = await open(t);
  await paste(page, "outcome,trial,arm,n,y", ...rows);
  await press(page, "Result");
  for (const [index, outcome] of ["infarction", "death"].entries()) {
    await menu(page, "Outcome").selectOption(outcome);
    await press(page, "Pin");
    await page.getByLabel(`Name of pin ${index + 1}`).fill("Same");
  }
  await press(page, "Review file");
  await page.getByText("Two pins are named").waitFor();
  await page.getByLabel("Name of pin 2").fill("Other");
  assert.doesNotMatch(await page.locator("#outcome").innerText(), /Two pins|failed/);
});

test("files of one name are all read, and each has its own place in a folder", { skip }, async (t) => {
  const { page, folder } = await open(t);
  /** @type {(trial: string, events: number) => [string, string]} */
  const file = (trial, events) => ["trials.csv", `trial,arm,n,y\n${trial},drug,500,${events}\n${trial},placebo,490,10\n`];
  await choose(page.getByLabel("Or choose one"), file("A", 20), file("B", 21));
  await read(page, "61 events");
  await press(page, "Result");
  await press(page, "Pin");
  await page.getByLabel("Name of pin 1").waitFor();
  await press(page, "Data");
  await choose(page.getByLabel("Add a file"), file("C", 40));
  await read(page, "111 events");
  await press(page, "Remove trials.csv (as trials-2.csv)");
  await read(page, "80 events");
  await press(page, "Result");
  await answer(page, "80 events");
  await press(page, "Pin");
  await page.getByLabel("Name of pin 2").waitFor();
  assert.equal(JSON.parse(await reproduce(page, await download(page, "Folder"), join(folder, "fit"))).data.events, 80);

  execFileSync("unzip", ["-q", await download(page, "Review's folder"), "-d", folder]);
  const { analyses } = JSON.parse(execFileSync(tool, ["review", join(folder, "review.toml"), "--format", "json"], { encoding: "utf8", stdio: "pipe" }));
  assert.deepEqual(analyses.map((/** @type {{ result: { data: { events: number } } }} */ each) => each.result.data.events), [61, 80]);
});
