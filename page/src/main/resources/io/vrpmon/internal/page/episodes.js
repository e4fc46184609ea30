// Alerts as episodes: which were on at a time, and the list of them all.

import { linkWith } from "./address.js";
import { withCsv } from "./csv.js";
import { card, element, fill, link, set, setSubtitle, showTable } from "./dom.js";
import { counted, moment, words } from "./format.js";

export const alertsCard = withCsv(card("alerts", "Alerts"));

// The region is always in the page, since a screen reader does not announce one that appears with its content.
export const banner = set(element("div"), { id: "firing", role: "status", "aria-live": "polite", "aria-atomic": "false", "aria-label": "Alerts firing" });

let listed;

/** Pairs each start with its end. The alerts are oldest first, and so are the episodes. */
export function episodesOf(alerts) {
  const open = new Map();
  const episodes = [];
  for (const alert of alerts) {
    const key = JSON.stringify([alert.model, alert.rule]);
    if (open.has(key)) open.get(key).end = alert;
    open.delete(key);
    if (alert.firing) episodes.push(open.set(key, { start: alert }).get(key));
  }
  return episodes;
}

/** The episodes that were on at a session's close, and those that came and went within it. */
export const episodesOn = (episodes, date) =>
  episodes
    .filter(({ start, end }) => start.date <= date && (!end || end.date > date || start.date === date))
    .map(({ start, end }) => ({ start, end: end?.date === date ? end : undefined }));

/** One line a rule: the shown model's own words where it is among those firing. */
export function showFiring(episodes, { model, readings = [], past }) {
  const lines = [...new Set(episodes.map(({ start }) => start.rule))].map((rule) => {
    const same = episodes.filter(({ start }) => start.rule === rule);
    const { start, end } = same.findLast((each) => each.start.model === model) ?? same.at(-1);
    const reading = !end && readings.find((each) => each.rule === rule && each.model === start.model);
    const models = [...new Set(same.map((each) => each.start.model))].join(", ");
    const source = [models, start.severity, `${end ? "from" : "since"} ${moment(start)}${end ? ` to ${moment(end)}` : ""}`];
    const said = reading ? `${past ? "At this close" : "Latest"}: ${reading.message}` : `When it started: ${start.message}`;
    // The value changes with every nowcast, and is not news each time.
    const value = set(element("span", said), { "aria-live": "off" });
    return set(element("li", element("b.bad", words(rule)), element("small", source.filter(Boolean).join(", ")), value), { "data-key": rule });
  });
  fill(banner, lines.length ? element("ul", ...lines) : null);
}

export function showEpisodes(episodes) {
  if (episodes === listed) return;
  listed = episodes;
  const when = (alert) => set(element("time", moment(alert)), { datetime: alert.time });
  setSubtitle(alertsCard, `${counted(episodes.length, "episode")}, newest first`);
  showTable(alertsCard, {
    prose: true,
    none: "No alert has fired.",
    headings: ["Rule", "Model", "Started", "Ended", "When it started"],
    rows: episodes.toReversed().map(({ start, end }) => [
      element("b", element("bdi", words(start.rule))),
      start.model,
      set(link(`#date=${start.date}`, when(start)), { "data-date": start.date }),
      end ? when(end) : element("span.badge.bad", "still on"),
      start.message,
    ]),
  });
}

// A link takes the other choices as they are when it is used, so that the list need not be made again with each.
for (const type of ["focusin", "pointerover", "click"]) {
  alertsCard.addEventListener(type, ({ target }) => {
    const anchor = target.closest("a[data-date]");
    if (anchor) anchor.href = linkWith({ date: anchor.dataset.date });
  });
}
