// From wherever the data lead, there is a way on.

import assert from "node:assert/strict";
import { test } from "node:test";
import { answer, commandOf, inspect, menu, open, paste, press, read, skip, type } from "./harness.js";

test("arms' names above repeated headers leave every menu in use", { skip }, async (t) => {
  const { page } = await open(t);
  await paste(page, ",Aspirin,,Heparin,", "Study,Kranke,Alle,Kranke,Alle", "A,9,100,2,100", "B,5,80,1,90");
  const roles = { "Aspirin Kranke": "treatment.y", "Aspirin Alle": "treatment.n", "Heparin Kranke": "control.y", "Heparin Alle": "control.n" };
  for (const [header, role] of Object.entries(roles)) {
    await page.getByLabel(`Role of ${header}`).selectOption(role);
    await read(page);
  }
  await read(page, "370 patients, 17 events");
});

test("a network keeps its tab, has a sensitivity analysis, and is told from one comparison in one message", { skip }, async (t) => {
  const { page } = await open(t, "--example", "network", "--draws", "500");
  await read(page);
  await press(page, "Result");
  await page.locator("#problems li").waitFor();
  await inspect(page, "only-a-network");
  await page.locator("#problems").getByRole("button", { name: "Go to “Network”" }).waitFor();
  await press(page, "Sensitivity");
  await type(page.getByLabel("Vary"), "'model=random;common'");
  await press(page, "Run");
  await answer(page, "--reference");
  await menu(page, "Treatment").selectOption("Drug A");
  await press(page, "Data");
  await read(page, "Read without problems");
  await press(page, "Network");
  await page.getByText("Not used in this view: Treatment (Drug A).").waitFor();
});

test("a column of doses leads to the curve, and the next trial says that it pools them", { skip }, async (t) => {
  const { page } = await open(t);
  const rows = ["A", "B"].flatMap((trial, index) => [`${trial},placebo,0,300,${5 + index}`, `${trial},drug,10,300,${9 + index}`, `${trial},drug,40,300,${20 + index}`]);
  await paste(page, "trial,arm,dose,n,y", ...rows);
  await inspect(page, "dose-column");
  await press(page, "Fit a curve of the doses");
  await answer(page, "--dose dose");
  await press(page, "Next trial");
  await page.getByText("Doses (dose), so all doses are pooled").waitFor();
  await type(page.getByLabel("Events", { exact: true }), "1,600");
  await type(page.locator("#asks").getByLabel("Margin"), "4");
  await page.keyboard.press("Enter");
  await answer(page);
  assert.match(await commandOf(page), /--margin 4 --events 1600$/);
});

test("a table is typed with Tab and Enter, however fast", { skip }, async (t) => {
  const { page } = await open(t);
  await press(page, "Type a table instead");
  await page.getByLabel("Line 2, trial").click();
  for (const trial of ["A", "B", "C"]) {
    for (const cells of [[trial, "drug", "200", "6"], [trial, "placebo", `19${trial.charCodeAt(0) % 10}`, "2"]]) {
      for (const [index, text] of cells.entries()) {
        await page.keyboard.type(text);
        await page.keyboard.press(index < 3 ? "Tab" : "Enter");
      }
    }
  }
  await read(page, "3 trials, 1,188 patients, 24 events");
  await page.locator("input:focus[aria-label='Line 8, trial']").waitFor();
});

test("a long screen comes in pages, keeps its names in view, and outlives a title, a margin and an undone change", { skip }, async (t) => {
  const { page } = await open(t);
  const rows = Array.from({ length: 60 }, (_, term) =>
    ["A", "B"].flatMap((trial, index) => [`Term ${term},${trial},drug,500,${5 + term + index},60,52`, `Term ${term},${trial},placebo,500,30,70,52`]),
  );
  await paste(page, "outcome,trial,arm,n,y,z,weeks", ...rows.flat());
  await press(page, "Screen");
  await press(page, "Run");
  const finding = await answer(page);
  const shown = page.locator(".searchable tbody tr:visible");
  assert.equal(await shown.count(), 25);
  await press(page, "Next rows");
  await press(page, "Next rows");
  await page.getByText("Rows 51 to 60 of 60").waitFor();
  assert.equal(await shown.count(), 10);
  await page.setViewportSize({ width: 420, height: 860 });
  await page.locator(".wide:has(.searchable)").evaluate((wide) => (wide.scrollIntoView(), wide.scrollBy(2000, 0)));
  assert.ok(Number((await shown.first().locator(".name").boundingBox())?.x) >= 0);
  await inspect(page, "paged");

  await page.getByText("For the report").click();
  await type(page.getByLabel("Title", { exact: true }), "Ours");
  await page.keyboard.press("Enter");
  assert.equal(await answer(page, "--title Ours"), finding);
  await press(page, "Next trial");
  await type(page.locator("#asks").getByLabel("Margin"), "2");
  await page.keyboard.press("Tab");
  await menu(page, "Effects").selectOption("common");
  await press(page, "Screen");
  await page.getByText("Not yet run").waitFor();
  await press(page, "Undo");
  assert.equal(await answer(page), finding);
});

test("the other priors are those of the view's own analysis", { skip }, async (t) => {
  const { page } = await open(t, "--example", "oncology");
  const names = () => page.locator("#other-priors [data-prior]").evaluateAll((cards) => cards.map((card) => card.getAttribute("data-prior")));
  await press(page, "Result");
  await answer(page);
  assert.ok((await names()).includes("event.sd"));
  await press(page, "Next trial");
  assert.deepEqual(await names(), []);
});

test("the first screen has one sentence, one diamond and the risk, and the timing is chosen in plain words", { skip }, async (t) => {
  const { page } = await open(t, "--example", "oncology", "--anchor", "within");
  await press(page, "Result");
  assert.match(await answer(page), /^Across 9 trials with 119 events, [^.]* \d\.\d\d \(95% credible interval \S+ to \S+\)\.$/);
  assert.equal(await page.locator("#result svg:visible").count(), 1);
  assert.match(await page.locator("#result").innerText(), /of 1,000 patients would have the event/);
  await inspect(page, "first-screen");
  await page.getByText("What it means, and the other answers").click();
  await page.getByText("The paper's model", { exact: true }).waitFor();
  await inspect(page, "other-answers");

  await menu(page, "Event times").selectOption({ label: "Only in the first weeks (early)" });
  await type(page.getByLabel("In the first", { exact: true }), "2 months");
  await page.keyboard.press("Enter");
  await answer(page, "early(2 months)");
  await page.getByText("The paper's model", { exact: true }).waitFor();
});
