// Times the page in Chromium, from a change until the new plot is painted, or follows the server's memory. `bench/run page` calls it.
// usage: node bench/page.js REFITS [OPTION OF hazmeta open...]
// With 0 refits it prints, for each control, the times of the tool that HAZMETA names and then those of HAZMETA_0_2.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { setTimeout as rest } from "node:timers/promises";
import { launch, serveWith, tool } from "../tests/browser/harness.js";

const [refits = "0", ...options] = process.argv.slice(2);
const scale = "[data-prior=effect] [type=range]";
const selectors = { "A prior's scale": scale, "The MAP weight": "[data-option=map-weight]", "A trial": "#trials input", "The frailty": "[data-option=frailty]" };

/** @param {number[]} values */
function median(values) {
  const sorted = values.sort((a, b) => a - b);
  return Math.round(((sorted[(values.length - 1) >> 1] ?? NaN) + (sorted[values.length >> 1] ?? NaN)) / 2);
}

/**
 * Moves a slider, or turns a tick, and gives the milliseconds to the quick answer and to the full one.
 * @param {import("playwright-core").Page} page
 * @param {string} selector
 * @param {number} step
 */
const change = (page, selector, step) =>
  page.locator(selector).evaluateAll(async (controls, index) => {
    const control = /** @type {HTMLInputElement} */ (controls[(index >> 1) % controls.length]);
    const result = /** @type {HTMLElement} */ (document.querySelector("#result"));
    const start = performance.now();
    /** @param {string} stage */
    const painted = (stage) =>
      new Promise((resolve) => {
        const observer = new MutationObserver(() => {
          if (result.dataset.stage === stage) {
            observer.disconnect();
            requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - start)));
          }
        });
        observer.observe(result, { attributes: true });
      });
    const times = Promise.all([painted("quick"), painted("full")]);
    if (control.type === "range") {
      control.valueAsNumber = Number(control.min) + (0.3 + 0.05 * (index % 11)) * (Number(control.max) - Number(control.min)) + 0.05;
      control.dispatchEvent(new Event("input"));
    } else {
      control.click();
    }
    return /** @type {Promise<[number, number]>} */ (times);
  }, step);

/** @param {string} executable */
async function openWith(executable) {
  const [server, browser] = await Promise.all([serveWith(executable, options), launch()]);
  const page = await browser.newPage({ viewport: { width: 1280, height: 860 } });
  await page.goto(server.address);
  await page.getByRole("button", { name: "See the result" }).click();
  await page.locator("#result[data-stage=full]").waitFor();
  return { page, pid: server.pid, stop: () => Promise.all([browser.close(), server.stop()]) };
}

const { HAZMETA_0_2: release = "" } = process.env;
assert.ok(Number(refits) > 0 || release, "Set HAZMETA_0_2 to the tool of release 0.2, as bench/run does.");
const now = await openWith(tool);
if (Number(refits) > 0) {
  for (let step = 1; step <= Number(refits); step++) {
    await change(now.page, scale, step);
    if (step % (Number(refits) / 10) === 0) {
      console.log(`${step}|${Math.round(Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${now.pid}/status`, "utf8"))?.[1]) / 1024)}`);
    }
  }
} else {
  const earlier = await openWith(release);
  for (const [name, selector] of Object.entries(selectors)) {
    const sides = [now, earlier].map(({ page }) => ({ page, times: /** @type {[number, number][]} */ ([]) }));

    // The two take turns at every change, so that a slow spell of the machine falls on both, and each finds the other at rest.
    for (let step = 0; step < 10 && (await now.page.locator(selector).first().isVisible()); step++) {
      for (const { page, times } of sides) {
        await rest(250);
        times.push(await change(page, selector, step));
      }
    }
    if (sides[0]?.times.length) {
      console.log([name, ...sides.flatMap(({ times }) => [median(times.map(([quick]) => quick)), median(times.map(([, full]) => full))])].join("|"));
    }
  }
  await earlier.stop();
}
await now.stop();
