package io.vrpmon.internal.model.market.events;

import io.vrpmon.internal.model.market.journal.ImpliedVariance;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;

/** One input about one symbol. A number that was not given is NaN. */
public sealed interface MarketEvent {
  Instant time();

  /** A trade or a bar's close: a price, or the log return since the previous tick. */
  record Tick(Instant time, double price, double logReturn) implements MarketEvent {}

  /** A session's official close: a price, or the log return since the previous close. */
  record SessionClose(Instant time, LocalDate date, double price, double logReturn)
      implements MarketEvent {}

  /**
   * A vendor's measures of a whole session, annualised: variances by 252 and quarticity by 252
   * squared.
   */
  record RealizedReport(
      Instant time, LocalDate date, double variance, double bipower, double quarticity)
      implements MarketEvent {}

  /**
   * A vendor's implied variances, and the risk-neutral skewness of the 30-day log return: (100 -
   * SKEW) / 10.
   */
  record ImpliedReport(Instant time, List<ImpliedVariance> variances, double skewness)
      implements MarketEvent {
    public ImpliedReport {
      variances = List.copyOf(variances);
    }
  }

  /**
   * The riskless rate, an annual decimal. It holds until the next report.
   *
   * @param curve gives each option expiry a rate of its own, if it has points
   */
  record RateReport(Instant time, double rate, RateCurve curve) implements MarketEvent {
    public RateReport(Instant time, double rate) {
      this(time, rate, RateCurve.NONE);
    }
  }

  /**
   * Option quotes. A snapshot replaces all earlier quotes; otherwise each replaces its own
   * contract's.
   */
  record OptionQuotes(Instant time, boolean snapshot, double underlying, List<OptionQuote> quotes)
      implements MarketEvent {
    public OptionQuotes {
      quotes = List.copyOf(quotes);
    }
  }
}
