// Lets the reader sort, search and page through the tables that are marked for it. Without a script they stand whole, as they print.

const pageSize = 25;

/**
 * The number with which a cell starts, such as the median of "1.20 (0.80 to 1.90)"; NaN if it has none.
 * @param {string} text
 * @returns {number}
 */
function leadingNumber(text) {
  const nudge = text.startsWith(">") ? 1e-9 : text.startsWith("<") ? -1e-9 : 0;
  return Number.parseFloat(text.replace(/^[<>]/, "")) + nudge;
}

/**
 * @param {HTMLTableElement} table
 * @param {HTMLTableRowElement[]} rows In their first order, which breaks ties.
 * @param {HTMLTableCellElement} header
 */
function sortBy(table, rows, header) {
  const isNumber = header.classList.contains("number");
  const order = header.getAttribute("aria-sort");
  const ascends = order === null ? !isNumber || header.cellIndex === 0 : order === "descending";
  const keyed = rows.map((row) => {
    const text = row.cells[header.cellIndex]?.textContent ?? "";
    return { row, text, number: leadingNumber(text) };
  });
  keyed.sort((a, b) =>
    isNumber && (Number.isNaN(a.number) || Number.isNaN(b.number))
      ? Number(Number.isNaN(a.number)) - Number(Number.isNaN(b.number))
      : (ascends ? 1 : -1) * (isNumber ? a.number - b.number : a.text.localeCompare(b.text)),
  );
  table.querySelector("[aria-sort]")?.removeAttribute("aria-sort");
  header.setAttribute("aria-sort", ascends ? "ascending" : "descending");
  table.tBodies[0]?.replaceChildren(...keyed.map((item) => item.row));
}

/**
 * The buttons that turn the pages.
 * @param {HTMLTableElement} table
 * @returns {{ bar: HTMLElement, turnTo: (page: number) => void }}
 */
function pager(table) {
  const [bar, place] = [document.createElement("span"), document.createElement("output")];
  const [back, on] = [document.createElement("button"), document.createElement("button")];
  let current = 0;

  /** @param {number} page */
  function turnTo(page) {
    const found = [...(table.tBodies[0]?.rows ?? [])].filter((row) => !row.hidden);
    found.forEach((row, index) => row.classList.toggle("off-page", Math.floor(index / pageSize) !== page));
    current = page;
    back.disabled = page === 0;
    on.disabled = (page + 1) * pageSize >= found.length;
    bar.hidden = found.length <= pageSize;
    place.textContent = `Rows ${page * pageSize + 1} to ${Math.min(found.length, (page + 1) * pageSize)} of ${found.length}`;
  }

  back.append("Previous rows");
  on.append("Next rows");
  back.addEventListener("click", () => turnTo(current - 1));
  on.addEventListener("click", () => turnTo(current + 1));
  bar.className = "pages";
  bar.append(back, " ", on, " ", place);
  turnTo(0);
  return { bar, turnTo };
}

/** @param {HTMLTableElement} table */
export function enhance(table) {
  const rows = [...(table.tBodies[0]?.rows ?? [])];
  const pages = pager(table);
  const names = table.querySelector("th:not(.number)");
  for (const row of names instanceof HTMLTableCellElement ? table.rows : []) {
    row.cells[/** @type {HTMLTableCellElement} */ (names).cellIndex]?.classList.add("name");
  }
  for (const header of table.querySelectorAll("th")) {
    const button = document.createElement("button");
    button.append(...header.childNodes);
    button.addEventListener("click", () => {
      sortBy(table, rows, header);
      pages.turnTo(0);
    });
    header.append(button);
  }

  const label = document.createElement("label");
  const input = document.createElement("input");
  const count = document.createElement("output");
  input.type = "search";
  input.addEventListener("input", () => {
    const words = input.value.toLowerCase().split(/\s+/);
    for (const row of rows) {
      const text = [...row.cells].map((cell) => cell.textContent).join(" ").toLowerCase();
      row.hidden = !words.every((word) => text.includes(word));
    }

    const shown = rows.filter((row) => !row.hidden).length;
    count.textContent = shown < rows.length ? `Only the ${shown} of ${rows.length} rows with “${input.value}” are shown.` : "";
    pages.turnTo(0);
  });
  label.append("Search ", input);
  const bar = document.createElement("p");
  bar.className = "search";
  bar.append(label, " ", pages.bar, " ", count);
  table.parentElement?.before(bar);
}

for (const table of document.querySelectorAll("table")) {
  if (table.classList.contains("searchable")) {
    enhance(table);
  }
}
