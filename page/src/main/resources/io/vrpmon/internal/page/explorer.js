// One symbol on any day. The live page and the replay report both show it, each from its own Source.

import { choices, choose } from "./address.js";
import { button, element, fill, fillOrHide, set, setChoices } from "./dom.js";
import { alertsCard, banner, episodesOn, showEpisodes, showFiring } from "./episodes.js";
import { explanationCard, showExplanation } from "./explanation.js";
import { forecastCards, showForecast, showTermStructure } from "./forecasts.js";
import { freshnessOf, sessionDate } from "./format.js";
import { HistoryCharts } from "./history-charts.js";
import { showName, showSummary, tiles, titleParts } from "./summary.js";
import { showTables, tableCards } from "./tables.js";

/**
 * Where figures come from, in the shapes of the service's API. What it lacks, it refuses with a Missing.
 *
 * @typedef {object} Source
 * @property {boolean} live
 * @property {(symbol, model) => Promise<object>} latest as /symbol, or as /day
 * @property {(symbol, model, date) => Promise<object>} day as /day
 * @property {(latest, model) => Promise<object>} daily as /history, for every session
 * @property {(symbol, model, date?) => Promise<object>} intraday as /history, for one session or the last few
 * @property {(latest) => Promise<{episodes, marks}>} timeline
 * @property {(symbol, model, date) => Promise<object>} explanation
 */

/** There is no such symbol, model or day. */
export class Missing extends Error {}

const ISO_DATE = /^[1-9]\d{3}-\d\d-\d\d$/;
const NO_ZOOM = { from: null, to: null };
const RANGES = { "3M": 3, "1Y": 12, "5Y": 60 };

let shown;

function control(tag, id, label, change = {}) {
  const node = set(element(tag), { id, "aria-label": label, title: label, type: tag === "input" && "date" });
  node.addEventListener("change", () => {
    // A year that is being typed passes through 0002 and 0020.
    if (tag !== "input" || !node.value || ISO_DATE.test(node.value)) choose({ [id]: node.value, ...change });
  });
  return node;
}

const modelMenu = control("select", "model", "Model");
const spanMenu = control("select", "span", "History", NO_ZOOM);
const dates = { date: control("input", "date", "Day"), from: control("input", "from", "From"), to: control("input", "to", "To") };
const latestButton = button("Latest", () => choose({ date: null }), { id: "latest" });
const others = set(element("span.choices"), { id: "compare", role: "group", "aria-label": "Compare with" });
const zooms = element("span.controls", dates.from, dates.to, ...Object.entries(RANGES).map(([label, months]) => button(label, () => zoomTo(months))));
others.addEventListener("change", () => choose({ compare: [...others.querySelectorAll(":checked")].map((box) => box.value).join(",") }));

const history = new HistoryCharts("", "History", [others, spanMenu, zooms, button("All", () => choose(NO_ZOOM), { id: "all" })], {
  onZoom: ([from, to] = []) => choose({ from, to }),
  onPick: (date) => choose({ date, span: shown.span, ...(shown.span === "intraday" && NO_ZOOM) }),
});
const path = new HistoryCharts("path-", "During the day", []);
const notice = set(element("p.notice"), { id: "unknown", role: "alert" });
const figures = set(
  element("div.figures", banner, tiles, history.node, element("div.cards", ...forecastCards), path.node, element("div.cards", explanationCard, ...tableCards)),
  { id: "figures" },
);
const dayControls = element("div.controls", modelMenu,
  button("‹", () => step(-1), { id: "earlier", "aria-label": "The session before" }), dates.date,
  button("›", () => step(1), { id: "later", "aria-label": "The session after" }), latestButton);

export const explorer = set(element("div.explorer", set(element("div", ...titleParts, dayControls), { id: "title" }), notice, figures), { id: "explorer" });
export { alertsCard };

/** The choices that decide which figures are loaded. The others only change how they are shown. */
export const subjectOf = ({ symbol, model, date, span, compare }) => JSON.stringify([symbol, model, date, span, compare]);

/** All that showExplorer needs; or a notice, if the source lacks what is asked for. */
export async function loadExplorer(source, chosen) {
  const content = { source, subject: subjectOf(chosen), symbol: chosen.symbol, models: [] };
  try {
    const latest = await source.latest(chosen.symbol, chosen.model).catch(async (error) => {
      if (error instanceof Missing && chosen.model) content.models = (await source.latest(chosen.symbol)).models;
      throw error;
    });
    const { symbol, model, models } = latest;
    Object.assign(content, { symbol, model, models });
    if (chosen.date && !(ISO_DATE.test(chosen.date) && Date.parse(chosen.date))) throw new Missing(`${chosen.date} is not a date such as 2008-10-10`);
    const latestDate = (latest.state ?? latest.premium)?.date;
    const day = chosen.date < latestDate ? await source.day(symbol, model, chosen.date) : latest;
    const date = (day.state ?? day.premium)?.date;
    const [daily, intraday, timeline] = await Promise.all([
      source.daily(latest, model),
      source.intraday(symbol, model, chosen.date || chosen.span === "daily" || !source.live ? date : undefined),
      source.timeline(latest),
    ]);
    const hasNowcasts = [intraday.states, intraday.premia].some(({ is_final }) => is_final.includes(false));
    const usual = source.live && hasNowcasts && !chosen.date ? "intraday" : "daily";
    const span = ["daily", "intraday"].includes(chosen.span) ? chosen.span : usual;
    const compared = models.filter((other) => other !== model && chosen.compare?.split(",").includes(other));
    const load = (other) => (span === "daily" ? source.daily(latest, other) : source.intraday(symbol, other, chosen.date || !source.live ? date : undefined));
    const histories = [[model, span === "daily" ? daily : intraday], ...(await Promise.all(compared.map(async (other) => [other, await load(other)])))];
    const sessions = (daily.premia.date.length ? daily.premia : daily.states).date;
    return { ...content, day, date, isLatest: day === latest, span, histories, sessions, timeline, path: span === "daily" && hasNowcasts && intraday };
  } catch (error) {
    if (error instanceof Missing) return { ...content, problem: error.message };
    throw error;
  }
}

/** Takes what loadExplorer gave, and for live figures the service's present time. */
export function showExplorer(content, now) {
  const chosen = choices();
  const { source, symbol, model = chosen.model, models, problem, day, date, span, histories, sessions, timeline } = (shown = content);
  document.body.dataset.subject = symbol;
  setChoices(modelMenu, [...new Set([...models, model])].filter(Boolean).map((name) => [name, name]), model);
  setDate(dates.date, problem ? chosen.date : date);
  latestButton.hidden = !chosen.date;
  fillOrHide(notice, problem ? `No figures: ${problem}.` : chosen.date && date && chosen.date !== date ? `There is no close of ${sessionDate(chosen.date)}; this is the last session before it.` : "");
  figures.hidden = alertsCard.hidden = Boolean(problem);
  if (problem) return showName(symbol);

  // A corrected close changes the next session's return too.
  const before = sessions[sessions.indexOf(date) - 1] ?? date;
  const corrections = timeline.marks.filter((mark) => mark.kind === "correction" && mark.date <= date && mark.through >= before);
  explorer.classList.toggle("stale", !day.past && Boolean(freshnessOf(day).grey));
  showSummary(day, now, corrections);
  showFiring(day.firing?.map((start) => ({ start })) ?? episodesOn(timeline.episodes, date), day);
  showHistoryControls(content, chosen);
  const drawn = { timeline, days: day.premium?.horizon_days };
  history.show({ ...drawn, histories, daily: span === "daily", chosen: chosen.date && date }, [chosen.from, chosen.to]);
  path.node.hidden = !content.path;
  if (content.path) path.show({ ...drawn, histories: [[model, content.path]], daily: false });
  showTermStructure(day);
  showForecast(day, chosen);
  showExplanation(source, day, date);
  showTables(day, now, corrections);
  showEpisodes(timeline.episodes);
}

function showHistoryControls({ model, models, span, histories, sessions }, chosen) {
  setChoices(spanMenu, [["intraday", "Intraday"], ["daily", "Daily"]], span);
  zooms.hidden = span !== "daily";
  setDate(dates.from, chosen.from ?? sessions[0]);
  setDate(dates.to, chosen.to ?? sessions.at(-1));
  const box = (name) => element("label", set(element("input"), { type: "checkbox", value: name }), name);
  fill(others, ...models.filter((name) => name !== model).map(box));
  for (const input of others.querySelectorAll("input")) input.checked = histories.some(([name]) => name === input.value);
}

/** An update leaves alone what is being typed. */
function setDate(input, date) {
  if (document.activeElement !== input) input.value = ISO_DATE.test(date) ? date : "";
}

function step(by) {
  const date = shown.sessions?.[shown.sessions.indexOf(shown.date) + by];
  if (date) choose({ date, ...(shown.span === "intraday" && NO_ZOOM) });
}

/** Shows so many months: around the chosen day, or up to the latest. */
function zoomTo(months) {
  const shifted = (by) => new Date(Date.parse(shown.date) + by * 30.44 * 86_400_000).toISOString().slice(0, "yyyy-mm-dd".length);
  choose(shown.isLatest ? { from: shifted(-months), to: null } : { from: shifted(-months / 2), to: shifted(months / 2) });
}
