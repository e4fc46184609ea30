// Labels for an axis of sessions or nowcasts. Points are evenly spaced, so nights and weekends take no room.

import { clock, clockWithSeconds, dayAndClock, moment, sessionDate, sessionDay, sessionMonth } from "./format.js";

const HALF_HOUR_MS = 30 * 60_000;

/** The part of a Picture that places and names its points. With no times, the points are closes. */
export function timeAxis({ date, time, is_final }, daily) {
  const x = date.map((_, i) => i);
  const starts = (part) => x.filter((i) => i > 0 && date[i].slice(0, part.length) !== date[i - 1].slice(0, part.length));
  const [years, months, days] = ["yyyy", "yyyy-mm", "yyyy-mm-dd"].map(starts);

  function labels(low, high) {
    const within = (positions) => positions.filter((i) => i >= low && i <= high);
    if (within(years).length >= 3) return [within(years), (i) => date[i].slice(0, "yyyy".length)];
    if (within(months).length >= 3) return [within(months), (i) => sessionMonth(date[i])];
    if (daily || within(days).length >= 3) return [within(daily ? x : days), (i) => sessionDay(date[i])];
    const all = within(x);
    const brief = Date.parse(time[all.at(-1)]) - Date.parse(time[all[0]]) < HALF_HOUR_MS;
    const label = within(days).length ? dayAndClock : brief ? clockWithSeconds : clock;
    return [all, (i) => (is_final[i] ? "close" : label(time[i]))];
  }

  return {
    x,
    describe: (i) => (time ? moment({ date: date[i], time: time[i], is_final: is_final[i] }) : sessionDate(date[i])),
    ticks(room, low, high) {
      const [positions, label] = labels(low, high);
      return positions.filter((_, n) => n % Math.ceil(positions.length / room) === 0).map((i) => [i, label(i)]);
    },
  };
}
