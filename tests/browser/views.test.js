// What is shown is what was run, and it stays until its own settings change.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { answer, commandOf, download, inspect, open, paste, press, read, skip, type } from "./harness.js";

test("a screen outlives a look at a flagged outcome that lacks an unticked trial, and Back returns to it", { skip }, async (t) => {
  const { page } = await open(t);
  const rows = Object.entries({ Nausea: 40, Rash: 9, Cough: 11 }).flatMap(([outcome, events]) =>
    [..."ABC", ...(outcome === "Nausea" ? "" : "D")].flatMap((trial) => [`${outcome},${trial},drug,500,${events},60,52`, `${outcome},${trial},placebo,500,10,70,52`]),
  );
  await paste(page, "outcome,trial,arm,n,y,z,weeks", ...rows, "Fall,A,drug,500,600,60,52", "Fall,A,placebo,500,1,70,52");
  await page.getByRole("combobox", { name: "Outcome", exact: true }).selectOption("Rash");
  await read(page, "4 trials, 4,000 patients");
  await press(page, "Result");
  await page.getByRole("checkbox", { name: "D", exact: true }).uncheck();
  await press(page, "Data");
  await read(page, "3 trials, 3,000 patients");
  await press(page, "Screen");
  await press(page, "Run");
  const finding = await answer(page);
  assert.match(finding, /^Of 4 outcomes, 1 could not be analysed. Of the rest, 1 is flagged/);
  await press(page, "Nausea");
  assert.match(await answer(page, "--outcome Nausea"), /^Across 3 of 4 trials with 150 events/);
  await page.getByText("D (not in this outcome)").waitFor();
  await page.evaluate(() => history.back());
  assert.equal(await answer(page, "Of 4 outcomes"), finding);
  assert.equal(await page.getByLabel("Anchor").inputValue(), "");
});

test("an analysis runs on in another view, and a grid takes one's own variations", { skip }, async (t) => {
  const { page } = await open(t, "--example", "oncology", "--draws", "30000");
  let runs = 0;
  page.on("request", (request) => (runs += Number(request.url().endsWith("/run"))));
  await press(page, "Sensitivity");
  await type(page.getByLabel("Vary"), "model=random;common\nevent-times=weibull(0.5);weibull(2)");
  await press(page, "Run");
  await press(page, "Data");
  await press(page, "Sensitivity");
  assert.match(await answer(page), /the 4 analyses/);
  assert.equal(runs, 1);
});

test("Pin and Word take the prior that was just typed, and Reset shows the default", { skip }, async (t) => {
  const { page } = await open(t, "--example", "oncology");
  await press(page, "Result");
  await answer(page);
  const prior = page.getByLabel("Prior of Heterogeneity", { exact: true });
  await type(prior, "half-normal(0.123)");
  await press(page, "Pin");
  await page.getByLabel("Name of pin 1").waitFor();
  await type(prior, "half-normal(0.456)");
  const report = readFileSync(await download(page, "HTML"), "utf8");
  assert.ok(report.includes("half-normal(0.456) for the standard deviation") && report.includes("half-normal(0.123)"));
  await type(prior, "half-normal(0.789)");
  assert.match(execFileSync("unzip", ["-p", await download(page, "Word"), "word/document.xml"], { encoding: "utf8", maxBuffer: 1e8 }), /half-normal\(0\.789\)/);
  await answer(page, "0.789");
  await press(page, "Sensitivity");
  await page.getByRole("button", { name: /Reset the prior/ }).click();
  assert.equal(await prior.inputValue(), "half-normal(0.5)");
});

test("a prior that shapes the history's fit is said to", { skip }, async (t) => {
  const { page } = await open(t, "--example", "historical", "--borrow", "stratified", "--prior", "event.sd=half-normal(0.2)");
  await press(page, "Result");
  await answer(page);
  assert.match(String(await page.locator("[data-prior='event.sd'] .hint").textContent()), /shapes the fit of the historical arms/);
});

test("choosing a treatment ends a network's sensitivity", { skip }, async (t) => {
  const { page } = await open(t, "--example", "network", "--draws", "500");
  await press(page, "Sensitivity");
  await page.getByRole("combobox", { name: "Of" }).selectOption("Drug B");
  await page.getByRole("combobox", { name: "Treatment" }).selectOption("Drug A");
  await type(page.getByLabel("Vary"), "model=common");
  await press(page, "Run");
  await answer(page, "--treatment");
  assert.doesNotMatch(await commandOf(page), /--reference/);
});

test("in a narrow or enlarged window the result has the room, and the focus is never under the toolbar", { skip }, async (t) => {
  const { page } = await open(t, "--example", "oncology");
  await press(page, "Result");
  await answer(page);
  await page.getByRole("button", { name: /warnings?$/ }).click();
  await page.locator("#outcome").evaluate((pane) => pane.scrollBy(0, 2000));
  await page.locator(".warnings button").first().focus();
  assert.ok(await page.evaluate(() => Number(document.activeElement?.getBoundingClientRect().top) >= Number(document.querySelector("#outcome > .toolbar")?.getBoundingClientRect().bottom)));

  await page.setViewportSize({ width: 420, height: 430 });
  await page.getByLabel("Effects").waitFor({ state: "hidden" });
  await page.getByText("Each trial", { exact: true }).first().click();
  assert.ok(Number((await page.locator("#result figure svg").first().boundingBox())?.width) >= 700);
  await page.getByRole("button", { name: "Go to “Event times”" }).first().click();
  await page.keyboard.type("Few");
  await page.keyboard.press("Tab");
  await answer(page, "weibull(2)");
  await inspect(page, "weibull");
});
