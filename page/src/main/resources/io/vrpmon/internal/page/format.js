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

/**
 * A premium, or a part or bound of it, in volatility points. Dividing by the sum of the two legs'
 * volatilities makes the whole exactly their difference, and lets the parts add up to it.
 */
export function premiumPoints(vrp, expectedVariance, impliedVariance) {
  if (vrp == null) return null;
  return (1e4 * vrp) / (volatility(expectedVariance) + volatility(impliedVariance));
}

/** The same for a field of a Premium record. */
export const pointsOf = (premium, field = "vrp") =>
  premium ? premiumPoints(premium[field], premium.expected_variance, premium.implied_variance) : null;

/** A log return as the price change that a quote screen shows. */
export const priceMove = (logReturn) => (logReturn == null ? "" : `${signed(100 * Math.expm1(logReturn), 2)}%`);

export const moveTone = (logReturn) => (logReturn < 0 ? "bad" : "good");

export const words = (name) => name.replaceAll(/[-_]/g, " ").replace(/^./, (first) => first.toUpperCase());

export const sessions = (count) => (Number(count) === 1 ? "1 session" : `${count} sessions`);

const formatter = (options) => {
  const format = new Intl.DateTimeFormat("en-GB", options);
  return (time) => format.format(new Date(time));
};
const DAY = { day: "numeric", month: "short" };
const CLOCK = { hour: "2-digit", minute: "2-digit" };

// Instants are shown in the reader's zone. A session's date is the exchange's, and has no zone.
export const sessionDay = formatter({ ...DAY, timeZone: "UTC" });
export const sessionDate = formatter({ ...DAY, year: "numeric", timeZone: "UTC" });
export const sessionMonth = formatter({ month: "short", year: "numeric", timeZone: "UTC" });
export const clock = formatter(CLOCK);
export const clockWithSeconds = formatter({ ...CLOCK, second: "2-digit" });
export const dayAndClock = formatter({ ...DAY, ...CLOCK });
export const instant = formatter({ ...DAY, year: "numeric", ...CLOCK, second: "2-digit", timeZoneName: "short" });

export const FRESHNESS = {
  live: { label: "Live", tone: "good" },
  closed: { label: "Closed", tone: "" },
  off_clock: { label: "Not real time", tone: "warn" },
  stale: { label: "Stale", tone: "bad" },
};
