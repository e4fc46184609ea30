// All symbols at a glance, those with an alert first.

import { byId, element, fill, fillOrHide } from "./dom.js";
import { fixed, moveTone, pointsOf, priceMove, signed, volatility } from "./format.js";

const MAX_LINES = 200;
const MIN_TO_SEARCH = 5;
const SVG = "http://www.w3.org/2000/svg";

export function showWatchlist(symbols, selected, linkTo) {
  byId("filter").hidden = symbols.length < MIN_TO_SEARCH && !byId("filter").value;
  const wanted = byId("filter").value.trim().toLowerCase();
  const urgency = (line) => (line.firing.length ? 0 : line.freshness === "stale" ? 1 : 2);
  const matches = symbols
    .filter((line) => line.symbol.toLowerCase().includes(wanted))
    .sort((a, b) => urgency(a) - urgency(b));
  fill(byId("watchlist"), ...matches.slice(0, MAX_LINES).map((line) => row(line, selected, linkTo)));
  const more = matches.length - MAX_LINES;
  const note = more > 0 ? `${more} more: type to find them` : matches.length ? "" : "No symbol matches";
  fillOrHide(byId("unlisted"), note);
}

function row(line, selected, linkTo) {
  const link = element(
    line.freshness === "stale" ? "a.line.stale" : "a.line",
    element("span", element("b", element("bdi", line.symbol)), subtitle(line)),
    sparkline(line.trend),
    element("span", fixed(volatility(line.variance))),
    element("span", signed(pointsOf(line.premium))),
  );
  link.href = linkTo(line.symbol);
  link.title = line.symbol;
  if (line.symbol === selected) link.setAttribute("aria-current", "true");
  return link;
}

function subtitle({ firing, freshness, log_return }) {
  const rules = new Set(firing.map((alert) => alert.rule)).size;
  if (freshness === "stale") return element("small", "Stale");
  if (rules) return element("small.bad", `▲ ${rules === 1 ? "1 alert" : `${rules} alerts`}`);
  return element(`small.${moveTone(log_return)}`, priceMove(log_return));
}

function sparkline(variances) {
  const values = variances.map(volatility);
  const low = Math.min(...values);
  // At least two points of volatility high, so that noise does not look like a move.
  const height = Math.max(Math.max(...values) - low, 2);
  const points = values.map((value, i) => `${(58 * i) / Math.max(values.length - 1, 1)},${22 - (20 * (value - low)) / height}`);
  const svg = document.createElementNS(SVG, "svg");
  svg.setAttribute("aria-hidden", "true");
  svg.appendChild(document.createElementNS(SVG, "polyline")).setAttribute("points", points.join(" "));
  return svg;
}
