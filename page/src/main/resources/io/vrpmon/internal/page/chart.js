// A uPlot chart in a card: lines with optional bands, and a readout that follows the pointer.

import uPlot from "./uplot.js";
import { element, fill } from "./dom.js";
import { fixed, range } from "./format.js";

const FONT = `11px ${getComputedStyle(document.body).fontFamily}`;
const colour = (name) => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
const solid = (name) => () => colour(name);
const translucent = (name) => () => `${colour(name)}30`;

/**
 * What Chart.show draws.
 *
 * @typedef {object} Picture
 * @property {number[]} x ascending
 * @property {{values: number[], low?: number[], high?: number[]}[]} lines one for each line style
 * @property {(index: number) => string} describe names a point in the readout
 * @property {(x: number) => string} tick labels the x axis
 * @property {(room: number) => number[]} [ticks] where the labels go, given room for that many
 * @property {number[]} [marks] x values at which an alert fired
 * @property {number} [rest] the point in the readout while the pointer is away; the last by default
 */

export class Chart {
  #styles;
  #plot;
  #picture;
  #readout = element("div.readout");
  #holder = element("div.plot");
  #none = element("p.none");

  /**
   * @param styles for each line: tone (a colour of page.css), and optionally label, format, area,
   *     dots, and bare (left out of the readout)
   * @param options height; zero, to keep 0 in view; group, to share the pointer; yAxis
   */
  constructor(card, styles, { height = 164, zero = false, group, yAxis = true } = {}) {
    this.#styles = styles;
    card.append(this.#readout, this.#holder, this.#none);
    const axis = { font: FONT, stroke: solid("muted"), ticks: { show: false }, gap: 6 };
    const grid = { stroke: solid("rule"), width: 1 };
    const options = {
      width: 300,
      height,
      padding: [8, 18, 0, yAxis ? 0 : 18],
      legend: { show: false },
      cursor: { y: false, drag: { x: false }, points: { show: false }, sync: group && { key: group } },
      scales: { x: { time: false }, y: { range: (_, low, high) => yRange(low, high, zero) } },
      axes: [
        { ...axis, grid, size: 22, space: 70, splits: this.#splits, values: (_, xs) => xs.map((x) => this.#picture?.tick(x)) },
        { ...axis, grid, size: 42, space: 26, show: yAxis, values: yLabels },
      ],
      series: [{}, ...styles.flatMap(seriesOf)],
      bands: styles.map((style, i) => ({ series: [3 * i + 2, 3 * i + 1], fill: translucent(style.tone) })),
      hooks: { setCursor: [(plot) => this.#read(plot.cursor.idx)], drawAxes: [ruleAtZero], draw: [(plot) => this.#mark(plot)] },
    };
    this.#plot = new uPlot(options, [], this.#holder);
    new ResizeObserver(([{ contentRect }]) => {
      if (contentRect.width > 0) this.#plot.setSize({ width: contentRect.width, height });
    }).observe(this.#holder);
  }

  /** Draws a Picture; for one without points, gives the reason instead. */
  show(picture, reason) {
    const empty = !picture?.x.length;
    this.#readout.hidden = this.#holder.hidden = empty;
    this.#none.hidden = !empty;
    fill(this.#none, reason);
    this.#picture = empty ? undefined : picture;
    if (empty) return;
    const gaps = picture.x.map(() => null);
    this.#plot.setData([picture.x, ...picture.lines.flatMap((line) => [line.low ?? gaps, line.high ?? gaps, line.values])]);
    this.#read(this.#plot.cursor.idx);
  }

  #splits = (plot, _, low, high, step) => {
    const room = Math.max(2, Math.floor(plot.width / 90));
    if (this.#picture?.ticks) return this.#picture.ticks(room);
    const first = Math.ceil(low / step);
    return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) => (first + i) * step);
  };

  #read(pointed) {
    if (!this.#picture) return;
    const { x, lines, describe, rest = x.length - 1 } = this.#picture;
    const i = pointed != null && pointed < x.length ? pointed : rest;
    const figures = this.#styles.map(({ tone, label, bare, format = fixed }, n) => {
      if (bare) return null;
      const { values, low, high } = lines[n];
      const band = low?.[i] != null ? ` (${range(low[i], high[i], format)})` : "";
      return element(`span.${tone}`, label && `${label} `, element("b", format(values[i])), band);
    });
    fill(this.#readout, element("span", describe(i)), ...figures);
  }

  #mark({ ctx, bbox, valToPos }) {
    ctx.save();
    const size = 4 * uPlot.pxRatio;
    ctx.fillStyle = colour("bad");
    for (const x of this.#picture?.marks ?? []) {
      const left = valToPos(x, "x", true);
      ctx.fill(new Path2D(`M${left - size} ${bbox.top - size}h${2 * size}l${-size} ${1.6 * size}z`));
    }
    ctx.restore();
  }
}

/** A band's two invisible edges, then its line. */
function seriesOf({ tone, area, dots }) {
  const edge = () => ({ stroke: "transparent", width: 0.01, points: { show: false } });
  const points = { show: (plot) => dots || plot.data[0]?.length === 1, size: 6, fill: solid(tone) };
  return [edge(), edge(), { stroke: solid(tone), width: 1.6, fill: area && translucent(tone), points }];
}

/** Sets off zero where a figure's sign can change. */
function ruleAtZero({ ctx, bbox, scales, valToPos }) {
  if (!(scales.y.min < 0 && scales.y.max > 0)) return;
  ctx.save();
  ctx.fillStyle = colour("muted");
  ctx.fillRect(bbox.left, Math.round(valToPos(0, "y", true)), bbox.width, uPlot.pxRatio);
  ctx.restore();
}

function yRange(low, high, zero) {
  if (low == null) return [0, 1];
  const [from, to] = zero ? [Math.min(low, 0), Math.max(high, 0)] : [low, high];
  const margin = 0.08 * (to - from || Math.abs(to) || 1);
  return [from >= 0 ? Math.max(0, from - margin) : from - margin, to + margin];
}

function yLabels(plot, values, axis, space, step) {
  const digits = (String(Number(step.toPrecision(3))).split(".")[1] ?? "").length;
  return values.map((value) => fixed(value, digits));
}
