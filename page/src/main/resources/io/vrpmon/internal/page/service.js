// The service's API as the explorer's Source. Long histories are fetched once, and then only their ends.

import { query } from "./address.js";
import { episodesOf } from "./episodes.js";
import { Missing } from "./explorer.js";

const TIMEOUT_MS = 8000;
const EXPLAINING_MS = 180_000;

/** A restatement reaches the past a while after the latest figures, so the whole of it is fetched this often. */
const REFETCH_MS = 30_000;

const MAX_CACHED = 16;
const cache = new Map();

export async function get(route, fields = {}, timeout = TIMEOUT_MS) {
  // Not a relative address: fetch refuses one when the page's own address holds a password.
  const url = new URL(`api/v1/${route}?${query(fields)}`, location.origin + location.pathname);
  const reply = await fetch(url, { signal: AbortSignal.timeout(timeout) });
  if (reply.ok) return reply.json();
  const { error } = await reply.json().catch(() => ({}));
  throw error && reply.status < 500 ? new Missing(error) : new Error(error ?? `HTTP ${reply.status}`);
}

/** Loads a value anew if its version has changed or it is old; else passes it through an update. */
async function cached(key, version, load, update = (value) => value) {
  const name = JSON.stringify(key);
  const known = cache.get(name);
  const current = known && known.version === version && Date.now() - known.loaded < REFETCH_MS;
  const value = await (current ? update(known.value) : load());
  cache.delete(name);
  cache.set(name, { version, value, loaded: current ? known.loaded : Date.now() });
  if (cache.size > MAX_CACHED) cache.delete(cache.keys().next().value);
  return value;
}

const mapColumns = (table, change) => Object.fromEntries(Object.entries(table).map(([name, values]) => [name, change(values, name)]));

/** The same object if nothing is new, so that the charts are left alone. */
async function withNewEnd(history, fields) {
  const tables = Object.entries(history);
  const from = tables.map(([, { date }]) => date.at(-1)).filter(Boolean).sort()[0] ?? "0001-01-01";
  const end = await get("history", { ...fields, from });
  const kept = (table) => table.date.findLastIndex((date) => date < from) + 1;
  const oldEnd = Object.fromEntries(tables.map(([name, table]) => [name, mapColumns(table, (values) => values.slice(kept(table)))]));
  if (JSON.stringify(oldEnd) === JSON.stringify(end)) return history;
  return Object.fromEntries(tables.map(([name, table]) => [name, mapColumns(table, (values, column) => [...values.slice(0, kept(table)), ...end[name][column]])]));
}

const revisionOf = (latest) => (latest.state ?? latest.premium)?.revision;

export const service = {
  live: true,

  latest: (symbol, model) => get("symbol", { symbol, model }),

  async day(symbol, model, date) {
    const day = await get("day", { symbol, model, date });
    return { ...day, past: true };
  },

  daily(latest, model) {
    const fields = { symbol: latest.symbol, model };
    return cached(["daily", fields], revisionOf(latest), () => get("history", { ...fields, from: "0001-01-01" }), (known) => withNewEnd(known, fields));
  },

  intraday: (symbol, model, date) => get("history", { symbol, model, span: "intraday", from: date, to: date }),

  timeline(latest) {
    const version = JSON.stringify([latest.alerts[0], latest.state?.date, latest.state?.is_final, revisionOf(latest)]);
    return cached(["timeline", latest.symbol], version, async () => {
      const { alerts, marks } = await get("timeline", { symbol: latest.symbol });
      return { episodes: episodesOf(alerts), marks };
    });
  },

  explanation: (symbol, model, date) => get("explanation", { symbol, model, date }, EXPLAINING_MS),
};
