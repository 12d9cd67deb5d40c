// No tab undoes another's work, and what is forgotten stays so.

import assert from "node:assert/strict";
import { test } from "node:test";
import { answer, inspect, open, paste, press, read, serve, skip, stored } from "./harness.js";

const table = ["trial,arm,n,y", "Zeta,drug,200,6", "Zeta,placebo,190,2", "Eta,drug,100,3", "Eta,placebo,90,1"];

test("a tab from before a restart overwrites nothing, and two live tabs keep each other's changes", { skip }, async (t) => {
  const { page: old, server } = await open(t);
  await paste(old, ...table);
  await server.stop();
  const next = await serve("--port", new URL(server.address).port);
  t.after(next.stop);
  const [one, two] = [await old.context().newPage(), await old.context().newPage()];
  await one.goto(next.address);
  await press(one, "Continue with pasted.txt");
  await one.getByLabel("Line 2, y").fill("7");
  await press(one, "Result");
  await press(one, "Pin");
  await one.getByLabel("Name of pin 1").waitFor();

  await old.bringToFront();
  await press(old, "Sensitivity");
  await old.getByLabel("Effects").selectOption("common");
  await two.bringToFront();
  await two.goto(next.address);
  await two.getByText("1 correction, 1 pin").waitFor();
  await press(two, "Continue with pasted.txt");
  await press(two, "Result");
  await press(two, "Pin");
  await two.getByLabel("Name of pin 2").waitFor();
  await one.bringToFront();
  assert.match(await answer(one, "--model common"), /with 13 events/);
  await one.getByRole("button", { name: "Unpin 1" }).click();
  await two.bringToFront();
  await two.getByLabel("Name of pin 2").waitFor({ state: "detached" });
  assert.equal(JSON.parse((await stored(two)).split("\n")[0] ?? "").pins.length, 1);
});

test("a change in a tab that missed another's is applied to the newer work", { skip }, async (t) => {
  const { page, server } = await open(t);
  await paste(page, ...table);
  const deaf = await page.context().newPage();
  await deaf.addInitScript(() => (BroadcastChannel.prototype.addEventListener = () => undefined));
  await deaf.goto(server.address);
  await press(deaf, "Continue with pasted.txt");
  await read(deaf);
  await page.bringToFront();
  await page.getByLabel("Line 2, y").fill("7");
  await read(page, "13 events");
  await deaf.bringToFront();
  await deaf.getByLabel("Line 3, y").fill("4");
  await read(deaf, "15 events");
});

test("all that is kept is listed, and Forget asks and then removes it everywhere", { skip }, async (t) => {
  const { page, server } = await open(t);
  await paste(page, ...table);
  await press(page, "Open other data");
  assert.equal(await page.getByLabel("Or paste cells").inputValue(), "");
  await paste(page, ...table);
  const other = await page.context().newPage();
  await other.goto(server.address);
  await other.getByText("0 corrections, 0 pins").waitFor();
  assert.match(await stored(other), /Zeta,drug/);
  other.once("dialog", (dialog) => dialog.dismiss());
  await press(other, "Forget pasted.txt");
  assert.match(await stored(other), /Zeta,drug/);
  other.once("dialog", (dialog) => dialog.accept());
  await press(other, "Forget pasted.txt");

  await page.bringToFront();
  await page.getByRole("alert").getByText("was forgotten in another tab").waitFor();
  await inspect(page, "forgotten");
  await page.evaluate(() => history.back());
  await page.getByText("Type a table instead").waitFor();
  assert.equal(await stored(page), "");
  assert.doesNotMatch(await page.content(), /Zeta/);
});

test("a pin made under other corrections is restored with them, and Undo returns", { skip }, async (t) => {
  const { page } = await open(t);
  await paste(page, ...table);
  await page.getByLabel("Line 2, y").fill("16");
  await press(page, "Result");
  await press(page, "Pin");
  await page.getByLabel("Name of pin 1").waitFor();
  await press(page, "Data");
  await page.getByLabel("Line 2, y").fill("26");
  await press(page, "Result");
  await answer(page, "32 events");
  await press(page, "Restore pin 1");
  await answer(page, "22 events");
  await press(page, "Undo");
  await answer(page, "32 events");
});
