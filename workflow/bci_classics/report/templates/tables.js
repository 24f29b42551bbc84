// Sorting and filtering of the long tables. The page reads the same without it.
"use strict";
const valueOf = (row, column) => row.cells[column].textContent.trim().replace("−", "-").replace("< ", "");
const asText = new Intl.Collator("en", { numeric: true }).compare;

function sortBy(table, heading) {
  const sign = heading.ariaSort === "ascending" ? -1 : 1;
  const compare = heading.matches(".number") ? (a, b) => parseFloat(a) - parseFloat(b) : asText;
  for (const other of heading.parentNode.cells) other.ariaSort = null;
  heading.ariaSort = sign > 0 ? "ascending" : "descending";
  const rows = [...table.tBodies[0].rows].map((row) => [valueOf(row, heading.cellIndex), row]);
  // Empty cells stay last in either direction.
  rows.sort(([a], [b]) => (a === "") - (b === "") || sign * compare(a, b));
  table.tBodies[0].append(...rows.map(([, row]) => row));
}

function filter(table, words, count) {
  const rows = [...table.tBodies[0].rows];
  for (const row of rows) {
    const text = [...row.cells].map((cell) => cell.textContent).join(" ").toLowerCase();
    row.hidden = !words.every((word) => text.includes(word));
  }
  count.textContent = words.length ? ` ${rows.filter((row) => !row.hidden).length} of ${rows.length} rows` : "";
}

for (const table of document.querySelectorAll("table.long")) {
  for (const heading of table.tHead.rows[0].cells) {
    const button = Object.assign(document.createElement("button"), { textContent: heading.textContent });
    button.addEventListener("click", () => sortBy(table, heading));
    heading.replaceChildren(button);
  }
  const field = Object.assign(document.createElement("input"), { type: "search", placeholder: "Filter rows" });
  const count = document.createElement("output");
  field.ariaLabel = field.placeholder;
  field.addEventListener("input", () => filter(table, field.value.toLowerCase().match(/\S+/g) ?? [], count));
  table.parentNode.before(field, count);
}
