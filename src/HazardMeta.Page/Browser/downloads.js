// The server makes each download from the settings as they are at the click, so none has to wait for the result on the page.

import { all, byId, make } from "./dom.js";
import { pinNames } from "./pins.js";
import { listProblems } from "./results.js";
import { requestFor } from "./scope.js";
import { ask, problemsOf } from "./server.js";
import { state } from "./state.js";

/** @param {string} name */
async function download(name) {
  const { work, view } = state;
  const [note, names] = [byId("download-note"), pinNames()];
  const pinned = work.pins.map((pin, index) => ({ ...requestFor(pin.view, pin), label: names[index] }));
  note.textContent = "Preparing the download…";
  byId("download-problems").replaceChildren();
  try {
    const response = await ask(name, { ...requestFor(view), pins: work.pins.map((pin) => pin.figures), pinned });
    const href = URL.createObjectURL(await response.blob());
    make("a", { href, download: `${work.name.replace(/\.\w+$/, "")}-${name}` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
    note.textContent = decodeURIComponent(response.headers.get("Report-Notes") ?? "");
  } catch (error) {
    note.textContent = "The download failed.";
    byId("download-problems").replaceChildren(...listProblems(problemsOf(error)));
  }
}

for (const button of all("[data-download]")) {
  button.onclick = () => download(button.dataset.download ?? "");
}
