// What the server refuses a browser. The other site is a server of this test's own, on the loopback interface.

import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:http";
import { test } from "node:test";
import { open, skip } from "./harness.js";

test("a request without the token, or under a foreign Host or Origin, is refused", { skip }, async (t) => {
  const { page, server } = await open(t);
  const other = await page.context().newPage();
  const status = async (/** @type {string} */ address) => (await other.goto(address))?.status();
  assert.equal(await status(new URL("/", server.address).href), 403);
  assert.equal(await status(new URL(`/${"0".repeat(32)}/start`, server.address).href), 403);
  assert.equal(await status(server.address.replace("127.0.0.1", "foreign.test")), 403);
  assert.equal(await status(`${server.address}start`), 200);

  const site = createServer((_, response) => response.setHeader("Content-Type", "text/html").end(`<form method=post action="${server.address}files"><button>Send</button></form>`));
  await once(site.listen(0, "127.0.0.1"), "listening");
  t.after(() => site.close().closeAllConnections());
  await other.goto(`http://127.0.0.1:${/** @type {import("node:net").AddressInfo} */ (site.address()).port}/`);
  assert.equal(await other.evaluate((address) => fetch(`${address}start`).then(() => "read", () => "refused"), server.address), "refused");
  const [response] = await Promise.all([other.waitForResponse(`${server.address}files`), other.getByRole("button").click()]);
  assert.equal(response.status(), 403);
});

test("no request names a path, no upload passes the limit, and no inline script runs", { skip }, async (t) => {
  const { page } = await open(t);
  const refusals = await page.evaluate(async (path) => {
    /** @type {Start} */
    const { examples } = await (await fetch("start")).json();
    const run = (/** @type {object} */ request) => fetch("run", { method: "POST", body: JSON.stringify({ source: examples[0]?.source, name: "a.csv", corrections: [], options: {}, ...request }) });
    const asked = [...["data", "out", "map-prior", "settings"].map((key) => run({ options: { [key]: [path] } })), run({ source: path })];
    return Promise.all(asked.map(async (response) => (await response).status));
  }, import.meta.filename);
  assert.deepEqual(refusals, [422, 422, 422, 422, 409]);

  const dataTransfer = await page.evaluateHandle(() => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([new ArrayBuffer(100_000_001)], "large.csv"));
    return transfer;
  });
  await page.getByText("oncology.csv").waitFor();
  await page.dispatchEvent("main", "drop", { dataTransfer });
  await page.getByText("large.csv is larger than the limit of 100 MB.").waitFor();

  const other = await page.context().newPage();
  await other.goto(page.url());
  await other.evaluate(() => document.head.append(Object.assign(document.createElement("script"), { text: "document.title = 'ran'" })));
  assert.equal(await other.title(), "HazardMeta");
});
