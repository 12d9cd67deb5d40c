// From a messy workbook to a report.

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { answer, download, inspect, open, reproduce, skip } from "./harness.js";

const messy = join(import.meta.dirname, "messy.xlsx");
const corrections = { "Line 6, Bleeders": "4", "Line 11, Bleeders": "1", "Line 12, Discontinued": "160" };

/** @param {import("playwright-core").Page} page */
const marked = (page) => page.locator("#grid [aria-invalid=true]").evaluateAll((cells) => cells.map((cell) => cell.ariaLabel));

test("by mouse, to a report whose figures are the command's", { skip }, async (t) => {
  const { page, folder } = await open(t);
  await page.getByText("oncology.csv").waitFor();
  await inspect(page, "start");
  await page.getByLabel("Or choose one").setInputFiles(messy);
  await page.getByText(/“Role”/).first().waitFor();
  await inspect(page, "no-role");
  await page.getByLabel("Role of Bleeders").selectOption("y");
  await page.getByRole("combobox", { name: "Control" }).selectOption("Usual care");
  await page.getByLabel("Time unit").selectOption("weeks");
  await page.getByText("3 problems to mend.").waitFor();
  assert.deepEqual(await marked(page), Object.keys(corrections));
  await inspect(page, "problems");
  for (const [cell, text] of Object.entries(corrections)) {
    await page.getByLabel(cell, { exact: true }).fill(text);
  }
  await page.getByText("Read without problems").waitFor();
  await inspect(page, "corrected");

  await page.getByRole("button", { name: "See the result" }).click();
  const first = await answer(page);
  assert.match(first, /^Across 6 trials with 77 events/);
  assert.equal(await page.locator("#result svg text", { hasText: '<b>ALPHA</b> & "co"' }).count(), 1);
  await inspect(page, "result");
  await page.getByRole("button", { name: "Pin", exact: true }).click();

  const slider = await page.getByLabel("Scale of the prior of Log hazard ratio").boundingBox();
  assert.ok(slider);
  await page.mouse.move(slider.x + 0.8 * slider.width, slider.y + slider.height / 2);
  await page.mouse.down();
  await page.mouse.move(slider.x + 0.4 * slider.width, slider.y + slider.height / 2, { steps: 8 });
  await page.mouse.up();
  await page.getByRole("checkbox", { name: "FERN" }).uncheck();
  const last = await answer(page, "--exclude FERN");
  assert.match(last, /^Across 5 trials with 69 events/);
  await inspect(page, "pinned");

  const printed = await reproduce(page, await download(page, "Folder"), folder);
  const report = readFileSync(join(folder, "report.html"), "utf8");
  assert.equal(printed, readFileSync(join(folder, "result.json"), "utf8"));
  assert.match(printed, /"effect": "cauchy\(0,0\.\d+\)"/);
  assert.ok(report.includes(last) && report.includes("chosen interactively") && report.includes("Pinned analyses"));
  assert.ok(report.includes(first.replace(/.*estimated at (\S+) \(95% credible interval (.*?)\).*/, "$1 ($2)")));
  const copies = readdirSync(join(folder, "data"));
  assert.ok(copies.some((name) => /^messy-corrected-table-\w+\.xlsx$/.test(name)) && !copies.includes("messy.xlsx"), copies.join());

  assert.deepEqual(readFileSync(await download(page, "Word")), readFileSync(join(folder, "report.docx")));
});

test("by keyboard alone, to a report whose figures are the command's", { skip }, async (t) => {
  const { page, folder } = await open(t);
  const { keyboard } = page;
  /** @param {import("playwright-core").Locator} target */
  async function tabTo(target) {
    await target.waitFor();
    for (let presses = 0; !(await target.evaluate((element) => element === document.activeElement)); presses++) {
      assert.ok(presses < 100, `Tab never reaches ${target}`);
      const isBefore = await target.evaluate((element) => Boolean(document.activeElement && element.compareDocumentPosition(document.activeElement) & Node.DOCUMENT_POSITION_FOLLOWING));
      await keyboard.press(isBefore ? "Shift+Tab" : "Tab");
    }
  }

  // The browser takes a moment to start handing over its file dialogs.
  const chooser = page.waitForEvent("filechooser");
  await tabTo(page.getByLabel("Or choose one"));
  await keyboard.press("Enter");
  await (await chooser).setFiles(messy);
  await tabTo(page.getByLabel("Role of Bleeders"));
  await keyboard.type("Events");
  await tabTo(page.getByRole("combobox", { name: "Control" }));
  await keyboard.type("Usual");
  await tabTo(page.getByLabel("Time unit"));
  await keyboard.type("w");
  for (const [index, text] of Object.values(corrections).entries()) {
    await page.locator("#data[aria-busy=false]", { hasText: `${3 - index} problem` }).waitFor();
    await tabTo(page.getByRole("button", { name: "Show the cell" }).first());
    for (const key of ["Enter", "ArrowDown", "ArrowUp"]) {
      await keyboard.press(key);
    }
    await keyboard.type(text);
  }
  await tabTo(page.getByRole("button", { name: "See the result" }));
  await keyboard.press("Enter");
  await tabTo(page.getByRole("slider", { name: "Frailty" }));
  await keyboard.press("ArrowRight");
  await tabTo(page.getByRole("checkbox", { name: "ECHO" }));
  await keyboard.press("Space");
  const finding = await answer(page, "--exclude ECHO --frailty 0.05");
  assert.match(finding, /^Across 5 trials with 51 events/);
  await tabTo(page.getByRole("button", { name: "Folder", exact: true }));
  assert.equal(await reproduce(page, await download(page, () => keyboard.press("Enter")), folder), readFileSync(join(folder, "result.json"), "utf8"));
  assert.ok(readFileSync(join(folder, "report.html"), "utf8").includes(finding));
});
