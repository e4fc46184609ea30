// A report: its charts, a download for each table, and for a replay the explorer on the days that it carries.

import { choices } from "./address.js";
import { csvButton, tableRows } from "./csv.js";
import { byId, element } from "./dom.js";
import { embeddedSource } from "./embedded.js";
import { alertsCard, explorer, loadExplorer, showExplorer, subjectOf } from "./explorer.js";
import { showFigure } from "./figures.js";
import { setZone } from "./format.js";
import { readData } from "./packed.js";

const { figures, days } = await readData(byId("data"));

document.body.dataset.subject = document.title;
let heading = "table";
for (const node of document.querySelectorAll("h2, .sheet")) {
  if (node.matches("h2")) heading = node.textContent;
  else node.prepend(element("div.controls", csvButton(heading, () => tableRows(node))));
}

if (days) {
  setZone(days.zone);
  const source = embeddedSource(days);
  let content;
  const show = async () => {
    const chosen = choices();
    if (content?.subject !== subjectOf(chosen)) content = await loadExplorer(source, chosen);
    showExplorer(content);
  };
  byId("days").append(explorer, alertsCard);
  addEventListener("hashchange", show);
  await show();
}

document.querySelectorAll("figure").forEach((node, i) => showFigure(node, figures[i]));
document.body.classList.add("drawn");
