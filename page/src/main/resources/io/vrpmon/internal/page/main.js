// The live page. It polls the API, and says plainly when what is shown cannot be trusted.

import { choices, query } from "./address.js";
import { withCsv } from "./csv.js";
import { byId, card, element, fill, fillOrHide, setBadge, setSubtitle, showTable } from "./dom.js";
import { alertsCard, explorer, loadExplorer, showExplorer, subjectOf } from "./explorer.js";
import { dateAndClock, instant, words } from "./format.js";
import { showOverview } from "./overview.js";
import { get, service } from "./service.js";
import { showWatchlist } from "./watchlist.js";

const MIN_PAUSE_MS = 1000;
const MAX_PAUSE_MS = 8000;

const rejectsCard = withCsv(card("rejects", "Rejected inputs"));
rejectsCard.hidden = true;
document.body.append(rejectsCard);
byId("symbol-page").append(explorer);
byId("desk").append(alertsCard);

/** What was last loaded, and why nothing newer could be, if so. */
let content;
let outage;
let latestRound = 0;
let timer;

async function load(chosen) {
  const [status, overview, symbol] = await Promise.all([
    get("status"),
    get("overview", { model: chosen.model }),
    chosen.symbol && loadExplorer(service, chosen),
  ]);
  return { subject: subjectOf(chosen), loaded: Date.now(), status, overview, symbol };
}

function show() {
  const chosen = choices();
  byId("home").href = `#${query({ model: chosen.model })}`;
  // Figures of another symbol, model or day are never left under the name of the one asked for.
  const current = content?.subject === subjectOf(chosen);
  const blank = !current ? ["No figures", "The service does not answer, so this view cannot be shown."] : whyEmpty(content);
  fillOrHide(byId("empty"), ...(blank ? [element("h1", blank[0]), element("p", blank[1])] : []));
  byId("overview").hidden = Boolean(blank || chosen.symbol);
  byId("desk").hidden = Boolean(blank || !chosen.symbol);
  if (!blank) {
    const { status, overview, symbol } = content;
    // Ages are by the service's clock, since the reader's may be wrong.
    const now = Date.parse(status.now) + (Date.now() - content.loaded);
    if (symbol) {
      showWatchlist(overview.symbols, symbol.symbol, symbol.model ?? chosen.model);
      showExplorer(symbol, now);
    } else {
      showOverview(overview, now);
    }
    const alerted = overview.symbols.some((line) => line.rules.length && (!symbol || line.symbol === symbol.symbol));
    document.title = `${alerted ? "▲ " : ""}${symbol ? `${symbol.symbol} · ` : ""}vrpmon`;
  }
  if (content) showStatus(content.status);
  showConnection(content?.status);
}

function whyEmpty({ status, overview }) {
  if (!status.loaded) return ["Loading", "The service is reading what has been published so far."];
  return overview.symbols.length ? null : ["No figures yet", "Nothing has been published. A symbol appears here once its first interval or session has closed."];
}

function showStatus({ notice, started, rejects }) {
  fillOrHide(byId("notice"), notice);
  fill(byId("started"), `Started ${dateAndClock(started)}`);
  rejectsCard.hidden = !rejects.length;
  setSubtitle(rejectsCard, "the latest, of all symbols");
  showTable(rejectsCard, {
    prose: true,
    headings: ["Rejected", "Symbol", "Reason", "Record", "Why"],
    rows: rejects.map(({ time, symbol, reason, topic, partition, offset, message }) =>
      [dateAndClock(time), element("bdi", symbol), words(reason.toLowerCase()), `${topic}-${partition} at ${offset}`, message]),
  });
}

function showConnection({ ready, problem, waiting_for_registry, omitted, history_problem } = {}) {
  document.body.classList.toggle("frozen", Boolean(outage || problem));
  if (outage) {
    const since = content ? ` These figures are as they were at ${instant(content.loaded)}.` : "";
    freeze("Disconnected", `The service does not answer (${outage}).${since} Trying again.`);
  } else if (problem) {
    freeze("Feed interrupted", `These figures are not being updated: ${problem}.`);
  } else {
    const [label, tone] = waiting_for_registry ? ["Waiting for the registry", "warn"] : ready ? ["Connected", "good"] : ["Not processing", "warn"];
    setBadge(byId("connection"), label, tone);
    const full = omitted && "There are more symbols and models than this page can hold; some are not shown.";
    const unkept = history_problem && `The charts and past days are not being updated: ${history_problem}.`;
    fillOrHide(byId("problem"), [full, unkept].filter(Boolean).join(" "));
  }
}

function freeze(label, explanation) {
  setBadge(byId("connection"), label, "bad");
  for (const badge of document.querySelectorAll("#freshness, #symbols .badge")) setBadge(badge, "Not updating", "bad");
  fillOrHide(byId("problem"), explanation);
}

async function refresh() {
  clearTimeout(timer);
  const round = ++latestRound;
  const started = performance.now();
  const result = await load(choices()).then((loaded) => ({ loaded }), (error) => ({ error }));
  if (round !== latestRound) return;
  content = result.loaded ?? content;
  outage = result.error?.message;
  document.body.classList.remove("loading");
  // A slow answer lengthens the pause, so that open pages never add much to a busy service's load.
  timer = setTimeout(refresh, Math.min(MAX_PAUSE_MS, Math.max(MIN_PAUSE_MS, 4 * (performance.now() - started))));
  show();
}

addEventListener("hashchange", () => {
  const loading = content?.subject !== subjectOf(choices());
  document.body.classList.toggle("loading", loading);
  if (loading) refresh();
  else show();
});
byId("filter").addEventListener("input", show);
document.addEventListener("visibilitychange", refresh);
refresh();
