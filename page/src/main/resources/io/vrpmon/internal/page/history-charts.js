// Four charts on one time axis: spot volatility, jump intensity, the two legs and the premium.

import { Chart } from "./chart.js";
import { csvButton } from "./csv.js";
import { card, element, fill, setSubtitle } from "./dom.js";
import { premiumPoints, signed, volatility, words } from "./format.js";
import { MARKS } from "./marks.js";
import { timeAxis } from "./time-axis.js";

/** The colours of the models that are compared with the one shown. */
const OTHER_TONES = ["text", "warn", "bad", "good", "muted"];

export class HistoryCharts {
  /** A row for the legend and the download, and then the charts. */
  node;
  #cards;
  #charts;
  #legend = element("span.legend");
  #drawn = [];
  #axis;
  #figures = [];

  /**
   * @param prefix of the cards' ids
   * @param handlers onZoom, which takes two dates or times, or none for all; onPick, which takes a date
   */
  constructor(prefix, title, controls, { onZoom, onPick } = {}) {
    this.#cards = {
      spot: card(`${prefix}volatility`, "Spot volatility"),
      intensity: card(`${prefix}intensity`, "Jump intensity"),
      legs: card(`${prefix}legs`, "Implied and expected volatility"),
      premium: card(`${prefix}premium`, "Variance risk premium"),
    };
    const options = {
      group: `${prefix}time`,
      onZoom: onZoom && ((window) => onZoom(window?.map((x, end) => this.#keyAt(end ? Math.ceil(x) : Math.floor(x))))),
      onPick: onPick && ((index) => onPick(this.#axis.date[index])),
    };
    this.#charts = Object.fromEntries(
      Object.entries(this.#cards).map(([name, node]) => [name, new Chart(node, { ...options, zero: name === "intensity" || name === "premium" })]),
    );
    const tools = element("span.controls", ...controls, csvButton(title, () => this.#rows()));
    this.node = element("section.history", element("h2", element("span", title), element("small"), this.#legend, tools), element("div.cards", ...Object.values(this.#cards)));
    this.node.id = `${prefix}history`;
  }

  /**
   * Draws some models' histories, the first with its bands. It draws again only what has changed, so a zoom is quick.
   *
   * @param content histories as [model, columns]; daily; timeline; days, the premium's horizon; chosen, a date
   * @param window the first and last date or time to keep in view
   */
  show(content, [from, to] = []) {
    const { histories, daily, timeline, days, chosen } = content;
    const inputs = [...histories.flat(), daily, timeline, days, chosen];
    if (inputs.length !== this.#drawn.length || inputs.some((input, i) => input !== this.#drawn[i])) this.#draw(content);
    this.#drawn = inputs;
    const { order } = this.#axis;
    const low = order.findIndex((key) => !(key < Date.parse(from)));
    const high = order.findLastIndex((key) => !(key > Date.parse(to)));
    this.#axis.window = low >= 0 && low <= high ? [low, high] : [0, order.length - 1];
    Object.values(this.#charts).forEach((chart) => chart.zoom(this.#axis.window));
  }

  #draw({ histories, daily, timeline, days, chosen }) {
    const axis = (this.#axis = sharedAxis(histories.flatMap(([, { states, premia }]) => [states, premia]), daily));
    const models = (this.#figures = histories.map(([model, columns]) => ({ model, ...figuresOf(columns, axis) })));
    const [own, ...others] = models;
    const marks = marksOn(axis, own, timeline);
    const at = daily && chosen ? axis.date.indexOf(chosen) : -1;
    const picture = { ...timeAxis(axis, daily), marks, ...(at >= 0 && { chosen: at, rest: at }) };
    const named = others.length ? own.model : undefined;
    const banded = (name, tone, format) => ({ tone, format, label: named, values: own[name], low: own[`${name}_q05`], high: own[`${name}_q95`] });
    const compared = (name, format) =>
      others.map((other, i) => ({ tone: OTHER_TONES[i % OTHER_TONES.length], shape: "dashes", label: other.model, format, values: other[name] }));
    const draw = (name, subtitle, reason, ...lines) => {
      setSubtitle(this.#cards[name], subtitle);
      this.#charts[name].show(lines.some(({ values }) => values.some(Boolean)) ? { ...picture, lines } : null, reason);
    };
    const noState = "This model has published no state.";
    const noPremium = "This model has published no premium.";
    const horizon = days ? `${days} days, ` : "";
    draw("spot", "% a year, with 90% band", noState, banded("spot_volatility", "expected"), ...compared("spot_volatility"));
    draw("intensity", "jumps a year, with 90% band", own.spot_volatility.some(Boolean) ? "This model has no jumps." : noState,
      banded("intensity", "jump"), ...compared("intensity"));
    draw("legs", `${horizon}% a year`, noPremium,
      { tone: "implied", label: "implied", values: own.implied_volatility },
      { tone: "expected", label: "expected", values: own.expected_volatility },
      ...compared("expected_volatility"));
    draw("premium", `${horizon}implied less expected, in points; high is rich`, noPremium, banded("premium", "premium", signed), ...compared("premium", signed));
    const { stride } = histories[0][1];
    setSubtitle(this.node, stride > 1 ? `one nowcast in ${stride}` : "");
    const kinds = Object.entries(MARKS).filter(([kind]) => marks.some((mark) => mark.kind === kind));
    fill(this.#legend, ...kinds.map(([kind, { tone, sign }]) => element("span", element(`span.${tone}`, sign), ` ${kind}`)));
  }

  #keyAt(index) {
    const keys = this.#axis.daily ? this.#axis.date : this.#axis.time;
    return keys[Math.min(keys.length - 1, Math.max(0, index))];
  }

  /** The points in view, of every model shown. */
  #rows() {
    const { date, time, is_final, window } = this.#axis;
    const names = Object.keys(this.#figures[0]).slice(1);
    const rows = date.flatMap((day, i) =>
      i < window[0] || i > window[1] ? [] : this.#figures.map((each) => [day, time[i], is_final[i], each.model, ...names.map((name) => each[name][i])]),
    );
    return [["date", "time", "is_final", "model", ...names], ...rows];
  }
}

/** Every date, or every time, of some tables, in order. */
function sharedAxis(tables, daily) {
  const keyOf = (table, i) => Date.parse((daily ? table.date : table.time)[i]);
  const sources = new Map();
  for (const table of tables.toReversed()) table.date.forEach((_, i) => sources.set(keyOf(table, i), [table, i]));
  const order = [...sources.keys()].sort((a, b) => a - b);
  const column = (name) => order.map((key) => sources.get(key)[0][name][sources.get(key)[1]]);
  const positions = new Map(order.map((key, i) => [key, i]));
  return { daily, order, date: column("date"), time: column("time"), is_final: column("is_final"), placesOf: (table) => table.date.map((_, i) => positions.get(keyOf(table, i))) };
}

/** One model's columns on the axis, in a trader's units. */
function figuresOf({ states, premia }, axis) {
  const spreader = (table) => {
    const places = axis.placesOf(table);
    return (name, convert = (value) => value) => {
      const values = axis.order.map(() => null);
      places.forEach((place, i) => (values[place] = convert(table[name][i], i)));
      return values;
    };
  };
  const [state, premium] = [spreader(states), spreader(premia)];
  const points = (vrp, i) => premiumPoints(premia.implied_variance[i], vrp);
  return {
    spot_volatility: state("variance", volatility),
    spot_volatility_q05: state("variance_q05", volatility),
    spot_volatility_q95: state("variance_q95", volatility),
    intensity: state("intensity"),
    intensity_q05: state("intensity_q05"),
    intensity_q95: state("intensity_q95"),
    implied_volatility: premium("implied_variance", volatility),
    expected_volatility: premium("expected_variance", volatility),
    premium: premium("vrp", points),
    premium_q05: premium("vrp_q95", points),
    premium_q95: premium("vrp_q05", points),
    percentile: premium("percentile"),
    warming_up: (premia.date.length ? premium : state)("warming_up"),
  };
}

/** The index of the first of some ascending values that is not below a bound. */
function firstFrom(values, bound) {
  let [low, high] = [0, values.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (values[middle] < bound) low = middle + 1;
    else high = middle;
  }
  return low;
}

function marksOn({ daily, order, date }, { model, warming_up }, { episodes, marks }) {
  const concerns = (other) => !other || other === model || other === model.split(/[:@]/)[0];
  const place = (alert) => firstFrom(order, Date.parse(daily ? alert.date : alert.time));
  const started = (record) => (daily ? record.date >= date[0] : Date.parse(record.time) >= order[0]);
  const alerts = episodes
    .filter(({ start, end }) => concerns(start.model) && (!end || started(end)))
    .map(({ start, end }) => ({ kind: "alert", x: started(start) ? place(start) : -1, until: end ? place(end) : order.length, text: `${words(start.rule)} alert` }));
  const others = marks
    .filter((mark) => concerns(mark.model) && mark.through >= date[0])
    .map(({ kind, text, ...mark }) => {
      const x = firstFrom(date, mark.date);
      return { kind, x, until: Math.max(x, firstFrom(date, `${mark.through}~`) - 1), text: `${words(kind)}: ${text}` };
    });
  const warmUps = warming_up.flatMap((on, x) => {
    if (!on || warming_up[x - 1]) return [];
    const end = warming_up.findIndex((still, i) => i > x && !still);
    return [{ kind: "warm-up", x, until: (end < 0 ? order.length : end) - 1, text: "Warming up" }];
  });
  return [...warmUps, ...alerts, ...others].filter(({ x }) => x < order.length);
}
