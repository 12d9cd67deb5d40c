// Times the page in Chromium, from a change until the new plot is painted, and follows the server's memory. `bench/run page` calls it.
// usage: node bench/page.js REFITS [OPTION OF hazmeta open...]     It prints a row of the table for each control.

import { readFileSync } from "node:fs";
import { launch, serve } from "../tests/browser/harness.js";

const [refits = "0", ...options] = process.argv.slice(2);
const [server, browser] = await Promise.all([serve(...options), launch()]);
const page = await browser.newPage({ viewport: { width: 1280, height: 860 } });
const median = (/** @type {number[]} */ values) => Math.round(values.sort((a, b) => a - b)[values.length >> 1] ?? NaN);
const megabytes = () => Math.round(Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${server.pid}/status`, "utf8"))?.[1]) / 1024);

/**
 * Moves a slider, or turns a tick, and gives the milliseconds to the quick answer and to the full one.
 * @param {string} selector
 * @param {number} step
 */
const change = (selector, step) =>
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

await page.goto(server.address);
await page.getByRole("button", { name: "See the result" }).click();
await page.locator("#result[data-stage=full]").waitFor();
const scale = "[data-prior=effect] [type=range]";
const controls = { "A prior's scale": scale, "The MAP weight": "[data-option=map-weight]", "A trial": "#trials input", "The frailty": "[data-option=frailty]" };
for (const [name, selector] of Number(refits) > 0 ? [] : Object.entries(controls)) {
  const times = [];
  for (let step = 0; step < 10 && (await page.locator(selector).first().isVisible()); step++) {
    times.push(await change(selector, step));
  }
  if (times.length > 0) {
    console.log(`${name}|${median(times.map(([quick]) => quick))}|${median(times.map(([, full]) => full))}`);
  }
}

for (let step = 1; step <= Number(refits); step++) {
  await change(scale, step);
  if (step % (Number(refits) / 10) === 0) {
    console.log(`${step}|${megabytes()}`);
  }
}

await Promise.all([browser.close(), server.stop()]);
