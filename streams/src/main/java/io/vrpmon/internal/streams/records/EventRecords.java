package io.vrpmon.internal.streams.records;

import static io.vrpmon.internal.streams.records.Fields.orNaN;
import static io.vrpmon.internal.streams.records.Fields.orNull;

import io.vrpmon.internal.model.market.events.MarketEvent;
import io.vrpmon.internal.model.market.events.OptionQuote;
import io.vrpmon.internal.model.market.events.RateCurve;
import io.vrpmon.schemas.ImpliedReport;
import io.vrpmon.schemas.OptionQuotes;
import io.vrpmon.schemas.OptionType;
import io.vrpmon.schemas.ParYield;
import io.vrpmon.schemas.Quote;
import io.vrpmon.schemas.RateReport;
import io.vrpmon.schemas.RealizedReport;
import io.vrpmon.schemas.SessionClose;
import io.vrpmon.schemas.Tick;
import io.vrpmon.schemas.Topic;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;

/** Market events to and from the input topics' records. */
public final class EventRecords {
  private EventRecords() {}

  public static Addressed toRecord(String symbol, MarketEvent event) {
    Instant time = ceilToMicros(event.time());
    if (event instanceof MarketEvent.Tick tick) {
      return new Addressed(
          Topic.TICKS, new Tick(symbol, time, orNull(tick.price()), orNull(tick.logReturn())));
    } else if (event instanceof MarketEvent.SessionClose close) {
      return new Addressed(
          Topic.CLOSES,
          new SessionClose(
              symbol, time, close.date(), orNull(close.price()), orNull(close.logReturn())));
    } else if (event instanceof MarketEvent.RealizedReport report) {
      return new Addressed(
          Topic.REALIZED,
          new RealizedReport(
              symbol,
              time,
              report.date(),
              orNull(report.variance()),
              orNull(report.bipower()),
              orNull(report.quarticity())));
    } else if (event instanceof MarketEvent.ImpliedReport report) {
      return new Addressed(
          Topic.IMPLIED,
          new ImpliedReport(
              symbol, time, Fields.tenors(report.variances()), orNull(report.skewness())));
    } else if (event instanceof MarketEvent.RateReport report) {
      List<ParYield> curve =
          report.curve().points().stream()
              .map(point -> new ParYield(point.days(), point.parYield()))
              .toList();
      return new Addressed(Topic.RATES, new RateReport(symbol, time, report.rate(), curve));
    }
    var chain = (MarketEvent.OptionQuotes) event;
    List<Quote> quotes = chain.quotes().stream().map(EventRecords::toRecord).toList();
    return new Addressed(
        Topic.OPTION_QUOTES,
        new OptionQuotes(symbol, time, chain.snapshot(), orNull(chain.underlying()), quotes));
  }

  private static Quote toRecord(OptionQuote quote) {
    return new Quote(
        quote.expiry(),
        quote.strike(),
        quote.call() ? OptionType.CALL : OptionType.PUT,
        orNull(quote.bid()),
        orNull(quote.ask()),
        orNull(quote.volume()),
        orNull(quote.openInterest()));
  }

  /** The record must be from one of the market topics. */
  public static MarketEvent toEvent(SpecificRecord record) {
    if (record instanceof Tick tick) {
      return new MarketEvent.Tick(
          tick.getTime(), orNaN(tick.getPrice()), orNaN(tick.getLogReturn()));
    } else if (record instanceof SessionClose close) {
      return new MarketEvent.SessionClose(
          close.getTime(), close.getDate(), orNaN(close.getPrice()), orNaN(close.getLogReturn()));
    } else if (record instanceof RealizedReport report) {
      return new MarketEvent.RealizedReport(
          report.getTime(),
          report.getDate(),
          orNaN(report.getVariance()),
          orNaN(report.getBipower()),
          orNaN(report.getQuarticity()));
    } else if (record instanceof ImpliedReport report) {
      return new MarketEvent.ImpliedReport(
          report.getTime(), Fields.variances(report.getVariances()), orNaN(report.getSkewness()));
    } else if (record instanceof RateReport report) {
      List<RateCurve.Point> points =
          report.getCurve().stream()
              .map(point -> new RateCurve.Point(point.getDays(), point.getRate()))
              .toList();
      return new MarketEvent.RateReport(report.getTime(), report.getRate(), new RateCurve(points));
    }
    var chain = (OptionQuotes) record;
    List<OptionQuote> quotes = chain.getQuotes().stream().map(EventRecords::toQuote).toList();
    return new MarketEvent.OptionQuotes(
        chain.getTime(), chain.getSnapshot(), orNaN(chain.getUnderlying()), quotes);
  }

  private static OptionQuote toQuote(Quote quote) {
    return new OptionQuote(
        quote.getExpiry(),
        quote.getStrike(),
        quote.getType() == OptionType.CALL,
        orNaN(quote.getBid()),
        orNaN(quote.getAsk()),
        orNaN(quote.getVolume()),
        orNaN(quote.getOpenInterest()));
  }

  // Rounds a time up to whole microseconds, so that a tick some nanoseconds after a bar's end stays
  // out of that bar.
  private static Instant ceilToMicros(Instant time) {
    return time.plusNanos(999).truncatedTo(ChronoUnit.MICROS);
  }
}
