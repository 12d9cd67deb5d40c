// Starts `hazmeta open` and a browser: Chromium, or Firefox if BROWSER says so. HAZMETA names the executable,
// and SCREENSHOTS a folder for a picture of every state that is inspected.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout } from "node:timers/promises";
import axe from "axe-core";
import { chromium, firefox } from "playwright-core";

/** @typedef {import("playwright-core").Page} Page */

export const tool = process.env.HAZMETA ?? join(import.meta.dirname, "../../src/HazardMeta.Cli/bin/Debug/net10.0/hazmeta");
export const isFirefox = process.env.BROWSER === "firefox";
const executablePath = process.env.PATH?.split(delimiter)
  .flatMap((folder) => (isFirefox ? ["firefox-esr", "firefox"] : ["chromium"]).map((name) => join(folder, name)))
  .find(existsSync);

const patience = Number(process.env.PATIENCE ?? 120_000);
let [downloads, uploads] = ["", ""];

/** Why the tests are skipped; never so in CI. */
export const skip = process.env.CI !== "true" && (!executablePath ? "the browser is not installed" : !existsSync(tool) && "hazmeta is not built");

/** @param {string[]} options */
export async function serve(...options) {
  const server = spawn(tool, ["open", "--no-browser", ...(options.includes("--port") ? [] : ["--port", "0"]), ...options], { stdio: ["ignore", "pipe", "ignore"] });
  const ended = once(server, "exit");
  const [address] = await Promise.race([once(createInterface(server.stdout), "line"), ended]);
  assert.match(String(address), /^http:\/\/127\.0\.0\.1:\d+\/[0-9a-f]{32}\/$/);
  return { address: String(address), pid: server.pid, ended, stop: () => (server.kill("SIGINT"), ended) };
}

/** @param {string | undefined} downloadsPath */
export const launch = (downloadsPath = undefined) =>
  isFirefox
    ? firefox.launch({ executablePath, downloadsPath, channel: "moz-firefox", firefoxUserPrefs: { "browser.download.alwaysOpenPanel": false, "network.dns.localDomains": "foreign.test" } })
    : chromium.launch({ executablePath, args: ["--disable-background-networking", "--host-resolver-rules=MAP foreign.test 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"] });

/**
 * Opens the page for one test, which fails if a script throws, the policy is violated or anything is asked of another address.
 * @param {import("node:test").TestContext} test
 * @param {string[]} options
 */
export async function open(test, ...options) {
  downloads = mkdtempSync(join(tmpdir(), "hazmeta-"));
  const [server, browser] = await Promise.all([serve(...options), launch(downloads)]);
  const page = await (await browser.newContext({ viewport: { width: 1280, height: 860 } })).newPage();
  const folder = mkdtempSync(join(tmpdir(), "hazmeta-"));
  uploads = mkdtempSync(join(tmpdir(), "hazmeta-"));
  /** @type {string[]} */
  const faults = [];
  page.context().setDefaultTimeout(patience);
  page.on("pageerror", (error) => faults.push(String(error.stack)));
  page.on("console", (message) => message.text().includes("Content Security Policy") && faults.push(message.text()));
  page.on("request", (request) => request.url().includes(new URL(server.address).origin) || faults.push(request.url()));
  test.after(async () => {
    await Promise.all([browser.close(), server.stop()]);
    [folder, downloads, uploads].forEach((each) => rmSync(each, { recursive: true, force: true }));
    assert.deepEqual(faults, []);
  });
  await page.goto(server.address);
  return { page, server, folder };
}

/**
 * At each width, and in the dark too: nothing sticks out of the window, and axe finds no serious fault.
 * @param {Page} page
 * @param {string} state
 */
export async function inspect(page, state) {
  await page.evaluate(axe.source);
  for (const [width, colorScheme] of /** @type {const} */ ([[420, "light"], [1280, "dark"], [1280, "light"]])) {
    await page.setViewportSize({ width, height: 860 });
    await page.emulateMedia({ colorScheme });
    await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))));
    if (process.env.SCREENSHOTS) {
      await page.screenshot({ path: join(process.env.SCREENSHOTS, `${state}-${width}-${colorScheme}.png`), caret: "initial" });
    }
    /** @type {axe.AxeResults} */
    const { violations } = await page.evaluate("axe.run({ resultTypes: ['violations'], preload: false })");
    const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
    assert.deepEqual(serious.map(({ id, nodes }) => `${state} at ${width}, ${colorScheme}: ${id} in ${nodes[0]?.html.slice(0, 200)}`), []);
    assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth && (innerWidth < 1000 || document.documentElement.scrollHeight <= innerHeight)), `${state} sticks out at ${width}`);
  }
}

/**
 * Waits for the full answer whose command has these words, and gives its finding.
 * @param {Page} page
 */
export async function answer(page, words = "") {
  await page.locator("#result[data-stage=full]", { hasText: words }).waitFor();
  return page.locator("#result .finding").innerText();
}

/**
 * @param {Page} page
 * @param {string} name
 */
export const press = (page, name) => page.getByRole("button", { name, exact: true }).click();

/**
 * Opens a table as pasted cells.
 * @param {Page} page
 * @param {string[]} lines
 */
export async function paste(page, ...lines) {
  await page.getByLabel("Or paste cells").fill(lines.join("\n"));
  await press(page, "Read these cells");
  await read(page);
}

/** @param {Page} page */
export const read = (page, words = "") => page.locator("#data[aria-busy=false]", { hasText: words }).waitFor();

/**
 * The path of what a button downloads. Firefox tells its driver of no such download, so there the folder is watched.
 * @param {Page} page
 * @param {string | (() => Promise<unknown>)} button Its name, or how to press it.
 */
export async function download(page, button) {
  const act = typeof button === "string" ? () => press(page, button) : button;
  if (!isFirefox) {
    return (await Promise.all([page.waitForEvent("download"), act()]))[0].path();
  }
  const before = readdirSync(downloads);
  await act();
  for (const end = Date.now() + patience; Date.now() < end; await setTimeout(100)) {
    const [name, ...parts] = readdirSync(downloads).filter((each) => !before.includes(each));
    if (name && parts.length === 0 && !name.endsWith(".part") && statSync(join(downloads, name), { throwIfNoEntry: false })?.size) {
      return join(downloads, name);
    }
  }
  throw new Error("Nothing was downloaded.");
}

/**
 * Types over a box's text. Firefox counts only real keys as a change.
 * @param {import("playwright-core").Locator} box
 * @param {string} text
 */
export async function type(box, text) {
  await box.selectText();
  await box.pressSequentially(text);
}

/**
 * All that the browser keeps for the page, as text.
 * @param {Page} page
 */
export const stored = (page) =>
  page.evaluate(async () => {
    const opening = indexedDB.open("hazmeta");
    await new Promise((resolve) => (opening.onsuccess = resolve));
    const transaction = opening.result.transaction(["works", "files"]);
    const [works, files] = [transaction.objectStore("works").getAll(), transaction.objectStore("files").getAll()];
    await new Promise((resolve) => (transaction.oncomplete = resolve));
    return [...works.result.map((work) => JSON.stringify(work)), ...files.result.map((file) => new TextDecoder().decode(file)), ...Object.values(sessionStorage), ...Object.values(localStorage)].join("\n");
  });

/**
 * The command that the page gives for its result, folded or not.
 * @param {Page} page
 */
export const commandOf = async (page) => String(await page.locator("#result pre").first().textContent());

/**
 * Copies the text, as a spreadsheet would, and pastes it into a cell.
 * @param {Page} page
 * @param {string} cell
 * @param {string} text
 */
export async function pasteInto(page, cell, text) {
  await page.evaluate((cells) => document.addEventListener("copy", (event) => (event.clipboardData?.setData("text/plain", cells), event.preventDefault()), { once: true }), text);
  await page.getByLabel("Line 1, ").first().selectText();
  await page.keyboard.press("Control+c");
  await page.getByLabel(cell, { exact: true }).click();
  await page.keyboard.press("Control+v");
}

/**
 * @param {Page} page
 * @param {string} name
 */
export const menu = (page, name) => page.getByRole("combobox", { name, exact: true });

/**
 * Opens files that are made of these texts.
 * @param {import("playwright-core").Locator} chooser
 * @param {[name: string, text: string][]} files
 */
export const choose = (chooser, ...files) => chooser.setInputFiles(files.map(([name, text]) => saved(name, text)));

/**
 * @param {string} name
 * @param {string} text
 */
function saved(name, text) {
  const path = join(mkdtempSync(join(uploads, "file-")), name);
  writeFileSync(path, text);
  return path;
}

/**
 * The ratio and its interval in a result's JSON, as a finding words them.
 * @param {string} json
 */
export function inWords(json) {
  const { median, lower, upper } = JSON.parse(json).hazardRatio;
  return `${median.toFixed(2)} (95% credible interval ${lower.toFixed(2)} to ${upper.toFixed(2)})`;
}

/**
 * Unpacks a download, and runs there the command that the page shows.
 * @param {Page} page
 * @param {string} file
 * @param {string} folder
 */
export async function reproduce(page, file, folder) {
  execFileSync("unzip", ["-q", file, "-d", folder]);
  const command = await commandOf(page);
  return execFileSync("sh", ["-c", `hazmeta() { "$0" "$@"; }; ${command} --format json`, tool], { cwd: folder, encoding: "utf8", stdio: "pipe", maxBuffer: 1e8 });
}
