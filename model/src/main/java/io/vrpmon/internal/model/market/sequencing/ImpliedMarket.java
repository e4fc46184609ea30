package io.vrpmon.internal.model.market.sequencing;

import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.market.events.MarketEvent;
import io.vrpmon.internal.model.market.journal.Cumulants;
import io.vrpmon.internal.model.market.journal.ImpliedVariance;
import io.vrpmon.internal.model.market.journal.MonthTenor;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.journal.OptionPrice;
import io.vrpmon.internal.model.market.options.OptionSurface;
import io.vrpmon.internal.model.market.options.QuoteBook;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The latest word from the options market: a vendor's indices, and quotes of our own. */
final class ImpliedMarket {
  static final int MAX_TENORS = 64;

  private static final double[] QUOTED_VARIANCE_DAYS = {30, 91, 182, 365};

  /** SKEW's tenor, and the two of Chen and Poon (2013). */
  private static final double[] QUOTED_CUMULANT_DAYS = {30, 61, 91};

  private final SequencerSettings settings;
  private final Map<ImpliedVariance, Instant> reported = new TreeMap<>(ImpliedVariance.BY_CONTRACT);
  private double skewness = Double.NaN;
  private Instant skewnessTime = Instant.MIN;

  private QuoteBook book;
  private Instant quotedAt = Instant.MIN;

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

  ImpliedMarket(SequencerSettings settings) {
    this.settings = settings;
    book = new QuoteBook(settings.staleAfter());
  }

  void accept(MarketEvent.OptionQuotes quotes) {
    book.accept(quotes);
    quotedAt = quotes.time();
    quoted = null;
  }

  /** Takes a report, or says why not. */
  Optional<String> accept(MarketEvent.ImpliedReport report) {
    if (reported.size()
            + report.variances().stream().filter(implied -> !reported.containsKey(implied)).count()
        > MAX_TENORS) {
      return Optional.of("a session may hold at most " + MAX_TENORS + " implied tenors");
    }
    for (ImpliedVariance implied : report.variances()) {
      // The figure is in the key, which a plain put would keep.
      reported.remove(implied);
      reported.put(implied, report.time());
    }
    if (!Double.isNaN(report.skewness())) {
      skewness = report.skewness();
      skewnessTime = report.time();
    }
    return Optional.empty();
  }

  /** Adds the figures that were current at the given time or came since. */
  Observation addTo(Observation observation, Instant now) {
    Instant oldest = now.minus(settings.staleAfter());
    List<ImpliedVariance> vendor =
        reported.entrySet().stream()
            .filter(entry -> !entry.getValue().isBefore(oldest))
            .map(Map.Entry::getKey)
            .toList();
    Quoted own = quotedAt.isBefore(oldest) ? Quoted.NOTHING : quoted(observation.rate());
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

  void endDay() {
    reported.clear();
    book = new QuoteBook(settings.staleAfter());
    quotedAt = Instant.MIN;
    quoted = null;
    skewnessTime = Instant.MIN;
  }

  void save(StateWriter out) {
    out.writeList(
        reported.entrySet(),
        (entry, to) ->
            to.writeText(entry.getKey().kind().name())
                .writeDouble(entry.getKey().days())
                .writeDouble(entry.getKey().variance())
                .writeInstant(entry.getValue()));
    out.writeDouble(skewness).writeInstant(skewnessTime).writeInstant(quotedAt);
    book.save(out);
  }

  static ImpliedMarket restore(SequencerSettings settings, StateReader in) {
    ImpliedMarket market = new ImpliedMarket(settings);
    for (int left = in.readInt(); left > 0; left--) {
      market.reported.put(
          new ImpliedVariance(
              ImpliedVariance.Kind.valueOf(in.readText()), in.readDouble(), in.readDouble()),
          in.readInstant());
    }
    market.skewness = in.readDouble();
    market.skewnessTime = in.readInstant();
    market.quotedAt = in.readInstant();
    market.book = QuoteBook.restore(settings.staleAfter(), in);
    return market;
  }

  /** The figures that pass their quality checks, as of the latest quote. */
  private Quoted quoted(double rate) {
    if (quoted == null || Double.compare(quoted.rate(), rate) != 0) {
      OptionSurface surface = book.surface(quotedAt, rate);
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
