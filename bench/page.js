// Times the page in Chromium, from a change until the new answer is painted, or follows the server's memory. `bench/run page` calls it.
// usage: node bench/page.js REFITS [OPTION OF hazmeta open...]
// With 0 refits it prints, for each control, the times to the first answer and to the whole one.

import { readFileSync } from "node:fs";
import { setTimeout as rest } from "node:timers/promises";
import { launch, serve } from "../tests/browser/harness.js";

const [refits = "0", ...options] = process.argv.slice(2);
const scale = "[data-prior=effect] [type=range]";
const selectors = { "A prior's scale": scale, "A trial": "#trials input", "The frailty": "[data-option=frailty]" };

/** @param {number[]} values */
function median(values) {
  const sorted = values.sort((a, b) => a - b);
  return Math.round(((sorted[(values.length - 1) >> 1] ?? NaN) + (sorted[values.length >> 1] ?? NaN)) / 2);
}

/**
 * Moves a slider, or turns a tick, and gives the milliseconds to the first answer and to the whole one.
 * The page remembers its last few answers, so no settings come again soon: the ticks follow a Gray code.
 * @param {import("playwright-core").Page} page
 * @param {string} selector
 * @param {number} step From 1.
 */
const change = (page, selector, step) =>
  page.locator(selector).evaluateAll(async (controls, index) => {
    const control = /** @type {HTMLInputElement} */ (controls[Math.log2(index & -index) % controls.length]);
    const result = /** @type {HTMLElement} */ (document.querySelector("#result"));
    const start = performance.now();
    /** @param {string[]} stages */
    const painted = (...stages) =>
      new Promise((resolve) => {
        const observer = new MutationObserver(() => {
          if (stages.includes(result.dataset.stage ?? "")) {
            observer.disconnect();
            requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - start)));
          }
        });
        observer.observe(result, { attributes: true });
      });
    const times = Promise.all([painted("quick", "exact", "full"), painted("full")]);
    if (control.type === "range") {
      control.valueAsNumber = Number(control.min) + (0.2 + 0.05 * (index % 11)) * (Number(control.max) - Number(control.min));
      control.dispatchEvent(new Event("input"));
    } else {
      control.click();
    }
    return /** @type {Promise<[number, number]>} */ (times);
  }, step);

const [server, browser] = await Promise.all([serve(...options), launch()]);
const page = await browser.newPage({ viewport: { width: 1280, height: 860 } });
await page.goto(server.address);
await page.getByRole("button", { name: "See the result" }).click();
await page.locator("#result[data-stage=full]").waitFor();
for (let step = 1; step <= Number(refits); step++) {
  await change(page, scale, step);
  if (step % (Number(refits) / 10) === 0) {
    console.log(`${step}|${Math.round(Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${server.pid}/status`, "utf8"))?.[1]) / 1024)}`);
  }
}
for (const [name, selector] of Number(refits) > 0 ? [] : Object.entries(selectors)) {
  /** @type {[number, number][]} */
  const times = [];
  for (let step = 1; step <= 10; step++) {
    await rest(250);
    times.push(await change(page, selector, step));
  }
  console.log([name, median(times.map(([first]) => first)), median(times.map(([, whole]) => whole))].join("|"));
}
await Promise.all([browser.close(), server.stop()]);
