// Work outlives reloads and the server, and only the current settings' answer is shown.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { answer, commandOf, inspect, open, serve, skip, type } from "./harness.js";

test("no edit is lost to a reload, a failed fit or a stopped server", { skip }, async (t) => {
  const { page, server } = await open(t, "--example", "oncology");
  const cell = page.getByLabel("Line 2, n", { exact: true });
  await cell.fill("251");
  await page.getByRole("button", { name: "Result", exact: true }).click();
  await answer(page, "oncology-corrected.csv");
  await page.getByRole("button", { name: "Pin", exact: true }).click();
  await type(page.getByLabel("Prior of Heterogeneity", { exact: true }), "normal(0,1)");
  await page.keyboard.press("Enter");
  await page.getByText("heterogeneity is positive").waitFor();
  await page.reload();
  await page.getByText("heterogeneity is positive").waitFor();
  assert.equal(await page.locator("#result").innerText(), "");
  await inspect(page, "failed");
  await page.getByRole("button", { name: /Reset the prior/ }).click();
  await answer(page, "oncology-corrected.csv");

  await server.stop();
  await page.getByRole("alert").getByText("HazardMeta has stopped").waitFor();
  await page.getByRole("button", { name: "Data", exact: true }).click();
  await page.getByLabel("Line 3, n", { exact: true }).fill("333");
  await page.getByText("could not be read").waitFor();
  await inspect(page, "gone");

  const next = await serve("--port", new URL(server.address).port, "--example", "oncology");
  t.after(next.stop);
  await page.goto(next.address);
  await page.getByText("2 corrections, 1 pin").waitFor();
  await inspect(page, "kept");
  await page.getByRole("button", { name: "Continue with oncology.csv" }).click();
  assert.deepEqual([await cell.inputValue(), await page.getByLabel("Line 3, n", { exact: true }).inputValue()], ["251", "333"]);

  await page.getByRole("button", { name: "Open other data" }).click();
  page.once("dialog", (dialog) => dialog.accept());
  await page.getByRole("button", { name: "Forget oncology.csv" }).click();
  await page.getByText("Kept in this browser", { exact: true }).waitFor({ state: "hidden" });
  await page.reload();
  await page.getByRole("button", { name: "Open oncology.csv afresh" }).click();
  assert.notEqual(await cell.inputValue(), "251");

  await page.getByRole("button", { name: "Open other data" }).click();
  await page.getByRole("button", { name: "Stop HazardMeta" }).click();
  assert.deepEqual(await next.ended, [0, null]);
});

/**
 * Puts a release's fixture into the browser's store, and loads the page again.
 * @param {import("playwright-core").Page} page
 * @param {string} release
 * @param {object} changes
 */
async function store(page, release, changes = {}) {
  const kept = JSON.parse(readFileSync(new URL(`../HazardMeta.Tests/Fixtures/release-${release}/browser.json`, import.meta.url), "utf8"));
  await page.getByRole("button", { name: "oncology.csv" }).waitFor();
  await page.evaluate(async ({ work, file }) => {
    const opening = indexedDB.open("hazmeta");
    await new Promise((resolve) => (opening.onsuccess = resolve));
    const transaction = opening.result.transaction(["works", "files"], "readwrite");
    transaction.objectStore("works").put(work, work.id);
    transaction.objectStore("files").put(new TextEncoder().encode(file).buffer, work.id);
    await new Promise((resolve) => (transaction.oncomplete = resolve));
  }, { work: { ...kept.work, ...changes }, file: kept.file });
  await page.reload();
}

test("the work that release 0.3 kept opens whole", { skip }, async (t) => {
  const { page } = await open(t);
  await store(page, "0.3");
  await page.getByText("1 correction, 2 pins").waitFor();
  await page.getByRole("button", { name: "Continue with oncology.csv" }).click();
  await answer(page, "--exclude 3");
  assert.equal(await page.getByLabel("Prior of Heterogeneity", { exact: true }).inputValue(), "half-normal(0.25)");
  await page.getByText("1.81 (1.11 to 2.87)").first().waitFor();
  await page.getByRole("button", { name: "Data", exact: true }).click();
  assert.equal(await page.getByLabel("Line 2, n", { exact: true }).inputValue(), "251");
});

test("a pin that took the defaults of release 0.3 still gives its figures, under its name and rating", { skip }, async (t) => {
  const { page } = await open(t);
  const options = { title: ["Old title"], "outcome-name": ["colitis"], certainty: ["low"] };
  const figures = { ratio: "1.76 (1.07 to 2.81)", withinTrials: "1.70 (0.99 to 2.77)", trials: 9, options: "fit", data: "as given" };
  await store(page, "0.3", { options: { title: ["New title"] }, pins: [{ figures, options, corrections: [] }] });
  await page.getByRole("button", { name: "Continue with oncology.csv" }).click();
  await page.getByRole("button", { name: "Restore pin 1" }).click();
  assert.match(await answer(page, "--anchor control"), /hazard ratio for colitis/);
  assert.match(await commandOf(page), /--title .New title.* --certainty low/);
});

test("work that a later release kept is not opened, and stays listed", { skip }, async (t) => {
  const { page } = await open(t);
  await store(page, "0.3", { version: 3 });
  await page.getByRole("button", { name: "Continue with oncology.csv" }).click();
  await page.getByRole("alert").getByText("was kept by a later release").waitFor();
  await page.getByText("1 correction, 2 pins").waitFor();
});

test("the work that release 0.2 kept opens whole", { skip }, async (t) => {
  const { page } = await open(t);
  await store(page, "0.2");
  await page.getByText("1 correction, 1 pin").waitFor();
  await page.getByRole("button", { name: "Continue with oncology.csv" }).click();
  await answer(page, "heterogeneity=half-normal(0.25)");
  await page.getByText("1.81 (1.12 to 2.89)").first().waitFor();
  await page.getByRole("button", { name: "Data", exact: true }).click();
  assert.equal(await page.getByLabel("Line 2, n", { exact: true }).inputValue(), "251");
});

test("a quick answer is marked, and none for earlier settings is shown", { skip }, async (t) => {
  const { page } = await open(t);
  await page.getByRole("button", { name: "simulated-historical.csv" }).click();
  await answer(page);
  await inspect(page, "borrowing");
  const seen = await page.evaluateHandle(() => {
    /** @type {{ slider: string, shown: string, status: string }[]} */
    const answers = [];
    const text = (/** @type {string} */ selector) => document.querySelector(selector)?.textContent ?? "";
    new MutationObserver(() =>
      answers.push({ slider: text("[data-option=map-weight] + *"), shown: /--map-weight (\S+)/.exec(text("#result pre"))?.[1] ?? "0.5", status: text("#status") }),
    ).observe(document.querySelector("#result") ?? document, { childList: true, characterData: true, subtree: true });
    return answers;
  });
  for (let step = 1; step <= 8; step++) {
    await page.getByRole("slider", { name: "MAP weight" }).press("ArrowRight", { delay: 25 * step });
  }
  await answer(page, "--map-weight 0.9");
  const answers = await seen.jsonValue();
  assert.deepEqual(answers.map(({ shown }) => shown), answers.map(({ slider }) => slider));
  assert.deepEqual(answers.slice(-2).map(({ status }) => status.split(" ")[0]), ["Quick", "Full"]);
  assert.match(await page.locator("#map-meaning").innerText(), /Its weight is 0\.90 before.*for the event hazard.*for the fatal share under treatment/);
});

test("a refit shows what a fresh page would, and leaves a wide figure where it was scrolled to", { skip }, async (t) => {
  const { page } = await open(t, "--example", "oncology");
  await page.getByRole("button", { name: "See the result" }).click();
  await answer(page);
  await page.getByRole("checkbox", { name: "6", exact: true }).uncheck();
  await answer(page, "Across 8 trials");
  const outline = () => page.locator("#result").evaluate((result) => [...result.querySelectorAll("*")].map((each) => [each.tagName, each.textContent?.length, ...[...each.attributes].filter(({ name }) => name !== "tabindex").map(({ name, value }) => name + value).sort()].join()));
  const patched = await outline();
  await page.reload();
  await answer(page, "Across 8 trials");
  assert.deepEqual(patched, await outline());

  await page.setViewportSize({ width: 420, height: 860 });
  await page.getByText("Each trial", { exact: true }).first().click();
  const figure = page.locator("#result figure .wide, #result figure.wide").first();
  await figure.evaluate((wide) => (wide.scrollLeft = 200));
  await page.getByText("Assumptions", { exact: true }).click();
  await page.getByRole("checkbox", { name: "6", exact: true }).check();
  await answer(page, "Across 9 trials");
  assert.equal(await figure.evaluate((wide) => wide.scrollLeft), 200);
});

test("pasted cells and a dropped file are read, and their names stay text", { skip }, async (t) => {
  const { page } = await open(t);
  const name = "<img src=x onerror=alert(1)>";
  await page.getByLabel("Or paste cells").fill(`trial\tarm\tn\ty\n${name}\tdrug\t200\t6\n${name}\tplacebo\t190\t200\n`);
  await page.getByRole("button", { name: "Read these cells" }).click();
  await page.locator(".problem", { hasText: `trial '${name}'` }).waitFor();
  await page.getByLabel("Line 3, y").fill("2");
  await page.getByRole("button", { name: "See the result" }).click();
  assert.match(await answer(page), /^In 1 trial with 8 events/);
  assert.equal(await page.locator("img").count(), 0);

  const dataTransfer = await page.evaluateHandle((file) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File(["%PDF-1.7\n"], file));
    return transfer;
  }, `${name}.pdf`);
  await page.dispatchEvent("main", "drop", { dataTransfer });
  await page.getByText("1 problem to mend.").waitFor();
  assert.equal(await page.locator("#file-name").innerText(), `${name}.pdf`);
  await inspect(page, "no-table");
});
