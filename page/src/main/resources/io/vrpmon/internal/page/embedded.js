// The days that a replay's report carries, as the explorer's Source.

import { episodesOf } from "./episodes.js";
import { Missing } from "./explorer.js";
import { pointsOf, sessionDate, volatility } from "./format.js";
import { DayTable } from "./packed.js";

const STATE_COLUMNS = ["variance", "variance_q05", "variance_q95", "intensity", "intensity_q05", "intensity_q95"];
const PREMIUM_COLUMNS = ["expected_variance", "implied_variance", "vrp", "vrp_q05", "vrp_q95", "percentile"];

const tables = (list) => list.map((packed) => new DayTable(packed));
const withExpected = (premium) => ({ ...premium, expected_variance: premium.implied_variance + premium.vrp });
const columnsOf = (rows, names) =>
  Object.fromEntries(["time", "date", "is_final", "warming_up", ...names].map((name) => [name, rows.map((row) => row[name])]));
const historyOf = (states, premia) => ({ states: columnsOf(states, STATE_COLUMNS), premia: columnsOf(premia.map(withExpected), PREMIUM_COLUMNS) });

class ModelDays {
  #daily;

  constructor(data) {
    this.data = data;
    this.premia = tables(data.premia);
    this.headline = this.premia.find(({ columns }) => columns.horizon_days[0] === data.horizon_days) ?? new DayTable({});
    this.densities = tables(data.densities);
    this.aversion = tables(data.risk_aversion);
    [this.states, this.statePath, this.premiumPath, this.explanations] = tables([data.states, data.state_path, data.premium_path, data.explanations]);
  }

  get daily() {
    return (this.#daily ??= historyOf(this.states.rows(), this.headline.rows()));
  }

  get dates() {
    const { states, premia } = this.daily;
    return (premia.date.length ? premia : states).date;
  }

  /** The session's nowcasts, and then its close. */
  path(date) {
    const points = (nowcasts, closes) => {
      const [close] = closes.on(date);
      const earlier = nowcasts.on(date).filter(({ time }) => time !== close?.time);
      return [...earlier.map((row) => ({ ...row, is_final: false, warming_up: close?.warming_up })), ...(close ? [close] : [])];
    };
    return { ...historyOf(points(this.statePath, this.states), points(this.premiumPath, this.headline)), stride: this.data.stride };
  }

  on(date) {
    const all = (list) => list.flatMap((table) => table.on(date));
    const premia = all(this.premia).map(withExpected);
    return {
      state: this.states.on(date)[0] ?? null,
      premia,
      premium: premia.find(({ horizon_days }) => horizon_days === this.data.horizon_days) ?? null,
      densities: all(this.densities).map((row) => this.#density(row)),
      risk_aversion: all(this.aversion),
    };
  }

  /** A close's shares are kept in thousandths, and lead from the close before to its own figures. */
  explanation(date) {
    const [row] = this.explanations.on(date);
    if (!row) throw new Missing(`run vrpmon explain --date ${date}, or replay with --explain`);
    const { state, premium } = this.on(date);
    const now = {
      premium: pointsOf(premium),
      implied_volatility: volatility(premium?.implied_variance),
      expected_volatility: volatility(premium?.expected_variance),
      intensity: state?.intensity,
    };
    const moves = Object.entries(now).map(([name, after]) => {
      const columns = Object.keys(row).filter((column) => column.startsWith(`${name}/`) && row[column] != null);
      const shares = columns.map((column) => [column.slice(name.length + 1), row[column] / 1000]);
      return [name, { before: shares.reduce((rest, [, share]) => rest - share, after), after, by_input: Object.fromEntries(shares) }];
    });
    return { ...Object.fromEntries(moves), date, final: true };
  }

  #density(row) {
    const last = this.data.grids.find((each) => ["date", "target", "horizon_sessions"].every((name) => each[name] === row[name]));
    return {
      ...row,
      grid: last?.values,
      density: last?.density,
      quantiles: Object.keys(row).filter((name) => name.startsWith("q0")).map((name) => ({ level: Number(name.slice(1)), value: row[name] })),
      tail_risks: row.var99 == null ? [] : [{ confidence: 0.99, value_at_risk: row.var99, expected_shortfall: row.es99 }],
    };
  }
}

const measuresOf = ({ implied, cumulants, ...others }) => ({
  ...others,
  implied: implied.map(([days, variance]) => ({ days, variance })),
  cumulants: cumulants.map(([days, second, third]) => ({ days, second, third })),
});

export function embeddedSource(data) {
  const models = new Map(data.models.map((model) => [model.name, new ModelDays(model)]));
  const [sessions, alerts, readings, valuations] = tables([data.sessions, data.alerts, data.readings, data.valuations]);
  const timeline = { episodes: episodesOf(alerts.rows()), marks: data.marks };

  async function day(symbol, model = data.models[0].name, wanted) {
    if (symbol != null && symbol !== data.symbol) throw new Missing(`this report is of ${data.symbol}, not ${symbol}`);
    if (!models.has(model)) throw new Missing(`this report has no model ${model}`);
    const { dates } = models.get(model);
    const date = dates.findLast((each) => !(each > wanted));
    if (!date) throw new Missing(`this report starts on ${sessionDate(dates[0])}`);
    return {
      symbol: data.symbol,
      model,
      models: [...models.keys()],
      past: true,
      ...models.get(model).on(date),
      session: sessions.on(date).map((row) => ({ measures: measuresOf(row) }))[0],
      readings: readings.on(date),
      valuation: valuations.on(date).map((row) => ({ ...row, is_final: true })).at(-1),
    };
  }

  return {
    live: false,
    latest: day,
    day,
    daily: async (latest, model) => models.get(model).daily,
    intraday: async (symbol, model, date) => models.get(model).path(date),
    timeline: async () => timeline,

    explanation: async (symbol, model, date) => models.get(model).explanation(date),
  };
}
