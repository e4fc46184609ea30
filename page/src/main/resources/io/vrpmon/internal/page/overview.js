// The first screen: the book, and every symbol in a table that can be sorted and searched.

import { choices, choose, linkWith, query } from "./address.js";
import { csvButton } from "./csv.js";
import { button, byId, element, fill, fillOrHide, link, set, setChoices, tile, visibleItems } from "./dom.js";
import { age, amount, counted, fixed, freshnessOf, moveTone, pointsOf, priceMove, sessionDate, signed, verdict, volatility, words } from "./format.js";
import { byUrgency, sparkline } from "./watchlist.js";

const PAGE_ROWS = 100;
const HEADLINE_DAYS = 30;
const compareText = new Intl.Collator("en", { numeric: true }).compare;

const symbolLink = (line) => link(`#${query({ symbol: line.symbol, model: choices().model })}`, element("b", element("bdi", line.symbol)));
const otherHorizon = ({ horizon_days }) => (horizon_days && horizon_days !== HEADLINE_DAYS ? element("small", ` ${horizon_days}d`) : null);

// A column's value is what it is sorted by and what the CSV holds. Those marked minor give way on a narrow screen.
const COLUMNS = [
  { name: "symbol", label: "Symbol", text: true, value: (line) => line.symbol, cell: (_, line) => symbolLink(line) },
  { name: "model", label: "Model", text: true, minor: true, value: (line) => line.model, cell: (model) => model ?? element("small", choices().model ? `no ${choices().model}` : "none yet") },
  { name: "move", label: "Move", minor: true, value: ({ log_return }) => (log_return == null ? null : 100 * Math.expm1(log_return)),
    cell: (_, { log_return }) => element(`span.${moveTone(log_return)}`, priceMove(log_return)) },
  { name: "spot_volatility", label: "Spot", minor: true, value: (line) => volatility(line.variance),
    cell: (value, { trend }) => element("span", trend && sparkline(trend), fixed(value)) },
  { name: "implied_volatility", label: "Implied", minor: true, value: (line) => volatility(line.implied_variance), cell: (value) => fixed(value) },
  { name: "expected_volatility", label: "Expected", minor: true, value: (line) => volatility(line.expected_variance), cell: (value) => fixed(value) },
  { name: "premium", label: "Premium", value: (line) => pointsOf(line), cell: (value, line) => element("b.premium", signed(value), otherHorizon(line)) },
  { name: "percentile", label: "Percentile", value: (line) => line.percentile,
    cell: (value, line) => element("span", element("small.verdict-word", verdict(line)), " ", fixed(value, 0)) },
  { name: "intensity", label: "Jumps a year", minor: true, value: (line) => line.intensity, cell: (value) => element("span.jump", fixed(value)) },
  { name: "positions", label: "Swaps", minor: true, value: (line) => line.positions, cell: amount },
  { name: "mark", label: "Mark", minor: true, value: (line) => line.mark, cell: amount },
  { name: "var99", label: "99% loss", minor: true, value: (line) => line.var99, cell: amount },
  { name: "freshness", label: "Freshness", left: true, value: (line) => freshnessOf(line).order, csv: (line) => freshnessOf(line).label, cell: (_, line, now) => freshnessCell(line, now) },
  { name: "alerts", label: "Alerts", left: true, value: ({ rules }) => rules.length, csv: ({ rules }) => rules.join(" "),
    cell: (count, { rules }) => count ? element("span.bad", `▲ ${count} `, element("span.minor", rules.map(words).join(", "))) : "" },
];

let matches = [];
const turn = (by) => choose({ page: Number(choices().page ?? 1) + by });
const [previous, next] = [button("Previous", () => turn(-1), { id: "previous" }), button("Next", () => turn(1), { id: "next" })];
byId("pages").append(previous, next);
byId("overview-tools").append(csvButton("overview", () => [
  [...COLUMNS.map(({ name }) => name), "verdict", "horizon_days", "date", "input_time"],
  ...matches.map((line) => [...COLUMNS.map(({ value, csv = value }) => csv(line)), verdict(line), line.horizon_days, line.date, line.input_time]),
]));
byId("search").addEventListener("input", ({ target }) => choose({ search: target.value, page: null }, { replace: true }));
byId("overview-model").addEventListener("change", ({ target }) => choose({ model: target.value }));

export function showOverview({ symbols, models, book }, now) {
  const chosen = choices();
  document.body.dataset.subject = "vrpmon";
  if (document.activeElement !== byId("search")) byId("search").value = chosen.search ?? "";
  const offered = [...new Set([...models, chosen.model])].filter(Boolean).map((model) => [model, model]);
  setChoices(byId("overview-model"), [["", "Each symbol's first model"], ...offered], chosen.model ?? "");
  fillOrHide(byId("no-model"), chosen.model && !models.includes(chosen.model) ? `No symbol has the model ${chosen.model}.` : "");
  fill(byId("book"), ...bookTiles(symbols, book));

  const wanted = (chosen.search ?? "").trim().toLowerCase();
  matches = symbols.filter((line) => !wanted || [line.symbol, ...line.rules].some((text) => text.toLowerCase().includes(wanted)));
  matches = sorted(matches, chosen.sort);
  const pages = Math.max(1, Math.ceil(matches.length / PAGE_ROWS));
  const page = Math.min(pages, Math.max(1, Math.floor(chosen.page) || 1));
  const first = (page - 1) * PAGE_ROWS;
  const held = symbols.some((line) => line.positions);
  const columns = COLUMNS.filter(({ name }) => held || !["positions", "mark", "var99"].includes(name));
  const body = byId("symbols").tBodies[0];
  fill(byId("symbols").tHead, element("tr", ...columns.map((column) => heading(column, chosen.sort))));
  fill(body, ...visibleItems(body, matches, first, PAGE_ROWS).map((line) => row(line, columns, now)));
  const count = counted(matches.length, "symbol");
  fill(byId("count"), pages > 1 ? `${amount(first + 1)} to ${amount(Math.min(matches.length, first + PAGE_ROWS))} of ${count}` : count);
  previous.hidden = next.hidden = pages === 1;
  previous.disabled = page === 1;
  next.disabled = page === pages;
}

/** A minus before the column's name puts the largest first. Missing values come last either way. */
function sorted(lines, sort = "") {
  const column = COLUMNS.find(({ name }) => name === sort.replace(/^-/, ""));
  if (!column) return lines.sort(byUrgency);
  const sign = sort.startsWith("-") ? -1 : 1;
  const compare = column.text ? compareText : (a, b) => a - b;
  return lines
    .map((line) => [column.value(line), line])
    .sort(([a], [b]) => (a == null || b == null ? (a == null) - (b == null) : sign * compare(a, b)))
    .map(([, line]) => line);
}

const classes = ({ text, left, minor }) => `${text || left ? ".left" : ""}${minor ? ".minor" : ""}`;

function heading(column, sort) {
  const { name, label, text } = column;
  const order = { [name]: "ascending", [`-${name}`]: "descending" }[sort];
  const descend = order ? order === "ascending" : !text;
  const anchor = set(link(linkWith({ sort: descend ? `-${name}` : name, page: null }), label), { "data-sort": name });
  return set(element(`th${classes(column)}`, anchor), { scope: "col", "aria-sort": order });
}

function row(line, columns, now) {
  const cells = columns.map((column) => element(`td${classes(column)}`, column.cell(column.value(line), line, now)));
  return set(element(freshnessOf(line).grey ? "tr.stale" : "tr", ...cells), { "data-key": line.symbol });
}

function freshnessCell(line, now) {
  const { label, tone } = freshnessOf(line);
  const dated = line.date && (line.freshness === "closed" || line.freshness === "off_clock" || !line.input_time);
  const detail = dated ? sessionDate(line.date) : line.input_time && line.model && `${age(line.input_time, now)} old`;
  return element("span", element(`span.badge.${tone}`, label), " ", element("small.minor", detail, line.warming_up ? ", warming up" : null));
}

function bookTiles(symbols, book) {
  const count = (test) => symbols.filter(test).length;
  const stale = count((line) => line.freshness === "stale");
  const alerted = count((line) => line.rules.length);
  const held = symbols.filter((line) => line.positions);
  const general = [
    tile("Symbols", "", amount(symbols.length), "", [element(stale ? "span.bad" : "span", `${amount(stale)} stale or delayed`)]),
    tile("With alerts", alerted ? "bad" : "", amount(alerted), "", [`${amount(count((line) => verdict(line) === "rich"))} rich, ${amount(count((line) => verdict(line) === "cheap"))} cheap`]),
  ];
  if (!held.length) return general;
  const old = held.filter((line) => line.freshness === "stale").length;
  const note = (text) => [book ? text : "a position has no value", ...(old ? [element("span.bad", `${counted(old, "symbol")} of it stale`)] : [])];
  return [
    ...general,
    tile("The book's mark", "", amount(book?.mark), "", note(`${counted(held.reduce((sum, line) => sum + line.positions, 0), "swap")} on ${counted(held.length, "symbol")}`)),
    tile("Expected profit", "", amount(book?.expected_pnl), "", note("at expiry")),
    tile("99% loss", "", amount(book?.var99), "", note("with no diversification")),
    tile("99% shortfall", "", amount(book?.es99), "", note("the mean loss beyond that")),
  ];
}
