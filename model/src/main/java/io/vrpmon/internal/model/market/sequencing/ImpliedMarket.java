package io.vrpmon.internal.model.market.sequencing;

import static java.util.Objects.requireNonNull;

import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.market.events.MarketEvent;
import io.vrpmon.internal.model.market.events.RateCurve;
import io.vrpmon.internal.model.market.journal.Channel;
import io.vrpmon.internal.model.market.journal.Cumulants;
import io.vrpmon.internal.model.market.journal.ImpliedVariance;
import io.vrpmon.internal.model.market.journal.MonthTenor;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.journal.OptionPrice;
import io.vrpmon.internal.model.market.options.OptionSurface;
import io.vrpmon.internal.model.market.options.QuoteBook;
import io.vrpmon.internal.model.market.sequencing.CrossCheck.Prices;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The latest word from the options market: a vendor's indices, and quotes of our own. */
final class ImpliedMarket {
  static final int MAX_TENORS = 64;

  /** The tenors at which quotes give implied variance: one, three, six and twelve months. */
  private static final double[] QUOTED_VARIANCE_DAYS = {30, 91, 182, 365};

  /**
   * The tenors at which quotes give cumulants: that of SKEW, and the two of Chen and Poon (2013).
   */
  private static final double[] QUOTED_CUMULANT_DAYS = {30, 61, 91};

  private final SequencerSettings settings;
  private final CrossCheck check;

  /** The vendor's latest believed figure for each contract, and when it was for. */
  private final NavigableMap<ImpliedVariance, Instant> reported =
      new TreeMap<>(ImpliedVariance.BY_CONTRACT);

  /** Later figures that are far from the last session's, and wait for prices to confirm them. */
  private final NavigableMap<ImpliedVariance, Instant> held =
      new TreeMap<>(ImpliedVariance.BY_CONTRACT);

  private double skewness = Double.NaN;
  private Instant skewnessTime = Instant.MIN;

  private QuoteBook book;
  private Instant quotedAt = Instant.MIN;
  private RateCurve curve = RateCurve.NONE;

  /**
   * Smiles are slow to integrate, so their figures are kept until the quotes or the rate change.
   */
  private @Nullable Quoted quoted;

  private record Quoted(
      double rate,
      List<ImpliedVariance> variances,
      List<Cumulants> cumulants,
      List<OptionPrice> panel) {
    static final Quoted NOTHING = new Quoted(Double.NaN, List.of(), List.of(), List.of());
  }

  ImpliedMarket(SequencerSettings settings, CrossCheck check) {
    this.check = check;
    this.settings = settings;
    book = new QuoteBook(settings.staleAfter());
  }

  void accept(MarketEvent.OptionQuotes quotes) {
    book.accept(quotes);
    quotedAt = quotes.time().isAfter(quotedAt) ? quotes.time() : quotedAt;
    quoted = null;
  }

  RateCurve curve() {
    return curve;
  }

  void accept(RateCurve latest) {
    quoted = latest.equals(curve) ? quoted : null;
    curve = latest;
  }

  /** Takes a report. A figure that it supersedes is held no longer, and so is decided. */
  void accept(
      MarketEvent.ImpliedReport report,
      Supplier<Prices> prices,
      double rate,
      Sequencer.Listener out) {
    long added =
        report.variances().stream()
            .filter(implied -> !reported.containsKey(implied) && !held.containsKey(implied))
            .count();
    if (added > 0 && reported.size() + held.size() + added > MAX_TENORS) {
      String fault = "a session may hold at most " + MAX_TENORS + " implied tenors";
      out.rejected(new Rejection(report, Rejection.Kind.IMPOSSIBLE, fault));
      return;
    }
    boolean holding = false;
    for (ImpliedVariance implied : report.variances()) {
      if (held.containsKey(implied)) {
        decide(held.floorKey(implied), prices.get(), rate, out);
      }
      if (check.isUsual(implied)) {
        putIfLatest(reported, implied, report.time());
      } else {
        held.put(implied, report.time());
        holding = true;
      }
    }
    if (holding) {
      out.held(report);
    }
    if (!Double.isNaN(report.skewness()) && !report.time().isBefore(skewnessTime)) {
      skewness = report.skewness();
      skewnessTime = report.time();
    }
  }

  /** Decides every held figure, at the session's end. */
  void decideHeld(Prices prices, double rate, Sequencer.Listener out) {
    while (!held.isEmpty()) {
      decide(held.firstKey(), prices, rate, out);
    }
  }

  /**
   * Adds the figures that are no older than the given time. A held one counts if the observation's
   * prices confirm it.
   */
  Observation addTo(Observation observation, Instant oldest) {
    Quoted own = quotedAt.isBefore(oldest) ? Quoted.NOTHING : quoted(observation.rate());
    NavigableMap<ImpliedVariance, Instant> believed = new TreeMap<>(reported);
    var prices = new Prices(observation.logReturn(), observation.realized().variance());
    held.forEach(
        (implied, time) -> {
          if (check.confirms(implied, prices, own.variances())) {
            putIfLatest(believed, implied, time);
          }
        });
    List<ImpliedVariance> vendor =
        believed.entrySet().stream()
            .filter(entry -> !entry.getValue().isBefore(oldest))
            .map(Map.Entry::getKey)
            .toList();
    List<ImpliedVariance> curve =
        settings.impliedSource() == SequencerSettings.Source.VENDOR
            ? merged(vendor, own.variances())
            : merged(own.variances(), vendor);
    boolean fromSkewness = own.cumulants().isEmpty() && !skewnessTime.isBefore(oldest);
    return observation
        .withImplied(curve)
        .withCumulants(fromSkewness ? cumulantsFromSkewness(curve) : own.cumulants())
        .withOptions(own.panel());
  }

  /** The time of the oldest record behind a channel that {@link #addTo} has filled. */
  Instant timeOf(Channel channel, Observation seen) {
    if (channel == Channel.IMPLIED) {
      return seen.implied().stream().map(this::timeOf).min(Instant::compareTo).orElseThrow();
    }
    boolean fromQuotes = quoted != null && seen.cumulants().equals(quoted.cumulants());
    return channel == Channel.OPTIONS || fromQuotes ? quotedAt : skewnessTime;
  }

  private Instant timeOf(ImpliedVariance implied) {
    return Stream.concat(held.entrySet().stream(), reported.entrySet().stream())
        .filter(entry -> entry.getKey().equals(implied))
        .map(Map.Entry::getValue)
        .findFirst()
        .orElse(quotedAt);
  }

  void endDay() {
    reported.clear();
    book = new QuoteBook(settings.staleAfter());
    quotedAt = Instant.MIN;
    quoted = null;
    skewnessTime = Instant.MIN;
  }

  void save(StateWriter out) {
    save(reported, out);
    out.writeDouble(skewness).writeInstant(skewnessTime).writeInstant(quotedAt);
    book.save(out);
    save(held, out);
  }

  static ImpliedMarket restore(
      SequencerSettings settings, CrossCheck check, int format, StateReader in) {
    ImpliedMarket market = new ImpliedMarket(settings, check);
    restore(market.reported, in);
    market.skewness = in.readDouble();
    market.skewnessTime = in.readInstant();
    market.quotedAt = in.readInstant();
    market.book = QuoteBook.restore(settings.staleAfter(), in);
    if (format > 1) {
      restore(market.held, in);
    }
    return market;
  }

  private void decide(ImpliedVariance implied, Prices prices, double rate, Sequencer.Listener out) {
    Instant time = requireNonNull(held.remove(implied));
    List<ImpliedVariance> own = book.isEmpty() ? List.of() : quoted(rate).variances();
    if (check.confirms(implied, prices, own)) {
      putIfLatest(reported, implied, time);
    } else {
      out.rejected(
          Rejection.unconfirmed(
              new MarketEvent.ImpliedReport(time, List.of(implied), Double.NaN),
              "the %.0f-day implied volatility of %.4g%%",
              implied.days(),
              100 * Math.sqrt(implied.variance())));
    }
  }

  /** A figure that comes late never replaces a newer one. */
  private static void putIfLatest(
      Map<ImpliedVariance, Instant> figures, ImpliedVariance implied, Instant time) {
    if (!time.isBefore(figures.getOrDefault(implied, Instant.MIN))) {
      // The figure is part of the map's key, and a put alone would keep the old key.
      figures.remove(implied);
      figures.put(implied, time);
    }
  }

  private static void save(Map<ImpliedVariance, Instant> figures, StateWriter out) {
    out.writeList(
        figures.entrySet(),
        (entry, to) ->
            to.writeText(entry.getKey().kind().name())
                .writeDouble(entry.getKey().days())
                .writeDouble(entry.getKey().variance())
                .writeInstant(entry.getValue()));
  }

  private static void restore(Map<ImpliedVariance, Instant> figures, StateReader in) {
    for (int left = in.readInt(); left > 0; left--) {
      figures.put(
          new ImpliedVariance(
              ImpliedVariance.Kind.valueOf(in.readText()), in.readDouble(), in.readDouble()),
          in.readInstant());
    }
  }

  /** The figures that pass their quality checks, as of the latest quote. */
  private Quoted quoted(double rate) {
    if (quoted == null || Double.compare(quoted.rate(), rate) != 0) {
      OptionSurface surface = book.surface(quotedAt, rate, curve);
      quoted =
          new Quoted(
              rate,
              DoubleStream.of(QUOTED_VARIANCE_DAYS)
                  .mapToObj(
                      days -> surface.impliedVariance(days, settings.varianceMethod()).value())
                  .flatMap(Optional::stream)
                  .toList(),
              DoubleStream.of(QUOTED_CUMULANT_DAYS)
                  .mapToObj(days -> surface.cumulants(days, settings.varianceMethod()).value())
                  .flatMap(Optional::stream)
                  .toList(),
              surface.panel());
    }
    return quoted;
  }

  /** The preferred source's figures, with the other's at the tenors that it lacks. */
  private static List<ImpliedVariance> merged(
      List<ImpliedVariance> preferred, List<ImpliedVariance> other) {
    Stream<ImpliedVariance> extra =
        other.stream().filter(one -> preferred.stream().noneMatch(rival -> rival.rivals(one)));
    return Stream.concat(preferred.stream(), extra).sorted(ImpliedVariance.BY_CONTRACT).toList();
  }

  private List<Cumulants> cumulantsFromSkewness(List<ImpliedVariance> curve) {
    List<ImpliedVariance> logContracts =
        curve.stream()
            .filter(implied -> implied.kind() == ImpliedVariance.Kind.LOG_CONTRACT)
            .toList();
    return MonthTenor.quote(logContracts).stream()
        .flatMap(implied -> Cumulants.of(implied, skewness).stream())
        .toList();
  }
}
