// Polls the API and says plainly when what is shown cannot be trusted. The address's fragment holds
// the symbol, model and span, so a view can be bookmarked.

import { byId, element, fillOrHide, setBadge } from "./dom.js";
import { instant } from "./format.js";
import { showForecast, showHistory, showTermStructure } from "./plots.js";
import { showSummary } from "./summary.js";
import { showRejects, showTables } from "./tables.js";
import { showWatchlist } from "./watchlist.js";

const PAUSE_MS = 1000;
const TIMEOUT_MS = 8000;

let lastContact;
let defaultSymbol;
let latestRound = 0;
let timer;

const choices = () => Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
const query = (fields) => new URLSearchParams(Object.entries(fields).filter(([, value]) => value != null));
const linkWith = (change) => `#${query({ ...choices(), ...change })}`;

async function get(route, fields = {}) {
  // Not a relative address: fetch refuses one when the page's own address holds a password.
  const url = new URL(`api/v1/${route}?${query(fields)}`, location.origin + location.pathname);
  const reply = await fetch(url, { signal: AbortSignal.timeout(TIMEOUT_MS) });
  if (!reply.ok) throw new Error(`HTTP ${reply.status}`);
  return reply.json();
}

async function load() {
  const chosen = choices();
  const [status, { symbols }] = await Promise.all([get("status"), get("symbols", { model: chosen.model })]);
  const line = symbols.find((each) => each.symbol === (chosen.symbol ?? defaultSymbol)) ?? symbols[0];
  if (!line || !status.loaded) return { status, symbols: [] };
  defaultSymbol = line.symbol;
  const fields = { symbol: line.symbol, model: line.model };
  const span = chosen.span === "daily" ? "daily" : "intraday";
  const [detail, history] = await Promise.all([get("symbol", fields), get("history", { ...fields, span })]);
  const missing = chosen.symbol != null && chosen.symbol !== line.symbol ? chosen.symbol : null;
  return { status, symbols, detail, history, span, missing };
}

function show({ status, symbols, detail, history, span, missing }) {
  fillOrHide(byId("notice"), status.notice);
  showRejects(status.rejects);
  byId("desk").hidden = !detail;
  fillOrHide(byId("empty"), ...(detail ? [] : whyEmpty(status)));
  if (detail) {
    showWatchlist(symbols, detail.symbol, (symbol) => linkWith({ symbol }));
    showSymbol(detail, history, span);
  }
  showConnection(status, missing);
}

function showSymbol(detail, history, span) {
  showSummary(detail);
  byId("span").value = span;
  showHistory(detail, history, span);
  showTermStructure(detail);
  showForecast(detail);
  showTables(detail);
}

function whyEmpty({ loaded }) {
  const [heading, text] = loaded
    ? ["No figures yet", "Nothing has been published. A symbol appears here once its first interval or session has closed."]
    : ["Loading", "The service is reading what has been published so far."];
  return [element("h1", heading), element("p", text)];
}

function showConnection({ ready, problem, waiting_for_registry, omitted }, missing) {
  if (problem) {
    freeze("Feed interrupted", `These figures are not being updated: ${problem}.`);
    return;
  }
  document.body.classList.remove("frozen");
  const [label, tone] = waiting_for_registry ? ["Waiting for the registry", "warn"] : ready ? ["Connected", "good"] : ["Not processing", "warn"];
  setBadge(byId("connection"), label, tone);
  const full = omitted ? "There are more symbols and models than this page can hold; some are not shown." : "";
  fillOrHide(byId("problem"), missing == null ? full : `Nothing is published for ${missing}; another symbol is shown.`);
}

function freeze(label, explanation) {
  document.body.classList.add("frozen");
  setBadge(byId("connection"), label, "bad");
  setBadge(byId("freshness"), "Not updating", "bad");
  fillOrHide(byId("problem"), explanation);
}

async function refresh() {
  clearTimeout(timer);
  const round = ++latestRound;
  const started = performance.now();
  try {
    const content = await load();
    if (round !== latestRound) return;
    lastContact = Date.now();
    show(content);
  } catch (error) {
    if (round !== latestRound) return;
    const since = lastContact ? ` These figures are as they were at ${instant(lastContact)}.` : "";
    freeze("Disconnected", `The service does not answer (${error.message}).${since} Trying again.`);
  }
  // A slow answer lengthens the pause, so that open pages never add much to a busy service's load.
  timer = setTimeout(refresh, Math.min(TIMEOUT_MS, Math.max(PAUSE_MS, 4 * (performance.now() - started))));
}

for (const name of ["model", "span"]) {
  byId(name).addEventListener("change", (event) => location.assign(linkWith({ [name]: event.target.value })));
}
for (const name of ["filter", "target", "horizon"]) byId(name).addEventListener("input", refresh);
addEventListener("hashchange", refresh);
document.addEventListener("visibilitychange", refresh);
refresh();
