// The head of a symbol's page: what it is, as of when, what is firing, and the main figures.

import { byId, element, fill, fillOrHide, setBadge, setChoices } from "./dom.js";
import * as format from "./format.js";

const { fixed, percent, pointsOf, range, signed, volatility } = format;

export function showSummary(detail) {
  const latest = detail.state ?? detail.premium;
  const freshness = format.FRESHNESS[detail.freshness] ?? { label: "No figures yet", tone: "" };
  document.title = `${detail.firing.length ? "▲ " : ""}${detail.symbol} · vrpmon`;
  document.querySelector("main").classList.toggle("stale", detail.freshness === "stale");
  fill(byId("symbol"), element("bdi", detail.symbol));
  fillOrHide(byId("move"), format.priceMove(detail.log_return));
  byId("move").className = format.moveTone(detail.log_return);
  setBadge(byId("freshness"), freshness.label, freshness.tone);
  fillOrHide(byId("missing"), detail.state?.stale.length ? `Stale input: ${detail.state.stale.join(", ")}` : "");
  fillOrHide(byId("caveats"), caveats(latest));
  fill(byId("as-of"), latest && asOf(latest));
  setChoices(byId("model"), detail.models.map((model) => [model, model]), detail.model);
  fillOrHide(byId("firing"), ...firingLines(detail));
  fill(byId("tiles"), ...tiles(detail));
}

function caveats(figures) {
  const parts = figures?.unidentified?.map(format.words).join(", ").toLowerCase();
  return [figures?.warming_up && "Warming up", parts && `Not measured: ${parts}`].filter(Boolean).join(" · ");
}

function asOf({ is_final, date, time }) {
  return is_final ? `Final for ${format.sessionDate(date)}` : `Nowcast at ${format.instant(time)}`;
}

/** One line a rule: the shown model's own words where it is among those firing. */
function firingLines({ firing, model }) {
  return [...new Set(firing.map((alert) => alert.rule))].map((rule) => {
    const alerts = firing.filter((alert) => alert.rule === rule);
    const alert = alerts.find((each) => each.model === model) ?? alerts[0];
    const source = [alerts.map((each) => each.model).join(", "), format.dayAndClock(alert.time)];
    return element("li", element("b.bad", format.words(rule)), element("small", source.filter(Boolean).join(", ")), alert.message);
  });
}

function tiles({ state, premium, densities }) {
  const days = premium ? `, ${premium.horizon_days} days` : "";
  const variance = (value) => `variance ${fixed(value, 4)}`;
  const band = (low, high, text = fixed) => `90%: ${range(low, high, text)}`;
  const next = densities.find((density) => density.target === "return" && density.horizon_sessions === 1);
  const risk = next?.tail_risks.find((each) => each.confidence === 0.99);
  return [
    tile("Spot volatility", "expected", fixed(volatility(state?.variance)), "%",
      state && [variance(state.variance), band(volatility(state.variance_q05), volatility(state.variance_q95))]),
    tile(`Expected${days}`, "expected", fixed(volatility(premium?.expected_variance)), "%",
      premium && [variance(premium.expected_variance), "the model's forecast"]),
    tile(`Implied${days}`, "implied", fixed(volatility(premium?.implied_variance)), "%",
      premium && [variance(premium.implied_variance), "fitted swap rate"]),
    tile(`Premium${days}`, "premium", signed(pointsOf(premium)), "vol points",
      premium && [variance(premium.vrp), band(pointsOf(premium, "vrp_q05"), pointsOf(premium, "vrp_q95"), signed)]),
    tile("Jump intensity", "jump", fixed(state?.intensity), "a year",
      state && [`jump this session: ${percent(state.jump_probability, 0)}`, band(state.intensity_q05, state.intensity_q95)]),
    tile("Value at risk, 99%", "", fixed(risk && 100 * risk.value_at_risk, 2), "%",
      risk && [`shortfall ${percent(risk.expected_shortfall, 2)}`, `1 session from ${format.sessionDay(next.date)}`]),
  ];
}

function tile(name, tone, figure, unit, notes) {
  return element(
    "div",
    element("dt", name),
    element(`dd.figure.${tone}`, figure, notes && element("small", unit)),
    ...(notes ?? ["not published"]).map((note) => element("dd.note", note)),
  );
}
