// What the command can do beyond a plain fit.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { copyFileSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { answer, download, inspect, open, paste, press, read, reproduce, serve, skip, stored, tool, type } from "./harness.js";

const examples = join(import.meta.dirname, "../../examples");

test("patients are analysed beside counts, and their rows are neither shown, kept nor downloaded", { skip }, async (t) => {
  const { page, server, folder } = await open(t);
  const rows = readFileSync(join(examples, "patients.csv"), "utf8").trim().split("\n");
  const file = join(folder, "own.csv");
  writeFileSync(file, rows.map((row, index) => `${row},${index === 0 ? "note" : `SECRET-${index}`}`).join("\n"));
  await page.getByLabel("Or choose one").setInputFiles([file, join(examples, "published.csv")]);
  await read(page, "10 trials");
  await inspect(page, "patients-data");
  await press(page, "See the result");
  const finding = await answer(page, "The course over time");
  await inspect(page, "patients");
  execFileSync("unzip", ["-q", await download(page, "Folder"), "-d", folder]);
  assert.deepEqual(readdirSync(join(folder, "data")), ["published.csv"]);
  await page.locator("#download-note", { hasText: "own.csv" }).waitFor();
  assert.doesNotMatch((await stored(page)) + (await page.content()), /SECRET/);

  await server.stop();
  const next = await serve("--port", new URL(server.address).port);
  t.after(next.stop);
  await page.goto(next.address);
  await press(page, "Continue with own.csv");
  await page.locator("#problems").getByRole("button", { name: "Go to “Add a file”" }).click();
  await page.locator("input:focus").setInputFiles(file);
  await read(page, "10 trials");
  await press(page, "Result");
  assert.equal(await answer(page), finding);
  assert.doesNotMatch(await stored(page), /SECRET/);
});

test("deaths from other causes and a bounded count reach the result", { skip }, async (t) => {
  const { page } = await open(t);
  await paste(page, "trial,arm,n,y,z,other deaths,weeks", "A,drug,400,30,90,40,52", "A,placebo,400,12,60,10,52", "B,drug,300,21,70,25,52", "B,placebo,300,<5%,40,8,52");
  await press(page, "See the result");
  await answer(page, "allowing for death from other causes");
  await page.getByText("What it means, and the other answers").click();
  assert.match(await page.locator("#result").innerText(), /Bounded counts/);
  await inspect(page, "competing");
});

test("a curve of doses and the next trial have the command's figures", { skip }, async (t) => {
  const { page, folder } = await open(t);
  await press(page, "simulated-doses.csv");
  assert.match(await answer(page, "--dose"), /at its usual dose/);
  await inspect(page, "doses");
  assert.equal(await reproduce(page, await download(page, "Folder"), join(folder, "doses")), readFileSync(join(folder, "doses/result.json"), "utf8"));

  // The seventh trial has no placebo, which only a curve can take.
  await page.getByRole("checkbox", { name: "Simulated 1" }).uncheck();
  await answer(page, "Across 7 trials");
  await press(page, "Data");
  await read(page, "7 trials");
  assert.equal(await page.locator("#verdict").innerText(), "Read without problems.");

  await press(page, "Open other data");
  await press(page, "oncology.csv");
  await answer(page, "9 trials");
  await press(page, "Next trial");
  await press(page, "Run");
  await page.getByRole("button", { name: "Go to “Margin”" }).click();
  await page.keyboard.type("3");
  await type(page.getByLabel("Events", { exact: true }), "50; 200");
  await press(page, "Run");
  assert.match(await answer(page), /ruling out a hazard ratio of 3\. Taken alone, it needs about \d+ events/);
  await inspect(page, "design");
  assert.equal(await reproduce(page, await download(page, "Folder"), join(folder, "design")), readFileSync(join(folder, "design/result.json"), "utf8"));
});

test("a MAP prior is saved, and serves other data", { skip }, async (t) => {
  const { page, folder } = await open(t);
  await press(page, "simulated-historical.csv");
  await answer(page);
  copyFileSync(await download(page, "Save the history's prior"), join(folder, "prior.json"));
  assert.deepEqual(JSON.parse(readFileSync(await download(page, "For RBesT"), "utf8")).meta.class, ["betaMix", "mix"]);
  await press(page, "Open other data");
  await paste(page, "trial,arm,n,y,z,m,weeks", "A,drug,400,20,50,1,52", "A,placebo,400,12,60,0,52");
  await press(page, "See the result");
  await page.getByText("Absolute effects and more").click();
  await page.getByLabel("Saved MAP prior").setInputFiles(join(folder, "prior.json"));
  await answer(page, "--map-prior data/prior.json");
  await inspect(page, "saved-prior");
  assert.equal(await reproduce(page, await download(page, "Folder"), folder), readFileSync(join(folder, "result.json"), "utf8"));
});

test("pins under different corrections make a review that the command verifies", { skip }, async (t) => {
  const { page, folder } = await open(t, "--example", "oncology", "--draws", "1000");
  await press(page, "Result");
  await page.getByText("For the report").click();
  await type(page.getByLabel("Title", { exact: true }), "Our <review>");
  await page.getByLabel("Leave out each trial").check();
  await answer(page, "Leaving out each trial");
  await press(page, "Pin");
  await page.getByLabel("Name of pin 1").fill("As published");
  await press(page, "Data");
  await page.getByLabel("Line 2, y", { exact: true }).fill("15");
  await press(page, "Sensitivity");
  await type(page.getByLabel("Vary"), "model=random;common");
  await press(page, "Pin");
  await page.getByLabel("Name of pin 2").waitFor();
  await press(page, "Data");
  await page.getByLabel("Line 2, y", { exact: true }).fill("25");
  await press(page, "Result");
  await answer(page, "139 events");
  await inspect(page, "review");

  execFileSync("unzip", ["-q", await download(page, "Review's folder"), "-d", folder]);
  assert.match(execFileSync(tool, ["verify", folder], { encoding: "utf8", stdio: "pipe" }), /all figures are equal/);
  assert.match(readFileSync(join(folder, "report.html"), "utf8"), /Our &lt;review&gt;.*As published.*Analysis 2.*not prespecified.*Corrections to/s);
  assert.equal(readFileSync(await download(page, "Review file"), "utf8"), readFileSync(join(folder, "review.toml"), "utf8"));
  execFileSync("unzip", ["-q", await download(page, "Folder"), "-d", join(folder, "fit")]);
  assert.equal(readdirSync(join(folder, "fit/data")).length, 3);
});

test("registry records make a network", { skip }, async (t) => {
  const { page, folder } = await open(t);
  const files = [["Placebo", "Alphamab"], ["Placebo", "Betamab"], ["Alphamab", "Betamab"]].map((titles, index) => {
    const groups = titles.map((title, arm) => ({ id: `EG00${arm}`, title, seriousNumAffected: 20 + 9 * arm, seriousNumAtRisk: 400 }));
    const record = {
      protocolSection: { identificationModule: { nctId: `NCT0000000${index}` }, designModule: { studyType: "INTERVENTIONAL", designInfo: { allocation: "RANDOMIZED", interventionModel: "PARALLEL" } } },
      resultsSection: {
        adverseEventsModule: {
          timeFrame: "52 weeks",
          eventGroups: groups,
          seriousEvents: [{ term: "Sepsis", organSystem: "Infections", stats: groups.map(({ id }, arm) => ({ groupId: id, numAffected: 5 + 4 * arm, numAtRisk: 400 })) }],
        },
      },
    };
    writeFileSync(join(folder, `${index}.json`), JSON.stringify(record));
    return join(folder, `${index}.json`);
  });
  await page.getByLabel("Or choose one").setInputFiles(files);
  await type(page.getByLabel("Treatment, a word"), "alphamab; betamab");
  await page.keyboard.press("Enter");
  await page.getByRole("combobox", { name: "Outcome", exact: true }).selectOption({ label: "Sepsis (serious)" });
  await inspect(page, "registry");
  await press(page, "Network");
  await press(page, "Run");
  assert.match(await answer(page), /3 treatments in 3 trials/);
});
