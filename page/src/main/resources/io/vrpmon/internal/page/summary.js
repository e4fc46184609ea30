// The head of a symbol's page: what it is, as of when, and the main figures.

import { element, fill, fillOrHide, set, setBadge, tile } from "./dom.js";
import {
  age, fixed, freshnessOf, instant, moveTone, percent, pointsOf, priceMove, range, sessionDate, sessionDay, shareLost, signed, verdict, volatility, words,
} from "./format.js";

const part = (spec, id) => set(element(spec), { id });
const name = part("h1", "symbol");
const move = part("span", "move");
const freshness = part("span.badge", "freshness");
const missing = part("span.badge.warn", "missing");
const caveats = part("span.badge.warn", "caveats");
const asOf = part("span.note", "as-of");

export const titleParts = [name, move, freshness, missing, caveats, asOf];
export const tiles = part("dl.tiles", "tiles");

/** Shows a symbol's name with no figures. */
export function showName(symbol) {
  fill(name, element("bdi", symbol));
  titleParts.slice(1).forEach((node) => fillOrHide(node));
}

/** Takes the service's present time for live figures, and the corrections that concern a past day. */
export function showSummary(day, now, corrections) {
  const latest = day.state ?? day.premium;
  const logReturn = !day.past ? day.log_return : corrections.length ? null : day.session?.measures.log_return;
  fill(name, element("bdi", day.symbol));
  fillOrHide(move, priceMove(logReturn));
  move.className = moveTone(logReturn);
  const { label, tone } = now == null ? { tone: "" } : day.past ? { label: "Past day", tone: "warn" } : freshnessOf(day);
  setBadge(freshness, label, tone);
  fillOrHide(missing, day.state?.stale.length ? `Stale input: ${day.state.stale.join(", ")}` : "");
  const parts = latest?.unidentified?.map(words).join(", ").toLowerCase();
  const notes = [latest?.warming_up && "Warming up", parts && `Not measured: ${parts}`, corrections.length && "Corrected"];
  fillOrHide(caveats, notes.filter(Boolean).join(" · "));
  const inputAge = day.input_time && day.freshness !== "off_clock" ? `; inputs ${age(day.input_time, now)} old` : "";
  fillOrHide(asOf, latest && `${latest.is_final ? `Final for ${sessionDate(latest.date)}` : `Nowcast at ${instant(latest.time)}`}${inputAge}`);
  fill(tiles, ...figures(day));
}

function figures({ state, premium, densities }) {
  const days = premium ? `, ${premium.horizon_days} days` : "";
  const band = (low, high, text = fixed) => `90%: ${range(low, high, text)}`;
  const next = densities.find((density) => density.target === "return" && density.horizon_sessions === 1);
  const risk = next?.tail_risks.find((each) => each.confidence === 0.99);
  const rank = premium?.percentile == null ? "" : `, percentile ${fixed(premium.percentile, 0)}`;
  return [
    tile("Spot volatility", "expected", fixed(volatility(state?.variance)), "%",
      state && ["the filtered level", band(volatility(state.variance_q05), volatility(state.variance_q95))]),
    tile(`Expected${days}`, "expected", fixed(volatility(premium?.expected_variance)), "%", premium && ["the model's forecast"]),
    tile(`Implied${days}`, "implied", fixed(volatility(premium?.implied_variance)), "%", premium && ["fitted swap rate"]),
    tile(`Premium${days}`, "premium", signed(pointsOf(premium)), "points",
      premium && [element("span", element("b.verdict-word", verdict(premium)), rank), band(pointsOf(premium, "vrp_q95"), pointsOf(premium, "vrp_q05"), signed)]),
    tile("Jump intensity", "jump", fixed(state?.intensity), "a year",
      state && [`jump this session: ${percent(state.jump_probability, 0)}`, band(state.intensity_q05, state.intensity_q95)]),
    tile("Value at risk, 99%", "", fixed(risk && 100 * shareLost(risk.value_at_risk), 2), "% of value",
      risk && [`shortfall ${percent(shareLost(risk.expected_shortfall), 2)}`, `1 session from ${sessionDay(next.date)}`]),
  ];
}
