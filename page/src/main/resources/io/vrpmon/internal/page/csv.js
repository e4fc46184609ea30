// Downloads of what is shown.

import { button } from "./dom.js";

const NUMBER = /^[-+−]?(\d{1,3}(,\d{3})+|\d+)(\.\d+)?(e[-+]?\d+)?%?$/;
const FORMULA = /^[=+\-@\t\r]/;

/** Text that a spreadsheet would run as a formula gets an apostrophe in front, as in the commands' files. */
function cell(value) {
  if (typeof value === "number") return Number.isFinite(value) ? String(Number(value.toPrecision(7))) : "";
  const text = String(value ?? "");
  return `"${(FORMULA.test(text) ? `'${text}` : text).replaceAll('"', '""')}"`.replace(/^"([\w .:%+'-]*)"$/, "$1");
}

/** A button that saves the rows which a function gives, headings first. */
export function csvButton(name, rows) {
  const save = () => {
    // The mark at the start tells Excel that the file is UTF-8.
    const lines = rows().map((row) => `${row.map((value) => value?.plain ?? cell(value)).join(",")}\n`);
    const anchor = document.createElement("a");
    anchor.href = URL.createObjectURL(new Blob(["\ufeff", ...lines], { type: "text/csv" }));
    anchor.download = `${`${document.body.dataset.subject ?? "vrpmon"} ${name}`.replaceAll(/[^\p{L}\p{N}]+/gu, "-")}.csv`;
    anchor.click();
    setTimeout(URL.revokeObjectURL, 60_000, anchor.href);
  };
  return button("CSV", save, { class: "csv", "aria-label": `Download ${name} as CSV` });
}

/** The cells of the table in a node, as shown. A time gives its ISO form, and a name stays text even if it is all digits. */
export function tableRows(node) {
  return [...node.querySelector("table").rows].map((row) =>
    [...row.cells].map((shown) => {
      const text = shown.querySelector("time")?.dateTime ?? shown.textContent.trim();
      if (NUMBER.test(text) && !shown.querySelector("bdi")) return { plain: text.replace("−", "-").replaceAll(/^\+|,/g, "") };
      return text === "–" ? "" : text;
    }),
  );
}

/** Gives a card a button that saves its table. */
export function withCsv(card) {
  card.querySelector("h2 .controls").append(csvButton(card.querySelector("h2 span").textContent, () => tableRows(card)));
  return card;
}
