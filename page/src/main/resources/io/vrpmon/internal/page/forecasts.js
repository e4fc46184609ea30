// What one day says of the future: the term structure and a forecast density.

import { choose } from "./address.js";
import { Chart } from "./chart.js";
import { withCsv } from "./csv.js";
import { card, element, set, setChoices, setSubtitle, showTable } from "./dom.js";
import { counted, fixed, partOf, percent, pointsOf, premiumPoints, sessionDate, shareLost, signed, volatility } from "./format.js";

const menu = (id, label) => {
  const select = set(element("select"), { id, "aria-label": label });
  select.addEventListener("change", () => choose({ [id]: select.value }));
  return select;
};
const targetMenu = menu("target", "Forecast of");
const horizonMenu = menu("horizon", "Forecast horizon");
const curveCard = withCsv(card("curve", "Term structure"));
const forecastCard = withCsv(card("forecast", "Forecast density", targetMenu, horizonMenu));
const curve = new Chart(curveCard, { height: 130 });
const density = new Chart(forecastCard, { height: 200, zero: true, yAxis: false });

export const forecastCards = [curveCard, forecastCard];

const TABLE_LEVELS = [0.01, 0.05, 0.25, 0.5, 0.75, 0.95, 0.99];

// Each target's axis, from its stored unit. A variance of zero or less has no place on it.
const AS_VOLATILITY = { unit: "% a year", axis: (variance) => (variance > 0 ? volatility(variance) : null) };
const TARGETS = {
  return: { label: "Price change", unit: "%", digits: 2, axis: (logReturn) => 100 * Math.expm1(logReturn) },
  realized_variance: { label: "Realized volatility", ...AS_VOLATILITY },
  swap_variance: { label: "Close-to-close volatility", ...AS_VOLATILITY },
  spot_variance: { label: "Spot volatility", ...AS_VOLATILITY },
  premium: {
    label: "Premium",
    unit: "points, at this day's implied volatility",
    falling: true,
    axis: (vrp, implied) => (implied + vrp > 0 ? premiumPoints(implied, vrp) : null),
  },
};

export function showTermStructure({ premia }) {
  const days = premia.map((each) => each.horizon_days);
  const leg = (name) => ({ tone: name, label: name, shape: "dots", values: premia.map((each) => volatility(each[`${name}_variance`])) });
  setSubtitle(curveCard, "% a year; premium in points");
  curve.show(
    { x: days, lines: [leg("implied"), leg("expected")], describe: (i) => `${days[i]} days`, ticks: () => days.map((x) => [x, `${x}d`]), rest: 0 },
    "This model has published no premium.",
  );
  showTable(curveCard, {
    headings: ["Days", "Implied", "Expected", "Premium", "Diffusion", "Jumps"],
    rows: premia.map((each) => [
      String(each.horizon_days),
      fixed(volatility(each.implied_variance), 2),
      fixed(volatility(each.expected_variance), 2),
      element("b.premium", signed(pointsOf(each), 2)),
      signed(partOf(each, "vrp_diffusion"), 2),
      signed(partOf(each, "vrp_jump"), 2),
    ]),
  });
}

export function showForecast({ densities, premium }, chosen) {
  const targets = Object.keys(TARGETS).filter((name) => densities.some((each) => each.target === name));
  const name = setChoices(targetMenu, targets.map((each) => [each, TARGETS[each].label]), chosen.target);
  const offered = densities.filter((each) => each.target === name).sort((a, b) => a.horizon_sessions - b.horizon_sessions);
  const horizons = offered.map((each) => [String(each.horizon_sessions), counted(each.horizon_sessions, "session")]);
  const horizon = setChoices(horizonMenu, horizons, chosen.horizon);
  const forecast = offered.find((each) => String(each.horizon_sessions) === horizon);
  const target = TARGETS[name];
  const axis = (value) => target.axis(value, premium?.implied_variance);
  setSubtitle(forecastCard, target?.unit);
  density.show(forecast && densityPicture(forecast, axis, target.digits), forecast ? "The forecast is a single value." : "Forecasts are made at each session's close.");
  const shown = forecast?.quantiles.filter(({ level }) => TABLE_LEVELS.includes(level)) ?? [];
  const quantiles = target?.falling ? shown.map(({ level, value }) => ({ level: 1 - level, value })).reverse() : shown;
  showTable(forecastCard, {
    headings: ["Quantile", ...quantiles.map(({ level }) => percent(level, 0))],
    rows: forecast ? [["Value", ...quantiles.map(({ value }) => fixed(axis(value), target.digits))]] : [],
  });
}

/** The probability between neighbouring values: from the density's grid, or else from the quantiles that a report keeps. */
function slices({ grid, density: heights, quantiles }) {
  if (grid?.length) return grid.slice(1).map((to, i) => ({ from: grid[i], to, mass: ((to - grid[i]) * (heights[i] + heights[i + 1])) / 2 }));
  return quantiles.slice(1).map(({ value, level }, i) => ({ from: quantiles[i].value, to: value, mass: level - quantiles[i].level }));
}

function densityPicture(forecast, axis, digits) {
  const points = slices(forecast)
    .map(({ from, to, mass }) => ({ from: axis(from), to: axis(to), mass }))
    .filter(({ from, to }) => from != null && to != null && from !== to)
    .map(({ from, to, mass }) => ({ x: (from + to) / 2, height: mass / Math.abs(to - from) }))
    .sort((a, b) => a.x - b.x);
  const risk = forecast.grid?.length ? forecast.tail_risks.find((each) => each.confidence === 0.99) : null;
  const tail = points.map(({ x, height }) => (risk && x <= -100 * shareLost(risk.value_at_risk) ? height : null));
  const note = risk ? "; red is the worst 1%" : forecast.grid?.length ? "" : "; drawn from its quantiles";
  return {
    x: points.map(({ x }) => x),
    lines: [
      { tone: "expected", shape: "area", bare: true, values: points.map(({ height }) => height) },
      { tone: "bad", shape: "area", bare: true, values: tail },
    ],
    describe: (i, pointed) =>
      pointed ? `At ${fixed(points[i].x, digits)}, ${percent(points[i].height)} a point` : `Made at the close of ${sessionDate(forecast.date)}${note}`,
  };
}
