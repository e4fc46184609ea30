// Figures in a trader's units. A missing figure is a dash, never a zero.

const MISSING = "–";

export function fixed(value, digits = 1) {
  if (!Number.isFinite(value)) return MISSING;
  const text = Math.abs(value).toFixed(digits);
  return value < 0 && Number(text) !== 0 ? `−${text}` : text;
}

export function signed(value, digits = 1) {
  const text = fixed(value, digits);
  return Number(text) > 0 ? `+${text}` : text;
}

export const percent = (share, digits = 1) => (share == null ? MISSING : `${fixed(100 * share, digits)}%`);

/** Three significant digits, for figures whose size is not known in advance. */
export function significant(value) {
  const size = Math.abs(value);
  return fixed(value, size > 0 ? Math.min(6, Math.max(0, 2 - Math.floor(Math.log10(size)))) : 0);
}

export const range = (low, high, format = fixed) => (low == null && high == null ? MISSING : `${format(low)} to ${format(high)}`);

/** Volatility points of an annualised variance: 0.04 is 20. */
export const volatility = (variance) => (variance == null ? null : 100 * Math.sqrt(Math.max(variance, 0)));

/** Implied less expected volatility in points, high being rich, of a premium in its stored unit and sign. */
export const premiumPoints = (implied, vrp) => (implied == null || vrp == null ? null : volatility(implied) - volatility(implied + vrp));

/** The same for a Premium record, or for one of its bounds. */
export const pointsOf = (premium, field = "vrp") => premiumPoints(premium?.implied_variance, premium?.[field]);

/** A part of a premium in points. Dividing by the sum of the two legs' volatilities lets the parts add up. */
export const partOf = (premium, field) =>
  (-1e4 * premium[field]) / (volatility(premium.expected_variance) + volatility(premium.implied_variance));

const RICH_PERCENTILE = 70;

/** Says rich, fair or cheap, by the rule of the commands' TraderWords. */
export function verdict(premium) {
  if (premium?.vrp == null) return "";
  if (premium.unidentified?.includes("premium")) return "not measured";
  const { percentile } = premium;
  if (pointsOf(premium) < 0 || (percentile != null && percentile <= 100 - RICH_PERCENTILE)) return "cheap";
  return percentile == null ? "unranked" : percentile >= RICH_PERCENTILE ? "rich" : "fair";
}

/** The share of value that a fall in the log price takes away, which is always under 1. */
export const shareLost = (logLoss) => (logLoss == null ? null : -Math.expm1(-logLoss));

const WHOLE = new Intl.NumberFormat("en-GB", { maximumFractionDigits: 0, signDisplay: "negative" });

export const amount = (value) => (Number.isFinite(value) ? WHOLE.format(value).replace("-", "−") : MISSING);

export const counted = (count, noun) => `${amount(Number(count))} ${noun}${Number(count) === 1 ? "" : "s"}`;

/** How long before a time, in milliseconds, an instant was. */
export function age(time, now) {
  const seconds = Math.max(0, Math.floor((now - Date.parse(time)) / 1000));
  if (seconds < 60) return `${seconds} s`;
  if (seconds < 2 * 3600) return `${Math.floor(seconds / 60)} min`;
  return seconds < 48 * 3600 ? `${Math.floor(seconds / 3600)} h` : counted(Math.floor(seconds / 86_400), "day");
}

/** A log return as the price change that a quote screen shows. */
export const priceMove = (logReturn) => (logReturn == null ? "" : `${signed(100 * Math.expm1(logReturn), 2)}%`);

export const moveTone = (logReturn) => (logReturn < 0 ? "bad" : "good");

export const words = (name) => name.replaceAll(/[-_]/g, " ").replace(/^./, (first) => first.toUpperCase());

let zone;

/** Instants are shown in the reader's zone unless this gives another. A session's date is the exchange's, and has no zone. */
export const setZone = (name) => (zone = name);

function formatter(options) {
  let format;
  return (time) => (format ??= new Intl.DateTimeFormat("en-GB", { timeZone: zone, ...options })).format(new Date(time));
}

const DAY = { day: "numeric", month: "short" };
const DATE = { ...DAY, year: "numeric" };
const CLOCK = { hour: "2-digit", minute: "2-digit" };

export const sessionDay = formatter({ ...DAY, timeZone: "UTC" });
export const sessionDate = formatter({ ...DATE, timeZone: "UTC" });
export const sessionMonth = formatter({ month: "short", year: "numeric", timeZone: "UTC" });
export const clock = formatter(CLOCK);
export const clockWithSeconds = formatter({ ...CLOCK, second: "2-digit" });
export const dayAndClock = formatter({ ...DAY, ...CLOCK });
export const dateAndClock = formatter({ ...DATE, ...CLOCK });
export const instant = formatter({ ...DATE, ...CLOCK, second: "2-digit", timeZoneName: "short" });

/** When a record holds, with its year. */
export const moment = ({ is_final, date, time }) => (is_final ? `${sessionDate(date)}, close` : dateAndClock(time));

const FRESHNESS = {
  live: { label: "Live", tone: "good", order: 0 },
  closed: { label: "Last close", tone: "", order: 1 },
  off_clock: { label: "Not real time", tone: "warn", order: 2 },
  stale: { label: "Stale", tone: "bad", order: 4, grey: true },
};

/** How to show the freshness of a symbol's line or detail. */
export const freshnessOf = ({ freshness, delayed }) =>
  delayed ? { label: "Delayed", tone: "warn", order: 3 } : (FRESHNESS[freshness] ?? { label: "No figures", tone: "" });
