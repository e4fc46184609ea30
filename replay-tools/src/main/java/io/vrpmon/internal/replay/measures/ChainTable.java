package io.vrpmon.internal.replay.measures;

import io.vrpmon.internal.model.market.events.MarketEvent;
import io.vrpmon.internal.model.market.events.MarketEvent.OptionQuotes;
import io.vrpmon.internal.model.market.events.MarketEvent.RateReport;
import io.vrpmon.internal.model.market.events.RateCurve;
import io.vrpmon.internal.model.market.journal.Cumulants;
import io.vrpmon.internal.model.market.journal.ImpliedVariance;
import io.vrpmon.internal.model.market.options.CheckedValue;
import io.vrpmon.internal.model.market.options.OptionSurface;
import io.vrpmon.internal.model.market.options.QuoteBook;
import io.vrpmon.internal.model.market.options.VarianceMethod;
import io.vrpmon.internal.replay.files.TableOutput;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Implied measures by horizon for each chain, or for each minute in which single quotes changed.
 */
public final class ChainTable {
  public static final String HEADER =
      "time,horizon_days,volatility,variance,cumulant2,cumulant3,quality,cumulant_quality,cumulant2_error,cumulant3_error";

  private final QuoteBook book;
  private final List<Integer> horizons;
  private final VarianceMethod method;
  private final TableOutput out;
  private double rate;
  private RateCurve curve = RateCurve.NONE;
  private @Nullable Instant pending;

  /** The rate holds until an event reports another; NaN takes it from the quotes. */
  public ChainTable(
      Duration staleAfter,
      List<Integer> horizons,
      VarianceMethod method,
      double rate,
      TableOutput out) {
    book = new QuoteBook(staleAfter);
    this.horizons = List.copyOf(horizons);
    this.method = method;
    this.rate = rate;
    this.out = out;
  }

  /** Takes the next event. Only quotes and rates matter. */
  public void accept(MarketEvent event) {
    if (pending != null && !minute(pending).equals(minute(event.time()))) {
      flush();
    }
    if (event instanceof RateReport report) {
      rate = report.rate();
      curve = report.curve();
    } else if (event instanceof OptionQuotes quotes) {
      book.accept(quotes);
      pending = quotes.time();
    }
  }

  /** Writes the rows of the last quotes taken. */
  public void flush() {
    Instant time = pending;
    pending = null;
    if (time == null) {
      return;
    }
    OptionSurface surface = book.surface(time, rate, curve);
    for (int days : horizons) {
      CheckedValue<ImpliedVariance> implied = surface.impliedVariance(days, method);
      CheckedValue<Cumulants> cumulants = surface.cumulants(days, method);
      double variance = implied.value().map(ImpliedVariance::variance).orElse(Double.NaN);
      out.row(
          time,
          days,
          100 * Math.sqrt(variance),
          variance,
          cumulants.value().map(Cumulants::second).orElse(Double.NaN),
          cumulants.value().map(Cumulants::third).orElse(Double.NaN),
          implied.quality().label(),
          cumulants.quality().label(),
          cumulants.value().map(Cumulants::secondError).orElse(Double.NaN),
          cumulants.value().map(Cumulants::thirdError).orElse(Double.NaN));
    }
  }

  private static Instant minute(Instant time) {
    return time.truncatedTo(ChronoUnit.MINUTES);
  }
}
