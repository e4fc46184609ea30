// The charts of one symbol.

import { Chart } from "./chart.js";
import { byId, element, setChoices, setSubtitle, showTable } from "./dom.js";
import * as format from "./format.js";

const { fixed, pointsOf, premiumPoints, signed, volatility } = format;

const LEGS = [{ tone: "implied", label: "implied" }, { tone: "expected", label: "expected" }];
const spot = new Chart(byId("volatility"), [{ tone: "expected" }], { group: "time" });
const intensity = new Chart(byId("intensity"), [{ tone: "jump" }], { group: "time", zero: true });
const legs = new Chart(byId("legs"), LEGS, { group: "time" });
const premium = new Chart(byId("premium"), [{ tone: "premium", format: signed }], { group: "time", zero: true });
const curve = new Chart(byId("curve"), LEGS.map((leg) => ({ ...leg, dots: true })), { height: 130 });
const density = new Chart(
  byId("forecast"),
  [{ tone: "expected", area: true, bare: true }, { tone: "bad", area: true, bare: true }],
  { height: 200, zero: true, yAxis: false },
);

const HALF_HOUR_MS = 30 * 60_000;
const NO_STATE = "This model has published no state.";
const NO_PREMIUM = "This model has published no premium.";

// How each target is drawn: its axis, and that axis's slope, by which a density is divided.
const AS_VOLATILITY = { unit: "% a year", axis: volatility, slope: (v) => 50 / Math.sqrt(v), holds: (v) => v > 0 };
const TARGETS = {
  return: { label: "Log return", unit: "%", digits: 2, axis: (r) => 100 * r },
  realized_variance: { label: "Realized volatility", ...AS_VOLATILITY },
  swap_variance: { label: "Close-to-close volatility", ...AS_VOLATILITY },
  spot_variance: { label: "Spot volatility", ...AS_VOLATILITY },
  premium: { label: "Premium", unit: "variance", digits: 4, axis: (v) => v },
};

export function showHistory(detail, { states, premia }, span) {
  const bands = (name, unit = (value) => value) => ({
    values: states[name].map(unit),
    low: states[`${name}_q05`].map(unit),
    high: states[`${name}_q95`].map(unit),
  });
  const stateAxis = timeAxis(states, span);
  const marks = alertPositions(detail, states, span);
  spot.show({ ...stateAxis, marks, lines: [bands("variance", volatility)] }, NO_STATE);
  const jumps = states.intensity_q95.some(Boolean) ? { ...stateAxis, marks, lines: [bands("intensity")] } : null;
  intensity.show(jumps, states.time.length ? "This model has no jumps." : NO_STATE);

  const points = (name) => premia[name].map((vrp, i) => premiumPoints(vrp, premia.expected_variance[i], premia.implied_variance[i]));
  const leg = (name) => ({ values: premia[name].map(volatility) });
  const premiumAxis = timeAxis(premia, span);
  legs.show({ ...premiumAxis, lines: [leg("implied_variance"), leg("expected_variance")] }, NO_PREMIUM);
  premium.show({ ...premiumAxis, lines: [{ values: points("vrp"), low: points("vrp_q05"), high: points("vrp_q95") }] }, NO_PREMIUM);
  const days = detail.premium ? `${detail.premium.horizon_days} days, ` : "";
  setSubtitle("legs", `${days}% a year`);
  setSubtitle("premium", `${days}expected less implied, in volatility points`);
}

export function showTermStructure({ premia }) {
  const days = premia.map((each) => each.horizon_days);
  const leg = (name) => ({ values: premia.map((each) => volatility(each[name])) });
  curve.show(
    {
      x: days,
      lines: [leg("implied_variance"), leg("expected_variance")],
      describe: (i) => `${days[i]} days`,
      tick: (x) => `${x}d`,
      ticks: () => days,
      rest: 0,
    },
    NO_PREMIUM,
  );
  showTable(byId("curve"), {
    headings: ["Days", "Implied", "Expected", "Premium", "Diffusion", "Jumps"],
    rows: premia.map((each) => [
      String(each.horizon_days),
      fixed(volatility(each.implied_variance), 2),
      fixed(volatility(each.expected_variance), 2),
      element("b.premium", signed(pointsOf(each), 2)),
      signed(pointsOf(each, "vrp_diffusion"), 2),
      signed(pointsOf(each, "vrp_jump"), 2),
    ]),
  });
}

export function showForecast({ densities }) {
  const targets = Object.keys(TARGETS).filter((name) => densities.some((each) => each.target === name));
  const name = setChoices(byId("target"), targets.map((each) => [each, TARGETS[each].label]), byId("target").value);
  const offered = densities.filter((each) => each.target === name).sort((a, b) => a.horizon_sessions - b.horizon_sessions);
  const horizons = offered.map((each) => [String(each.horizon_sessions), format.sessions(each.horizon_sessions)]);
  const horizon = setChoices(byId("horizon"), horizons, byId("horizon").value);
  const forecast = offered.find((each) => String(each.horizon_sessions) === horizon);
  const target = TARGETS[name];
  setSubtitle("forecast", target?.unit);
  density.show(forecast && densityPicture(forecast, target), forecast ? "The forecast is a single value." : "Forecasts are made at each session's close.");
  const quantiles = forecast?.quantiles.filter(({ level }) => [0.01, 0.05, 0.25, 0.5, 0.75, 0.95, 0.99].includes(level));
  showTable(byId("forecast"), {
    headings: quantiles && ["Quantile", ...quantiles.map(({ level }) => format.percent(level, 0))],
    rows: quantiles ? [["Value", ...quantiles.map(({ value }) => fixed(target.axis(value), target.digits ?? 1))]] : [],
  });
}

function densityPicture(forecast, { axis, slope = () => 1, holds = () => true }) {
  const kept = forecast.grid.map((value, i) => [value, forecast.density[i]]).filter(([value]) => holds(value));
  const x = kept.map(([value]) => axis(value));
  const values = kept.map(([value, height]) => height / slope(value));
  const risk = forecast.tail_risks.find((each) => each.confidence === 0.99);
  const tail = kept.map(([value], i) => (risk && value <= -risk.value_at_risk ? values[i] : null));
  const made = `Made at the close of ${format.sessionDate(forecast.date)}`;
  return {
    x,
    lines: [{ values }, { values: tail }],
    describe: () => (risk ? `${made}; red is the worst 1%` : made),
    tick: (value) => String(Number(value.toPrecision(4))).replace("-", "−"),
  };
}

/** Points are evenly spaced, so nights and weekends take no room. */
function timeAxis({ time, date, is_final }, span) {
  const x = time.map((_, i) => i);
  const starts = (digits) => x.filter((i) => i > 0 && date[i].slice(0, digits) !== date[i - 1].slice(0, digits));
  const months = starts("yyyy-mm".length);
  const days = starts("yyyy-mm-dd".length);
  const brief = Date.parse(time.at(-1)) - Date.parse(time[0]) < HALF_HOUR_MS;
  let positions = x;
  let tick = (i) => (days.length ? format.dayAndClock : brief ? format.clockWithSeconds : format.clock)(time[i]);
  if (months.length >= 4) {
    [positions, tick] = [months, (i) => format.sessionMonth(date[i])];
  } else if (span === "daily" || days.length >= 3) {
    [positions, tick] = [days.length ? days : x, (i) => format.sessionDay(date[i])];
  }
  return {
    x,
    describe: (i) => (is_final[i] ? `Close of ${format.sessionDate(date[i])}` : format.dayAndClock(time[i])),
    ticks: (room) => positions.filter((_, n) => n % Math.ceil(positions.length / room) === 0),
    tick,
  };
}

function alertPositions({ alerts, model }, { time, date }, span) {
  return alerts
    .filter((alert) => alert.firing && alert.model === model)
    .map((alert) => (span === "daily" ? date.indexOf(alert.date) : time.indexOf(alert.time)))
    .filter((position) => position >= 0);
}
