package io.vrpmon.internal.model.market.options;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.market.events.MarketEvent.OptionQuotes;
import io.vrpmon.internal.model.market.events.OptionQuote;
import io.vrpmon.internal.model.market.events.RateCurve;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;

/** The latest quote of each option on one underlying. */
public final class QuoteBook {
  /** Past this the furthest expiries, which no measure needs, are dropped. */
  static final int MAX_CONTRACTS = 50_000;

  private static final int FORMAT = 1;
  private static final double MAX_PRICE = 1e12;
  private static final Duration MAX_LIFE = Duration.ofDays(36_500);
  private static final Comparator<OptionQuote> BY_CONTRACT =
      Comparator.comparing(OptionQuote::expiry)
          .thenComparingDouble(OptionQuote::strike)
          .thenComparing(OptionQuote::call);

  private final Duration staleAfter;
  private final NavigableMap<OptionQuote, Instant> quotedAt = new TreeMap<>(BY_CONTRACT);
  private double spot = Double.NaN;
  private Instant spotTime = Instant.EPOCH;

  public QuoteBook(Duration staleAfter) {
    this.staleAfter = staleAfter;
  }

  /** Why these quotes cannot be true. Crossed and one-sided quotes can, and are accepted. */
  public static Optional<String> fault(OptionQuotes event) {
    if (event.underlying() <= 0 || event.underlying() > MAX_PRICE) {
      return Optional.of("the underlying's price must be positive, not " + event.underlying());
    }
    for (OptionQuote quote : event.quotes()) {
      if (!(quote.strike() > 0 && quote.strike() < MAX_PRICE)) {
        return Optional.of("a strike must be positive, not " + quote.strike());
      }
      if (Duration.between(event.time(), quote.expiry()).abs().compareTo(MAX_LIFE) > 0) {
        return Optional.of("the expiry " + quote.expiry() + " is over a century from the quote");
      }
      for (double figure :
          new double[] {quote.bid(), quote.ask(), quote.volume(), quote.openInterest()}) {
        if (figure < 0 || figure > MAX_PRICE) {
          return Optional.of(
              "the quote at strike "
                  + quote.strike()
                  + " has the impossible price or size "
                  + figure);
        }
      }
    }
    return Optional.empty();
  }

  /**
   * Takes quotes that have no {@link #fault}. Snapshots of one instant add up, so a large one may
   * come in parts. A quote that comes late never replaces a newer one.
   */
  public void accept(OptionQuotes event) {
    if (event.snapshot()) {
      quotedAt.values().removeIf(time -> time.isBefore(event.time()));
    }
    if (!Double.isNaN(event.underlying())
        && (Double.isNaN(spot) || !event.time().isBefore(spotTime))) {
      spot = event.underlying();
      spotTime = event.time();
    }
    for (OptionQuote quote : event.quotes()) {
      if (!event.time().isBefore(quotedAt.getOrDefault(quote, Instant.MIN))) {
        // The prices are in the key, which a plain put would keep.
        quotedAt.remove(quote);
        quotedAt.put(quote, event.time());
      }
    }
    while (!quotedAt.isEmpty() && !quotedAt.firstKey().expiry().isAfter(event.time())) {
      quotedAt.pollFirstEntry();
    }
    while (quotedAt.size() > MAX_CONTRACTS) {
      quotedAt.pollLastEntry();
    }
  }

  public boolean isEmpty() {
    return quotedAt.isEmpty();
  }

  /**
   * The quotes that are neither stale nor expired at this moment. The book is left as it is.
   *
   * @param rate the riskless rate, or NaN to take it from the quotes
   */
  public OptionSurface surface(Instant now, double rate) {
    return surface(now, rate, RateCurve.NONE);
  }

  /** The same, with each expiry's rate from the curve if it has points. */
  public OptionSurface surface(Instant now, double rate, RateCurve curve) {
    Instant oldest = now.minus(staleAfter);
    List<OptionQuote> standing = new ArrayList<>();
    quotedAt.forEach(
        (quote, time) -> {
          if (!time.isBefore(oldest) && quote.expiry().isAfter(now)) {
            standing.add(quote);
          }
        });
    boolean unexpired = !quotedAt.isEmpty() && quotedAt.lastKey().expiry().isAfter(now);
    return new OptionSurface(
        now,
        standing,
        spotTime.isBefore(oldest) ? Double.NaN : spot,
        expiry ->
            curve.points().isEmpty()
                ? rate
                : curve.rate((double) Duration.between(now, expiry).toSeconds() / 86_400),
        unexpired ? Quality.STALE : Quality.NO_QUOTES);
  }

  public void save(StateWriter out) {
    out.writeInt(FORMAT).writeDouble(spot).writeInstant(spotTime).writeInt(quotedAt.size());
    quotedAt.forEach(
        (quote, time) ->
            out.writeInstant(quote.expiry())
                .writeDouble(quote.strike())
                .writeBoolean(quote.call())
                .writeDouble(quote.bid())
                .writeDouble(quote.ask())
                .writeDouble(quote.volume())
                .writeDouble(quote.openInterest())
                .writeInstant(time));
  }

  public static QuoteBook restore(Duration staleAfter, StateReader in) {
    int format = in.readInt();
    if (format != FORMAT) {
      throw new InvalidInputException(
          "the saved option quotes have format " + format + ", which this version cannot read");
    }
    QuoteBook book = new QuoteBook(staleAfter);
    book.spot = in.readDouble();
    book.spotTime = in.readInstant();
    for (int left = in.readInt(); left > 0; left--) {
      OptionQuote quote =
          new OptionQuote(
              in.readInstant(),
              in.readDouble(),
              in.readBoolean(),
              in.readDouble(),
              in.readDouble(),
              in.readDouble(),
              in.readDouble());
      book.quotedAt.put(quote, in.readInstant());
    }
    return book;
  }
}
