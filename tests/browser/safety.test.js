// ADSL with ADAE: filters, groups, subgroups and the tables of safety.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { answer, choose, commandOf, download, inspect, inWords, menu, open, press, read, reproduce, skip, stored, tool } from "./harness.js";

const examples = join(import.meta.dirname, "../../examples");

/** @param {string[]} options */
const fit = (...options) => execFileSync(tool, ["fit", "--example", "programme", "--format", "json", ...options], { encoding: "utf8", stdio: "pipe" });

test("filters and subgroups come from menus of the data's own columns and values", { skip }, async (t) => {
  const { page } = await open(t, "--example", "programme");
  await menu(page, "Outcome").selectOption("Fall");
  await press(page, "Result");
  assert.doesNotMatch(await menu(page, "Only where").innerText(), /USUBJID/);
  await menu(page, "Only where").selectOption("AGE");
  await page.getByLabel("Limit").fill("65");
  await press(page, "Add the filter");
  await menu(page, "Only where").selectOption("AETOXGR");
  await page.getByRole("checkbox", { name: "1", exact: true }).check();
  await menu(page, "Comparison").selectOption("is not");
  await inspect(page, "filter");
  await press(page, "Add the filter");
  assert.ok((await answer(page, "AETOXGR!=1")).includes(inWords(fit("--outcome", "Fall", "--where", "AGE>=65", "--where", "AETOXGR!=1"))));

  await press(page, "Remove the filter AGE is at least 65");
  await page.getByText("Absolute effects and more").click();
  await menu(page, "Subgroups").selectOption("AGEGR1");
  await answer(page, "Subgroups of patients");
  assert.doesNotMatch(await commandOf(page), /AGE>=65/);
  await inspect(page, "subgroups");
});

test("groups come from a file and from a menu, and the safety tables are the command's", { skip }, async (t) => {
  const { page, folder } = await open(t);
  await press(page, "simulated-adsl.csv");
  await press(page, "Group terms");
  await choose(page.getByLabel("Or take a file of groups"), ["ours.csv", "group,term,note\nLiver,Jaundice,SECRET\n"]);
  await page.getByText("The groups of ours.csv").waitFor();
  await press(page, "Group terms");
  await page.getByLabel("Name of the group").fill("Unsteady");
  for (const name of ["Fall", "Dizziness"]) {
    await page.getByRole("checkbox", { name, exact: true }).check();
  }
  await inspect(page, "group");
  await press(page, "Add the group");
  await press(page, "Run");
  await answer(page, "Unsteady");
  await inspect(page, "safety");

  const zip = await download(page, "Folder");
  mkdirSync(join(folder, "data"));
  ["adsl", "adae"].forEach((name) => copyFileSync(join(examples, `${name}.csv`), join(folder, `data/simulated-${name}.csv`)));
  assert.equal(await reproduce(page, zip, folder), readFileSync(join(folder, "result.json"), "utf8"));
  assert.equal(readdirSync(join(folder, "data")).length, 3);
  assert.match(await stored(page), /Liver,Jaundice/);
  assert.doesNotMatch(readFileSync(join(folder, "data/groups.csv"), "utf8") + (await stored(page)), /SECRET|USUBJID/);
});

test("groups that are given on the command line are outcomes", { skip }, async (t) => {
  const { page } = await open(t, "--example", "programme", "--groups", join(examples, "groups.csv"));
  await page.getByText("The groups of groups.csv").waitFor();
  await read(page);
  assert.match(String(await menu(page, "Outcome").textContent()), /\((narrow|group)\)/);
});

test("a table that is made of patients keeps the chosen treatment", { skip }, async (t) => {
  const { page } = await open(t);
  const arms = ["placebo", "drug 10 mg", "drug 50 mg"];
  const rows = Array.from({ length: 90 }, (_, index) => `A,P${index},${arms[index % 3]},${30 + index},${Number(index < 12 + 20 * (index % 3))}`);
  await choose(page.getByLabel("Or choose one"), ["own.csv", ["trial,patient,arm,days,event", ...rows].join("\n")]);
  await menu(page, "Treatment").selectOption("drug 10 mg");
  await read(page, "60 patients, 15 events");
  await press(page, "Make a table, of the counts alone");
  await read(page, "own-table.csv");
  await read(page, "60 patients, 15 events");
});
