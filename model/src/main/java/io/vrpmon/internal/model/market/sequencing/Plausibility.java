package io.vrpmon.internal.model.market.sequencing;

import io.vrpmon.internal.model.core.Checks;
import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.core.Units;
import io.vrpmon.internal.model.market.events.MarketEvent;
import io.vrpmon.internal.model.market.journal.ClosingPrices;
import io.vrpmon.internal.model.market.journal.ImpliedVariance;
import io.vrpmon.internal.model.market.options.QuoteBook;
import java.time.Instant;
import java.util.Optional;

/** The values that no market produces. Most are a mistake of units. */
public final class Plausibility {
  static final double MAX_LOG_RETURN = ClosingPrices.MAX_LOG_RETURN;

  /** The largest implied variance that is believed, a volatility of 1,000%. */
  private static final double MAX_IMPLIED_VARIANCE = 100;

  /** The largest return within one session. */
  private static final double MAX_REALIZED_VARIANCE =
      MAX_LOG_RETURN * MAX_LOG_RETURN * Units.SESSIONS_PER_YEAR;

  private static final double MAX_TENOR_DAYS = 30 * Units.DAYS_PER_YEAR;
  private static final double MAX_SKEWNESS = 20;
  private static final Instant EARLIEST = Instant.parse("1800-01-01T00:00:00Z");
  private static final Instant LATEST = Instant.parse("2200-01-01T00:00:00Z");

  private Plausibility() {}

  /** What is impossible about the event, if anything. */
  public static Optional<String> fault(MarketEvent event, Instant orderTime) {
    try {
      check(event, orderTime);
      return event instanceof MarketEvent.OptionQuotes quotes
          ? QuoteBook.fault(quotes)
          : Optional.empty();
    } catch (InvalidInputException e) {
      return Optional.ofNullable(e.getMessage());
    }
  }

  private static void check(MarketEvent event, Instant orderTime) {
    if (orderTime.isBefore(EARLIEST) || orderTime.isAfter(LATEST)) {
      throw new InvalidInputException(
          "the time " + orderTime + " is not between the years 1800 and 2200");
    }
    if (event instanceof MarketEvent.Tick tick) {
      checkMove(tick.price(), tick.logReturn());
    } else if (event instanceof MarketEvent.SessionClose close) {
      checkMove(close.price(), close.logReturn());
    } else if (event instanceof MarketEvent.RealizedReport report) {
      checkRealized(report);
    } else if (event instanceof MarketEvent.ImpliedReport report) {
      checkImplied(report);
    } else if (event instanceof MarketEvent.RateReport report) {
      Checks.between(report.rate(), -0.2, 1, "the rate, an annual decimal,");
      report.curve().check();
    }
  }

  private static void checkMove(double price, double logReturn) {
    if (Double.isNaN(price) && Double.isNaN(logReturn)) {
      throw new InvalidInputException("neither a price nor a return is given");
    }
    if (!Double.isNaN(price)) {
      Checks.positive(price, "the price");
    }
    checkIfGiven(logReturn, -MAX_LOG_RETURN, MAX_LOG_RETURN, "the log return");
  }

  private static void checkRealized(MarketEvent.RealizedReport report) {
    if (Double.isNaN(report.variance()) && Double.isNaN(report.bipower())) {
      throw new InvalidInputException("neither realized variance nor bipower variation is given");
    }
    checkIfGiven(report.variance(), 0, MAX_REALIZED_VARIANCE, "annualised realized variance");
    checkIfGiven(report.bipower(), 0, MAX_REALIZED_VARIANCE, "annualised bipower variation");
    if (!Double.isNaN(report.quarticity())) {
      Checks.nonNegative(report.quarticity(), "quarticity");
    }
  }

  private static void checkImplied(MarketEvent.ImpliedReport report) {
    if (report.variances().isEmpty() && Double.isNaN(report.skewness())) {
      throw new InvalidInputException("neither an implied variance nor a skewness is given");
    }
    for (ImpliedVariance implied : report.variances()) {
      Checks.between(
          Checks.positive(implied.days(), "the tenor"), 0, MAX_TENOR_DAYS, "the tenor in days");
      Checks.between(
          Checks.positive(implied.variance(), "implied variance"),
          0,
          MAX_IMPLIED_VARIANCE,
          "implied variance, an annual decimal,");
    }
    checkIfGiven(
        report.skewness(), -MAX_SKEWNESS, MAX_SKEWNESS, "skewness, which is (100 - SKEW) / 10,");
  }

  private static void checkIfGiven(double value, double lower, double upper, String name) {
    if (!Double.isNaN(value)) {
      Checks.between(value, lower, upper, name);
    }
  }
}
