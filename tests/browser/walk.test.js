// A seeded random walk of edits, undos, pins and reloads. Beside the page, the test keeps its own table and its own history.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { answer, download, inWords, menu, open, paste, press, read, reproduce, skip, stored, tool } from "./harness.js";

/** @typedef {{ rows: string[][], edits: number, outcome: string, model: string, timing: string, excluded: string[] }} Analysis */
/** @typedef {{ open: Analysis, pins: Analysis[] }} Moment */

const trials = ["A", "B", "C", "D"];
const header = ["outcome", "trial", "arm", "n", "y", "weeks", "Weg"];
const firstRows = ["rash", "fall"].flatMap((outcome, shift) =>
  trials.flatMap((trial, index) => [
    [outcome, trial, "drug", `${400 + index}`, `${20 + 3 * index + shift}`, "52", "90"],
    [outcome, trial, "placebo", `${390 + index}`, `${12 + index + 2 * shift}`, "52", "130"],
  ]),
);

/**
 * Park and Miller's generator.
 * @param {number} seed
 */
function chooser(seed) {
  let state = (seed * 7919) % 2147483647;
  return (/** @type {number} */ count) => Math.floor((count * (state = (state * 48271) % 2147483647)) / 2147483647);
}

/**
 * What the command gives for the test's own table.
 * @param {Analysis} analysis
 * @param {string} folder
 */
function expected({ rows, outcome, model, timing, excluded }, folder) {
  const width = rows[0]?.length;
  writeFileSync(join(folder, "own.csv"), [header.slice(0, width), ...rows].join("\n"));
  const given = Object.entries({ outcome, model, "event-times": timing, column: width === header.length ? "z=Weg" : "" }).filter(([, value]) => value !== "");
  const options = [...given, ...excluded.map((trial) => ["exclude", trial])].flatMap(([key, value]) => [`--${key}`, String(value)]);
  return execFileSync(tool, ["fit", "own.csv", ...options, "--format", "json"], { cwd: folder, encoding: "utf8", stdio: "pipe" });
}

for (const seed of (process.env.SEEDS ?? "1 2 3").split(" ").map(Number)) {
  test(`the walk of seed ${seed} ends at the figure of the downloaded folder, and at that of its own table`, { skip }, async (t) => {
    const { page, folder } = await open(t);
    const pick = chooser(seed);
    await paste(page, ...[header, ...firstRows].map(String));
    await page.getByLabel("Role of Weg").selectOption("z");
    await menu(page, "Outcome").selectOption("rash");

    /** @type {Moment} */
    let now = { open: { rows: firstRows, edits: 0, outcome: "rash", model: "", timing: "", excluded: [] }, pins: [] };
    const [past, future] = /** @type {[Moment[], Moment[]]} */ ([[], []]);
    let [edits, lastRow] = [0, -1];
    const same = (/** @type {unknown} */ a, /** @type {unknown} */ b) => JSON.stringify(a) === JSON.stringify(b);

    /**
     * @param {Partial<Analysis>} changes
     * @param {Analysis[]} pins
     */
    function step(changes, pins = now.pins) {
      const next = { open: { ...now.open, ...changes }, pins };
      if (!same(next, now)) {
        past.push(now);
        future.length = 0;
        now = next;
      }
    }

    /**
     * @param {Moment[]} from
     * @param {Moment[]} to
     * @param {string} button
     */
    async function travel(from, to, button) {
      if (from.length > 0) {
        await press(page, button);
        to.push(now);
        now = /** @type {Moment} */ (from.pop());
      }
    }

    const toData = () => press(page, "Data").then(() => read(page));

    /** @type {Record<string, () => Promise<unknown>>} */
    const moves = {
      async cell() {
        // Typing on in one cell would be one step, so no cell is taken twice.
        const row = (lastRow = (lastRow + 7) % firstRows.length);
        const events = String(35 + ++edits);
        await toData();
        await page.getByLabel(`Line ${row + 2}, y`, { exact: true }).fill(events);
        step({ edits, rows: now.open.rows.map((cells, index) => cells.map((cell, column) => (index === row && column === 4 ? events : cell))) });
      },
      async column() {
        if (now.open.rows[0]?.length === header.length) {
          await toData();
          await page.getByLabel("Line 2, Weg").click();
          await press(page, "Delete column");
          step({ edits: ++edits, rows: now.open.rows.map((cells) => cells.slice(0, -1)) });
        }
      },
      async outcome() {
        step({ outcome: now.open.outcome === "rash" ? "fall" : "rash" });
        await menu(page, "Outcome").selectOption(now.open.outcome);
      },
      async model() {
        step({ model: now.open.model === "" ? "common" : "" });
        await press(page, "Result");
        await menu(page, "Effects").selectOption(now.open.model);
      },
      async timing() {
        step({ timing: now.open.timing === "" ? "immediate" : "" });
        await press(page, "Result");
        await menu(page, "Event times").selectOption(now.open.timing);
      },
      async trial() {
        step({ excluded: now.open.excluded.length > 0 ? [] : ["B"] });
        await press(page, "Result");
        await page.getByRole("checkbox", { name: "B", exact: true }).click();
      },
      async pin() {
        if (!now.pins.some((pin) => same(pin, now.open))) {
          step({}, [...now.pins, now.open]);
          await press(page, "Result");
          await press(page, "Pin");
          await page.getByLabel(`Name of pin ${now.pins.length}`, { exact: true }).waitFor();
        }
      },
      async restore() {
        const index = pick(now.pins.length);
        if (now.pins.length > 0) {
          step({ ...now.pins[index] });
          await press(page, "Result");
          await press(page, `Restore pin ${index + 1}`);
        }
      },
      undo: () => travel(past, future, "Undo"),
      undoTwice: () => travel(past, future, "Undo").then(() => travel(past, future, "Undo")),
      redo: () => travel(future, past, "Redo"),
      reload: () => stored(page).then(() => page.reload()),
    };
    const names = [...Object.keys(moves), "cell", "cell", "pin", "redo"];
    const walk = Array.from({ length: 45 }, () => names[pick(names.length)] ?? "");
    for (const name of walk) {
      await moves[name]?.();
    }

    await press(page, "Result");
    const finding = await answer(page);
    const printed = await reproduce(page, await download(page, "Folder"), join(folder, "download"));
    assert.deepEqual(JSON.parse(printed).hazardRatio, JSON.parse(expected(now.open, folder)).hazardRatio, walk.join(" "));
    assert.ok(finding.includes(inWords(printed)), finding);
    assert.equal(await page.getByRole("button", { name: /^Restore pin/ }).count(), now.pins.length);
  });
}
