// The analyses that take longer than a fit.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { answer, download, inspect, open, reproduce, skip } from "./harness.js";

test("a sensitivity analysis shows its progress, can be cancelled, and goes when the settings change", { skip }, async (t) => {
  const { page } = await open(t, "--example", "oncology", "--draws", "400000");
  await page.getByRole("button", { name: "Sensitivity" }).click();
  assert.deepEqual(await page.locator("nav button:visible").allInnerTexts(), ["Data", "Result", "Sensitivity", "Next trial"]);
  await inspect(page, "not-run");
  await page.getByRole("button", { name: "Run" }).click();
  await page.getByRole("progressbar").waitFor();
  await inspect(page, "running");
  await page.getByRole("button", { name: "Cancel" }).click();
  await page.getByText("Cancelled.").waitFor();
  await page.getByText("Absolute effects and more").click();
  await page.getByLabel("Draws", { exact: true }).fill("");
  await page.getByRole("button", { name: "Run" }).click();
  assert.match(await answer(page), /^The conclusion changes across the 12 analyses/);
  await inspect(page, "sensitivity");
  await page.getByLabel("Effects").selectOption("common");
  assert.equal(await page.locator("#result").innerText(), "");
});

test("a network's folder has the command's figures", { skip }, async (t) => {
  const { page, folder } = await open(t);
  await page.getByRole("button", { name: "simulated-network.csv" }).click();
  await page.getByRole("combobox", { name: "Reference" }).selectOption("Drug A");
  await page.getByRole("button", { name: "Run" }).click();
  assert.match(await answer(page), /6 treatments in 24 trials.*Against Drug A/);
  assert.ok((await page.locator("#result h2:text-is('League table') + .wide td").count()) > 10);
  await inspect(page, "network");
  assert.equal(await reproduce(page, await download(page, "Folder"), folder), readFileSync(join(folder, "result.json"), "utf8"));
});

test("a flagged outcome opens as its own fit", { skip }, async (t) => {
  const { page } = await open(t);
  const rows = Object.entries({ Nausea: 40, Rash: 9, Cough: 11, Fall: 10 }).flatMap(([outcome, events]) =>
    ["A", "B", "C"].flatMap((trial) => [`${outcome},${trial},drug,500,${events},60,52`, `${outcome},${trial},placebo,500,10,70,52`]),
  );
  await page.getByLabel("Or paste cells").fill(["outcome,trial,arm,n,y,z,weeks", ...rows].join("\n"));
  await page.getByRole("button", { name: "Read these cells" }).click();
  await page.getByRole("button", { name: "Screen all 4 outcomes" }).click();
  await page.getByRole("button", { name: "Run" }).click();
  assert.match(await answer(page), /^Of 4 outcomes, 1 is flagged/);
  await inspect(page, "screen");
  await page.getByLabel("Search").fill("cough");
  assert.equal(await page.locator(".searchable tbody tr:visible").count(), 1);
  await page.getByRole("button", { name: "Nausea", exact: true }).click();
  assert.match(await answer(page, "--outcome Nausea"), /^Across 3 trials with 150 events/);
  await page.getByText("The other priors", { exact: true }).click();
  await page.locator("#other-priors svg").first().waitFor();
  await answer(page);
  await page.locator("#other-priors svg").first().scrollIntoViewIfNeeded();
  await inspect(page, "other-priors");
});
