// What a chart draws besides its lines: marks, rules and the chosen day.

import uPlot from "./uplot.js";
import { colour } from "./theme.js";

/** With more alerts than this in view, their triangles would hide each other and only their bars are drawn. */
const MAX_TRIANGLES = 40;

/** Each kind's colour, and its sign in a legend. */
export const MARKS = {
  alert: { tone: "bad", sign: "▼" },
  parameters: { tone: "jump", sign: "┆" },
  rules: { tone: "muted", sign: "┆" },
  correction: { tone: "warn", sign: "▬" },
  event: { tone: "premium", sign: "●" },
  "warm-up": { tone: "muted", sign: "░" },
};

export function drawMarks(plot, { marks = [], rules = [], chosen }) {
  const { ctx, bbox, scales } = plot;
  const unit = uPlot.pxRatio;
  const bottom = bbox.top + bbox.height;
  const across = (x) => plot.valToPos(Math.min(scales.x.max, Math.max(scales.x.min, x)), "x", true);
  const stroke = (path, tone, dash) => {
    Object.assign(ctx, { strokeStyle: colour(tone), lineWidth: unit });
    ctx.setLineDash(dash ? [4 * unit, 3 * unit] : []);
    ctx.stroke(new Path2D(path));
  };
  const upright = (x, tone, dash) => stroke(`M${across(x)} ${bbox.top}V${bottom}`, tone, dash);
  const flat = (y, tone, dash) => stroke(`M${bbox.left} ${Math.round(plot.valToPos(y, "y", true))}h${bbox.width}`, tone, dash);
  const inView = marks.filter(({ x, until = x }) => until >= scales.x.min && x <= scales.x.max);
  const triangles = inView.filter(({ kind }) => kind === "alert").length <= MAX_TRIANGLES;

  ctx.save();
  if (scales.y.min < 0 && scales.y.max > 0) flat(0, "muted");
  for (const { kind, x, until = x } of inView) {
    const { tone } = MARKS[kind] ?? MARKS.rules;
    const left = across(x);
    const width = across(until) - left;
    ctx.fillStyle = colour(tone);
    if (kind === "alert") {
      ctx.fillRect(left, bbox.top - 5 * unit, Math.max(width, unit), 2 * unit);
      if (triangles && x >= scales.x.min) ctx.fill(new Path2D(`M${left - 4 * unit} ${bbox.top - 5 * unit}h${8 * unit}l${-4 * unit} ${7 * unit}z`));
    } else if (kind === "warm-up") {
      ctx.fillStyle = `${colour(tone)}28`;
      ctx.fillRect(left, bbox.top, width, bbox.height);
    } else if (kind === "correction") {
      ctx.fillRect(left - 3 * unit, bottom - 4 * unit, width + 6 * unit, 4 * unit);
    } else if (kind === "event") {
      ctx.beginPath();
      ctx.arc(left, bottom - 3 * unit, 2.5 * unit, 0, 2 * Math.PI);
      ctx.fill();
    } else {
      upright(x, tone, true);
    }
  }
  for (const { x, y, tone } of rules) {
    if (x != null) upright(x, tone, true);
    else if (y != null) flat(y, tone, true);
  }
  if (chosen >= scales.x.min && chosen <= scales.x.max) upright(chosen, "text");
  ctx.restore();
}
