// One history, in which each step restores all that it changed.

import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { answer, commandOf, inspect, menu, open, paste, press, read, skip } from "./harness.js";

const table = ["trial,arm,n,y,Weg,weeks", "A,drug,400,30,40,52", "A,placebo,400,15,250,52", "B,drug,300,21,30,52", "B,placebo,300,11,200,52"];

test("a deleted column comes back with its role, by Undo and by taking the corrections back", { skip }, async (t) => {
  const { page } = await open(t);
  await paste(page, ...table);
  await page.getByLabel("Role of Weg").selectOption("z");
  await press(page, "Result");
  const finding = await answer(page, "z=Weg");
  for (const button of ["Undo", "Take back 1 correction"]) {
    await press(page, "Data");
    await read(page);
    await page.getByLabel("Line 2, Weg").click();
    await press(page, "Delete column");
    await page.getByLabel("Role of Weg").waitFor({ state: "detached" });
    await press(page, "Result");
    assert.notEqual(await answer(page, "corrected"), finding);
    await press(page, "Data");
    await press(page, button);
    await press(page, "Result");
    assert.equal(await answer(page, "z=Weg"), finding);
  }
});

test("settings and cells share one history, which outlives a reload", { skip }, async (t) => {
  const { page } = await open(t);
  await paste(page, ...table);
  await page.getByLabel("Line 2, y").fill("31");
  await press(page, "Result");
  await menu(page, "Effects").selectOption("common");
  await answer(page, "--model common");
  await page.reload();
  await press(page, "Undo");
  await page.getByText("Undone: Effects.").waitFor();
  assert.match(await answer(page), /78 events/);
  assert.doesNotMatch(await commandOf(page), /--model/);
  await page.keyboard.press("Control+z");
  await answer(page, "77 events");
  await press(page, "Redo");
  await press(page, "Redo");
  assert.match(await answer(page, "--model common"), /78 events/);
});

test("a workbook opens on a table, and each sheet keeps its own roles and corrections", { skip }, async (t) => {
  const { page } = await open(t);
  await page.getByLabel("Or choose one").setInputFiles(join(import.meta.dirname, "sheets.xlsx"));
  await read(page);
  assert.equal(await menu(page, "Sheet").inputValue(), "Major");
  for (const [sheet, events] of /** @type {const} */ ([["Major", 13], ["Minor", 25]])) {
    await menu(page, "Sheet").selectOption(sheet);
    for (const [header, role] of Object.entries({ [sheet]: "y", Wer: "trial", Gruppe: "arm", Alle: "n" })) {
      await page.getByLabel(`Role of ${header}`).selectOption(role);
      await read(page);
    }
    await page.getByLabel(`Line 2, ${sheet}`).fill("7");
    await read(page, `${events} events`);
  }
  await inspect(page, "sheets");
  await press(page, "Take back 1 correction");
  await read(page, "36 events");
  await menu(page, "Sheet").selectOption("Major");
  await read(page, "13 events");

  // The way back leads through the sheet on which each step was made.
  await press(page, "Undo");
  await read(page, "36 events");
  await press(page, "Undo");
  await read(page, "25 events");
  assert.equal(await menu(page, "Sheet").inputValue(), "Minor");
});
