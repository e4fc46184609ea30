// A uPlot chart in a card: lines with optional bands, and a readout that follows the pointer or the arrow keys.

import uPlot from "./uplot.js";
import { element, fill, set } from "./dom.js";
import { fixed, range, significant } from "./format.js";
import { drawMarks } from "./marks.js";
import { colour, onRestyle } from "./theme.js";

const FONT = `11px ${getComputedStyle(document.body).fontFamily}`;
const MIN_DRAG_PIXELS = 5;
const solid = (name) => () => colour(name);
const translucent = (name) => () => `${colour(name)}30`;

/**
 * One line of a Picture.
 *
 * @typedef {object} Line
 * @property {string} tone a colour of page.css
 * @property {(number|null)[]} values
 * @property {(number|null)[]} [low] with high, the edges of a band
 * @property {(number|null)[]} [high]
 * @property {string} [label]
 * @property {(value: number) => string} [format]
 * @property {"area"|"dots"|"points"|"bars"|"dashes"} [shape]
 * @property {boolean} [bare] left out of the readout
 */

/**
 * What Chart.show draws.
 *
 * @typedef {object} Picture
 * @property {number[]} x ascending
 * @property {Line[]} lines
 * @property {(index: number, pointed: boolean) => string} describe names a point in the readout
 * @property {(room: number, low: number, high: number) => [number, string][]} [ticks] at most that many labels of the x axis
 * @property {{kind: string, x: number, until?: number, text: string}[]} [marks]
 * @property {{x?: number, y?: number, tone: string}[]} [rules] dashed lines
 * @property {[number, number]} [bounds] of the x axis, if they are wider than its values
 * @property {number} [chosen] the x of an upright line
 * @property {number} [rest] the point in the readout while the pointer is away; the last in view by default
 */

export class Chart {
  #options;
  #plot;
  #shapes;
  #picture;
  #window;
  #ticks = [];
  #keyed = null;
  #readout = element("div.readout");
  #remarks = element("div.remarks");
  #holder = element("div.plot");
  #none = element("p.none");

  /**
   * @param options height; zero, to keep 0 in view; log; group, to share the pointer; yAxis;
   *     onZoom, which takes two x values, or none for all; onPick, which takes a point's index
   */
  constructor(card, options = {}) {
    this.#options = { height: 164, yAxis: true, ...options };
    const name = card.querySelector("h2 span, figcaption span").textContent;
    const keys = ["Arrow keys read its values", options.onZoom && "plus and minus zoom", options.onPick && "Enter opens the day"];
    set(this.#holder, { tabindex: 0, role: "application", "aria-label": `Chart: ${name}. ${keys.filter(Boolean).join(", ")}.` });
    card.append(this.#readout, this.#holder, this.#remarks, this.#none);
    new ResizeObserver(() => this.#fit()).observe(this.#holder);
    onRestyle(() => {
      this.#fit();
      this.#plot?.redraw(true, true);
    });
    this.#holder.addEventListener("keydown", (event) => this.#press(event));
    this.#holder.addEventListener("blur", () => this.#point(null));
    this.#holder.addEventListener("pointermove", () => (this.#keyed = null));
  }

  /** Draws a Picture; for one without points, gives the reason instead. */
  show(picture, reason) {
    const empty = !picture?.x.length;
    this.#readout.hidden = this.#holder.hidden = empty;
    this.#remarks.hidden = empty || !picture.marks;
    this.#none.hidden = !empty;
    fill(this.#none, reason);
    this.#picture = empty ? undefined : picture;
    if (empty) return;
    const data = [picture.x, ...picture.lines.flatMap((line) => (line.low ? [line.low, line.high, line.values] : [line.values]))];
    const shapes = JSON.stringify(picture.lines.map(({ tone, shape, low }) => [tone, shape, Boolean(low)]));
    if (shapes !== this.#shapes) this.#build(picture.lines, data);
    this.#shapes = shapes;
    this.#plot.setData(data, false);
    this.zoom(this.#window);
  }

  /** Keeps the x values between two bounds in view, or all. */
  zoom(window) {
    this.#window = window;
    if (!this.#picture) return;
    const [min, max] = this.#bounds();
    const spare = min < max ? 0 : 1;
    this.#plot.setScale("x", { min: min - spare, max: max + spare });
    this.#read(this.#plot.cursor.idx);
  }

  /** The indices of the first and last points in view. */
  inView() {
    const { x } = this.#picture;
    const [min, max] = this.#bounds();
    return [Math.max(0, x.findIndex((value) => value >= min)), Math.max(0, x.findLastIndex((value) => value <= max))];
  }

  #bounds() {
    const { x, bounds } = this.#picture;
    return this.#window ?? bounds ?? [x[0], x.at(-1)];
  }

  #build(lines, data) {
    const { height, zero, log, group, yAxis, onZoom, onPick } = this.#options;
    const axis = { font: FONT, stroke: solid("muted"), ticks: { show: false }, gap: 6, grid: { stroke: solid("rule"), width: 1 } };
    const series = [{}];
    const bands = [];
    for (const line of lines) {
      if (line.low) {
        bands.push({ series: [series.length + 1, series.length], fill: translucent(line.tone) });
        series.push(edge(), edge());
      }
      series.push(seriesOf(line));
    }
    const options = {
      width: this.#holder.clientWidth || 300,
      height,
      padding: [8, 24, 0, yAxis ? 0 : 18],
      legend: { show: false },
      cursor: {
        y: false,
        drag: { x: Boolean(onZoom), setScale: false, dist: MIN_DRAG_PIXELS },
        points: { show: false },
        bind: { dblclick: () => null },
        sync: group && { key: group, filters: { pub: (type) => type === "mousemove" || type === "mouseleave" } },
      },
      scales: {
        x: { time: false, range: (_, low, high) => [low, high] },
        y: log ? { distr: 3, range: (_, low, high) => (low > 0 ? [low / 1.1, high * 1.1] : [1, 10]) } : { range: (_, low, high) => yRange(low, high, zero) },
      },
      axes: [
        { ...axis, size: 22, space: 70, splits: this.#splits, values: () => this.#ticks.map(([, label]) => label) },
        { ...axis, size: 46, space: 26, show: yAxis, ...(log ? { splits: logSplits, filter: (_, all) => all } : {}), values: log ? logLabels : yLabels },
      ],
      series,
      bands,
      hooks: {
        setCursor: [(plot) => this.#read(plot.cursor.idx)],
        setSelect: [(plot) => this.#selected(plot)],
        draw: [(plot) => this.#picture && drawMarks(plot, this.#picture)],
      },
    };
    this.#plot?.destroy();
    this.#plot = new uPlot(options, data, this.#holder);
    let pressedAt;
    this.#plot.over.addEventListener("mousedown", (event) => (pressedAt = event.clientX));
    this.#plot.over.addEventListener("click", (event) => {
      if (Math.abs(event.clientX - pressedAt) < MIN_DRAG_PIXELS) onPick?.(this.#plot.posToIdx(event.offsetX));
    });
    if (!onPick) this.#plot.over.addEventListener("dblclick", () => onZoom?.());
  }

  #fit() {
    const width = this.#holder.clientWidth;
    if (width > 0 && this.#plot && width !== this.#plot.width) this.#plot.setSize({ width, height: this.#options.height });
  }

  #splits = (plot, _, low, high, step) => {
    const first = Math.ceil(low / step);
    const round = () => Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) => (first + i) * step);
    this.#ticks = this.#picture?.ticks?.(Math.max(2, Math.floor(plot.width / 90)), low, high) ?? round().map((x) => [x, stepLabel(x, step)]);
    return this.#ticks.map(([x]) => x);
  };

  #selected(plot) {
    const { left, width } = plot.select;
    if (width < MIN_DRAG_PIXELS) return;
    plot.setSelect({ width: 0 }, false);
    this.#options.onZoom([plot.posToVal(left, "x"), plot.posToVal(left + width, "x")]);
  }

  #press(event) {
    if (!this.#picture || event.altKey || event.ctrlKey || event.metaKey) return;
    const { onZoom, onPick } = this.#options;
    const { x } = this.#picture;
    const [first, last] = this.inView();
    const at = Math.min(last, Math.max(first, this.#keyed ?? this.#resting()));
    const page = Math.ceil((last - first) / 10);
    const target = { ArrowLeft: at - 1, ArrowRight: at + 1, PageUp: at - page, PageDown: at + page, Home: first, End: last }[event.key];
    const scale = { "+": 0.5, "=": 0.5, "-": 2, 0: x.length }[event.key];
    if (target != null) {
      this.#point(Math.min(last, Math.max(first, target)));
    } else if (scale && onZoom) {
      const reach = (distance) => Math.ceil(scale * Math.max(1, distance));
      const [low, high] = [Math.max(0, at - reach(at - first)), Math.min(x.length - 1, at + reach(last - at))];
      onZoom(high - low < x.length - 1 ? [x[low], x[high]] : undefined);
    } else if (event.key === "Enter" && onPick) {
      onPick(at);
    } else {
      return;
    }
    event.preventDefault();
  }

  /** The readout speaks only while the keyboard moves it, and not at each update of every chart. */
  #point(index) {
    this.#keyed = index;
    for (const node of [this.#readout, this.#remarks]) set(node, { "aria-live": index == null ? "off" : "polite", "aria-atomic": "true" });
    if (!this.#picture) return;
    this.#plot.setCursor(index == null ? { left: -10, top: -10 } : { left: this.#plot.valToPos(this.#picture.x[index], "x"), top: 0 });
    this.#read(index);
  }

  #resting() {
    const [first, last] = this.inView();
    const { rest } = this.#picture;
    return rest >= first && rest <= last ? rest : last;
  }

  #read(hovered) {
    if (!this.#picture) return;
    const { x, lines, marks = [], describe } = this.#picture;
    const pointed = this.#keyed ?? hovered;
    const isPointed = pointed != null && pointed < x.length;
    const i = isPointed ? pointed : this.#resting();
    const figures = lines.map(({ tone, label, shape, bare, values, low, high, format = fixed }) => {
      if (bare) return null;
      const band = low?.[i] != null ? ` (${range(low[i], high[i], format)})` : "";
      return element(`span.${tone}`, label && element(`i.key.${shape ?? ""}`), label && `${label} `, element("b", format(values[i])), band);
    });
    fill(this.#readout, element("span", describe(i, isPointed)), ...figures);
    const here = marks.filter((mark) => mark.x <= x[i] && x[i] <= (mark.until ?? mark.x));
    fill(this.#remarks, [...new Set(here.map(({ text }) => text))].join(" · "));
  }
}

/** One of a band's two invisible edges. */
const edge = () => ({ stroke: "transparent", width: 0.01, points: { show: false } });

function seriesOf({ tone, shape }) {
  const dotted = shape === "dots" || shape === "points";
  const series = {
    stroke: solid(tone),
    width: 1.4,
    points: { show: (plot) => dotted || plot.data[0]?.length === 1, size: 6, fill: solid(tone) },
  };
  if (shape === "area" || shape === "bars") series.fill = translucent(tone);
  if (shape === "bars") series.paths = uPlot.paths.bars({ size: [0.92] });
  if (shape === "points") series.paths = () => null;
  if (shape === "dashes") series.dash = [5, 3];
  return series;
}

function yRange(low, high, zero) {
  if (low == null) return [0, 1];
  const [from, to] = zero ? [Math.min(low, 0), Math.max(high, 0)] : [low, high];
  const margin = 0.08 * (to - from || Math.abs(to) || 1);
  return [from >= 0 ? Math.max(0, from - margin) : from - margin, to + margin];
}

function stepLabel(value, step) {
  const [mantissa, exponent] = step.toExponential().split("e");
  return fixed(value, Math.min(20, Math.max(0, (mantissa.split(".")[1] ?? "").length - Number(exponent))));
}

const yLabels = (plot, values, axis, space, step) => values.map((value) => stepLabel(value, step));

const logLabels = (plot, values) => values.map((value) => String(Number(significant(value))));

function logSplits(plot, axis, low, high) {
  const multiples = high / low > 300 ? [1] : high / low > 6 ? [1, 2, 5] : [1, 1.5, 2, 3, 5, 7];
  const first = Math.floor(Math.log10(low));
  const decades = Array.from({ length: Math.ceil(Math.log10(high)) - first + 1 }, (_, i) => 10 ** (first + i));
  return decades.flatMap((decade) => multiples.map((each) => each * decade)).filter((value) => value >= low && value <= high);
}
