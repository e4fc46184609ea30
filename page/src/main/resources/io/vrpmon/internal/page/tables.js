// One day's tables: positions, risk aversion, and the inputs and parameters behind its figures.

import { withCsv } from "./csv.js";
import { card, element, setSubtitle, showTable } from "./dom.js";
import { age, amount, counted, dateAndClock, fixed, moment, priceMove, range, sessionDate, significant, volatility, words } from "./format.js";

const positionsCard = withCsv(card("positions", "Positions"));
const aversionCard = withCsv(card("aversion", "Risk aversion"));
const inputsCard = withCsv(card("inputs", "Inputs and model"));
positionsCard.classList.add("wide");

export const tableCards = [positionsCard, aversionCard, inputsCard];

export function showTables(day, now, corrections) {
  showPositions(day.valuation);
  setSubtitle(aversionCard, day.risk_aversion.map(({ date }) => `on ${sessionDate(date)}`).at(-1));
  showTable(aversionCard, {
    headings: ["Measure", "Ahead", "Mean", "90% band"],
    none: "This model publishes no risk aversion.",
    rows: day.risk_aversion.map((each) => [
      words(each.measure),
      each.horizon_sessions ? counted(each.horizon_sessions, "session") : "now",
      element("b", significant(each.mean)),
      range(each.q05, each.q95, significant),
    ]),
  });
  setSubtitle(inputsCard, corrections.length ? "inputs as first received" : "");
  showTable(inputsCard, {
    prose: true,
    none: "No input has been seen.",
    rows: [...inputRows(day, now), ...corrections.map(({ text }) => ["Corrected", text]), ...modelRows(day.state)],
  });
}

function showPositions(valuation) {
  positionsCard.hidden = !valuation?.positions.length;
  if (positionsCard.hidden) return;
  const figures = (risk) => [risk?.mark, risk?.expected_pnl, risk?.var99, risk?.es99].map(amount);
  setSubtitle(positionsCard, `by ${valuation.model}, ${moment(valuation)}; at expiry, in the currency of the vega`);
  showTable(positionsCard, {
    headings: ["Swap", "Status", "Vega", "Strike", "Expiry", "Mark", "Expected profit", "99% loss", "99% shortfall"],
    rows: [
      ...valuation.positions.map(({ id, status, problem, vega, strike, expiry, risk }) =>
        [element("bdi", id), problem ?? status, amount(vega), fixed(strike, 2), sessionDate(expiry), ...figures(risk)]),
      [element("b", "Together"), "", "", "", "", ...figures(valuation.book)],
    ],
  });
}

/** The journal annualises realized measures with 252 sessions in every market. */
const asVolatility = (variance, { sessions_per_year = 252 }) =>
  variance == null ? "" : `${fixed(volatility((variance * sessions_per_year) / 252))}% a year`;

const READINGS = {
  return: (measures) => priceMove(measures.log_return),
  realized: (measures) => asVolatility(measures.realized_variance, measures),
  bipower: (measures) => asVolatility(measures.bipower, measures),
  implied: (measures) => measures.implied.map(({ days, variance }) => `${fixed(days, 0)}d ${fixed(volatility(variance))}`).join(" · "),
  cumulants: (measures) =>
    measures.cumulants.slice(0, 1).map(({ days, second, third }) => `${fixed(days, 0)}d skewness ${fixed(third / second ** 1.5, 2)}`)[0],
};

/** The latest day's inputs come with their own times; a past day's are those that its close holds or lacks. */
function inputRows({ inputs, session, freshness }, now) {
  if (!session) return [];
  const { measures } = session;
  const held = Object.keys(READINGS).filter((name) => READINGS[name](measures));
  const all = inputs ?? [...new Set([...held, ...measures.stale])].map((name) => ({ name, stale: measures.stale.includes(name) }));
  return all.map(({ name, last_seen, stale }) => {
    const since = last_seen && freshness !== "off_clock" ? `, ${age(last_seen, now)} ago` : "";
    const seen = last_seen ? `last seen ${dateAndClock(last_seen)}${since}` : inputs && "not seen";
    return [words(name), element("span", stale ? element("span.badge.bad", "stale") : READINGS[name]?.(measures), " ", element("small", seen))];
  });
}

function modelRows(state) {
  if (!state) return [];
  const fitted = state.parameters_through && `fitted through ${sessionDate(state.parameters_through)}`;
  const surprise = state.surprise ? element("span.badge.bad", "surprise") : null;
  return [
    ["Parameters", element("span", state.parameter_version, " ", element("small", fitted))],
    ["Fit", element("span", surprise, ` log score ${fixed(state.log_score)}, effective particles ${fixed(state.ess, 0)}`)],
  ];
}
