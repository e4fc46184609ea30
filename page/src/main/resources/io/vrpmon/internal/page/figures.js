// The charts that a report's text refers to, from what the Java class Chart describes.

import uPlot from "./uplot.js";
import { Chart } from "./chart.js";
import { csvButton } from "./csv.js";
import { element } from "./dom.js";
import { significant } from "./format.js";
import { isoDate, unpack } from "./packed.js";
import { timeAxis } from "./time-axis.js";

const TONES = ["expected", "implied", "premium", "jump", "bad", "muted", "good", "warn"];
const RULES = ["level", "marker"];

export function showFigure(node, { dates, log, series }) {
  const drawn = series.filter(({ shape }) => !RULES.includes(shape));
  const parts = (one) => ["values", "low", "high"].filter((part) => one[part]);
  const shown = (value) => (log && value <= 0 ? null : value);
  const tables = drawn.map((one) => [unpack(one.x), ...parts(one).map((part) => unpack(one[part]).map(shown))]);
  const [x, ...columns] = tables.length ? uPlot.join(tables) : [[]];
  const lines = drawn.map((one, i) => ({
    tone: one.shape === "points" ? "bad" : TONES[i % TONES.length],
    label: one.name,
    shape: one.shape,
    format: significant,
    ...Object.fromEntries(parts(one).map((part) => [part, columns.shift()])),
  }));
  const rules = series.filter(({ shape }) => RULES.includes(shape));
  const hasBars = drawn.some(({ shape }) => shape === "bars");
  const half = (x[1] - x[0]) / 2;
  const labels = dates ? x.map(isoDate) : x;
  const picture = {
    ...(dates ? timeAxis({ date: labels }, true) : { x, describe: (i) => `at ${significant(x[i])}` }),
    lines,
    bounds: hasBars ? [x[0] - half, x.at(-1) + half] : undefined,
    rules: rules.map((rule) => ({ tone: "text", ...(rule.shape === "level" ? { y: unpack(rule.values)[0] } : { x: unpack(rule.x)[0] }) })),
  };
  const chart = new Chart(node, { height: node.closest(".cards") ? 180 : 260, log, zero: hasBars, onZoom: hasBars ? undefined : (window) => chart.zoom(window) });
  chart.show(picture, "There is nothing to draw.");

  const caption = node.querySelector("figcaption");
  const title = caption.querySelector("span").textContent;
  const rows = () => {
    const [first, last] = chart.inView();
    const headings = lines.flatMap((line, i) => parts(line).map((part) => `${line.label || `series ${i + 1}`}${part === "values" ? "" : `, ${part}`}`));
    const cells = (i) => lines.flatMap((line) => parts(line).map((part) => line[part][i]));
    return [[dates ? "date" : "x", ...headings], ...labels.slice(first, last + 1).map((label, i) => [label, ...cells(first + i)])];
  };
  caption.append(
    ...rules.filter(({ name }) => name).map(({ name }) => element("small", element("i.key.dashes.text"), name)),
    element("span.controls", x.length ? csvButton(title, rows) : null),
  );
}
