// The list beside one symbol's page, those with an alert first.

import { choices, query } from "./address.js";
import { byId, element, fill, fillOrHide, link, set, visibleItems } from "./dom.js";
import { counted, fixed, freshnessOf, moveTone, pointsOf, priceMove, signed, volatility } from "./format.js";

const MAX_LINES = 100;
const MIN_TO_SEARCH = 5;
const SVG = "http://www.w3.org/2000/svg";

const urgency = (line) => (line.rules.length ? 0 : line.freshness === "stale" ? 1 : 2);

export const byUrgency = (a, b) => urgency(a) - urgency(b);

/** A line by another model than the page's names its own. */
export function showWatchlist(symbols, selected, model) {
  byId("filter").hidden = symbols.length < MIN_TO_SEARCH && !byId("filter").value;
  const wanted = byId("filter").value.trim().toLowerCase();
  const matches = symbols.filter((line) => line.symbol.toLowerCase().includes(wanted)).sort(byUrgency);
  const chosen = choices();
  const list = byId("watchlist");
  fill(list, ...visibleItems(list, matches, 0, MAX_LINES).map((line) => row(line, selected, model, chosen)));
  const more = matches.length - MAX_LINES;
  const note = more > 0 ? `${more} more: type to find them` : matches.length ? "" : "No symbol matches";
  fillOrHide(byId("unlisted"), note);
}

function row(line, selected, model, chosen) {
  const anchor = link(
    `#${query({ ...chosen, symbol: line.symbol })}`,
    element("span", element("b", element("bdi", line.symbol)), subtitle(line), line.model === model ? null : element("small", line.model ?? `no ${model ?? "model"}`)),
    line.trend ? sparkline(line.trend) : element("span"),
    element("span", fixed(volatility(line.variance))),
    element("span", signed(pointsOf(line))),
  );
  const className = freshnessOf(line).grey ? "line stale" : "line";
  return set(anchor, { class: className, title: line.symbol, "data-key": line.symbol, "aria-current": line.symbol === selected && "true" });
}

function subtitle(line) {
  const { label, tone } = freshnessOf(line);
  if (line.freshness === "stale") return element(`small.${tone}`, label);
  if (line.rules.length) return element("small.bad", `▲ ${counted(line.rules.length, "alert")}`);
  return element(`small.${moveTone(line.log_return)}`, priceMove(line.log_return));
}

export function sparkline(variances) {
  const values = variances.map(volatility);
  const low = Math.min(...values);
  // At least two points of volatility high, so that noise does not look like a move.
  const height = Math.max(Math.max(...values) - low, 2);
  const points = values.map((value, i) => `${(58 * i) / Math.max(values.length - 1, 1)},${22 - (20 * (value - low)) / height}`);
  const svg = document.createElementNS(SVG, "svg");
  set(svg, { class: "spark", "aria-hidden": "true" });
  svg.appendChild(document.createElementNS(SVG, "polyline")).setAttribute("points", points.join(" "));
  return svg;
}
