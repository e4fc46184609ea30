package io.vrpmon.internal.replay.sheet;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.core.Quantiles;
import io.vrpmon.internal.model.market.calendar.MarketCalendar;
import io.vrpmon.internal.model.market.journal.Channel;
import io.vrpmon.internal.model.market.journal.JournalEntry;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.journal.PositionEntry;
import io.vrpmon.internal.model.market.swaps.ScheduledSwap;
import io.vrpmon.internal.model.monitor.alerts.AlertRules;
import io.vrpmon.internal.model.monitor.fold.Monitor;
import io.vrpmon.internal.model.monitor.fold.MonitorSettings;
import io.vrpmon.internal.model.monitor.forecasts.Forecast;
import io.vrpmon.internal.model.monitor.outputs.Output;
import io.vrpmon.internal.model.monitor.outputs.Risk;
import io.vrpmon.internal.model.monitor.outputs.Stamp;
import io.vrpmon.internal.model.monitor.outputs.Target;
import io.vrpmon.internal.model.monitor.outputs.TraderWords;
import io.vrpmon.internal.model.monitor.outputs.ValuedSwap;
import io.vrpmon.internal.replay.report.MarketLevels;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * One symbol's latest figures, as the monitor publishes them. Only the last close and the last
 * nowcast get bands and densities, which is why it is quick. A figure that is not known is NaN.
 */
public final class SymbolSheet {
  private static final double CONFIDENCE = 0.99;

  final String symbol;
  final String model;
  final MarketCalendar calendar;

  /** The close or nowcast that the sheet is of. */
  final Observation latest;

  private final List<Output.Premium> earlierPremia = new ArrayList<>();
  private final List<Double> earlierIntensities = new ArrayList<>();
  private final Map<Integer, Output.TailRisk> returnTails = new HashMap<>();
  private final Map<String, Output.Alert> firing = new LinkedHashMap<>();
  private Output.@Nullable State state;
  private Output.@Nullable Premium premium;
  private Output.@Nullable Valuation valuation;

  /**
   * Runs the first of the settings' models over the journal.
   *
   * @param swaps are valued together with any positions in the journal
   */
  public SymbolSheet(
      String symbol,
      MonitorSettings settings,
      MarketCalendar calendar,
      List<JournalEntry> journal,
      List<SwapSpec> swaps) {
    this.symbol = symbol;
    this.calendar = calendar;
    model = settings.runs().get(0).label();
    boolean closesOnly = settings.runs().get(0).isSlow();
    List<Observation> seen =
        journal.stream()
            .filter(Observation.class::isInstance)
            .map(Observation.class::cast)
            .filter(one -> one.isFinal() || !closesOnly)
            .toList();
    if (seen.isEmpty()) {
      throw new InvalidInputException("there is no session of " + symbol + " on those dates");
    }
    latest = seen.get(seen.size() - 1);
    Observation lastClose =
        seen.stream().filter(Observation::isFinal).reduce(latest, (earlier, later) -> later);
    List<ScheduledSwap> book = book(journal, swaps);
    if (closesOnly && !book.isEmpty()) {
      throw new InvalidInputException(
          "a practical filter values no positions; choose another filter");
    }
    AlertRules rules = settings.alerts().atEndOf(journal);
    LocalDate wholeFrom =
        rules.needOnlyMeans() ? LocalDate.MAX : latest.date().minusDays(AlertRules.FOLLOWED_DAYS);
    Monitor monitor =
        new Monitor(
            symbol,
            new MonitorSettings(
                settings.seed(),
                settings.runs().subList(0, 1),
                rules.withHorizons(List.of(Forecast.PREMIUM_DAYS)),
                settings.forecastPaths(),
                settings.alerts().atStartOf(journal)));
    for (JournalEntry entry : journal) {
      if (entry.equals(latest)) {
        for (ScheduledSwap swap : book) {
          monitor.accept(
              new PositionEntry(latest.date(), latest.time(), swap.terms().id(), swap, true),
              this::take);
        }
        monitor.accept(entry, this::take);
        break;
      } else if (entry instanceof Observation one
          && one.isFinal()
          && (one.equals(lastClose) || one.date().isAfter(wholeFrom))) {
        monitor.forecast(one, this::take);
      } else if (!(entry instanceof PositionEntry) && !Monitor.isOldNowcast(entry, latest.date())) {
        monitor.skim(entry, this::take);
      }
    }
  }

  /** The journal up to one date, without the sessions before another. */
  public static List<JournalEntry> between(
      List<JournalEntry> journal, LocalDate from, LocalDate to) {
    return journal.stream()
        .filter(entry -> !entry.date().isAfter(to))
        .filter(entry -> !(entry instanceof Observation && entry.date().isBefore(from)))
        .toList();
  }

  /** The journal's live positions, and then the user's, which may replace or close them. */
  private List<ScheduledSwap> book(List<JournalEntry> journal, List<SwapSpec> swaps) {
    Map<String, ScheduledSwap> book = PositionEntry.liveOn(latest.date(), journal);
    for (SwapSpec swap : SwapSpec.distinct(swaps)) {
      book.compute(
          swap.id(), (id, old) -> swap.closes() ? null : swap.scheduled(latest.date(), calendar));
    }
    return List.copyOf(book.values());
  }

  private void take(Output output) {
    Stamp stamp = output.stamp();
    boolean isLatest = stamp.time().equals(latest.time()) && stamp.isFinal() == latest.isFinal();
    if (output instanceof Output.State one) {
      if (isLatest) {
        state = one;
      } else if (stamp.isFinal()) {
        earlierIntensities.add(one.intensity().mean());
      }
    } else if (output instanceof Output.Premium one && one.horizonDays() == Forecast.PREMIUM_DAYS) {
      if (isLatest) {
        premium = one;
      } else if (stamp.isFinal() && one.isMeasured()) {
        earlierPremia.add(one);
      }
    } else if (output instanceof Output.Density density && density.target() == Target.RETURN) {
      density.tailRisks().stream()
          .filter(tail -> tail.confidence() == CONFIDENCE)
          .forEach(tail -> returnTails.put(density.horizonSessions(), tail));
    } else if (output instanceof Output.Alert alert) {
      firing.compute(alert.rule(), (rule, old) -> alert.firing() ? alert : null);
    } else if (output instanceof Output.Ongoing ongoing) {
      firing.computeIfPresent(
          ongoing.now().rule(), (rule, start) -> ongoing.now().at(start.stamp()));
    } else if (output instanceof Output.Valuation one) {
      valuation = one;
    }
  }

  /** Whether the model gave figures for the latest close or nowcast. */
  public boolean hasFigures() {
    return premium != null;
  }

  private double ofPremium(ToDoubleFunction<Output.Premium> figure) {
    return premium == null ? Double.NaN : figure.applyAsDouble(premium);
  }

  /** A figure that needs a price of variance, and would otherwise only echo the parameters. */
  private double ofPriced(ToDoubleFunction<Output.Premium> figure) {
    return lacksPrices() ? Double.NaN : ofPremium(figure);
  }

  private boolean lacksPrices() {
    return premium != null && !premium.isMeasured();
  }

  double impliedVolatility() {
    return ofPriced(one -> TraderWords.points(one.impliedVariance()));
  }

  double expectedVolatility() {
    return ofPremium(one -> TraderWords.points(one.expectedVariance()));
  }

  /** The market's own 30-day quote, which the model reads with some error. */
  double quotedVolatility() {
    return TraderWords.points(MarketLevels.monthImplied(latest));
  }

  double premium() {
    return ofPriced(Output.Premium::points);
  }

  /** The stored premium is expected less implied, so its upper quantile is the lower one here. */
  double premiumLow() {
    return ofPriced(one -> TraderWords.premiumPoints(one.impliedVariance(), one.premium().q95()));
  }

  double premiumHigh() {
    return ofPriced(one -> TraderWords.premiumPoints(one.impliedVariance(), one.premium().q05()));
  }

  /** Since the previous close. */
  double premiumChange() {
    return earlierPremia.isEmpty()
        ? Double.NaN
        : premium() - earlierPremia.get(earlierPremia.size() - 1).points();
  }

  double percentile() {
    return ofPriced(Output.Premium::percentile);
  }

  /** How many earlier closes the percentile is among. */
  int historySessions() {
    return premium == null ? 0 : premium.rank().sessions();
  }

  LocalDate historyFrom() {
    return earlierPremia.stream()
        .skip(Math.max(0, earlierPremia.size() - historySessions()))
        .map(first -> first.stamp().date())
        .findFirst()
        .orElse(latest.date());
  }

  String verdict() {
    return Double.isNaN(premium()) ? "unknown" : TraderWords.verdict(premium(), percentile());
  }

  double intensity() {
    return state == null ? Double.NaN : state.intensity().mean();
  }

  /** The median of the earlier closes. */
  double usualIntensity() {
    return earlierIntensities.isEmpty()
        ? Double.NaN
        : Quantiles.median(earlierIntensities.stream().mapToDouble(one -> one).toArray());
  }

  /** The share of the underlying's value that is lost once in 100 times, as of the last close. */
  double valueAtRisk(int sessions) {
    Output.TailRisk tail = returnTails.get(sessions);
    return tail == null ? Double.NaN : TraderWords.shareLost(tail.valueAtRisk());
  }

  List<Output.Alert> firing() {
    return List.copyOf(firing.values());
  }

  List<EventLine> events() {
    return EventLine.of(latest, state == null ? Map.of() : state.details());
  }

  List<String> stale() {
    return (state == null ? latest.stale() : state.stale()).stream().map(Channel::label).toList();
  }

  List<ValuedSwap> positions() {
    return valuation == null ? List.of() : valuation.positions();
  }

  Risk book() {
    return valuation == null ? Risk.NONE : valuation.book();
  }

  /** What a reader must know before acting on the figures. */
  List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    if (lacksPrices()) {
      warnings.add(
          "no implied volatility was seen lately, so there is no premium, and marks rest on the parameters alone");
    }
    if (state != null && state.stamp().caveats().warmingUp()) {
      warnings.add(
          "the history is short, at %s sessions, so the figures still depend on where it starts"
              .formatted(earlierIntensities.size() + 1));
    }
    Optional.ofNullable(state)
        .map(Output.State::parametersThrough)
        .filter(through -> !latest.date().isAfter(through))
        .ifPresent(
            through ->
                warnings.add(
                    "the parameters were fitted on data through %s, so these figures have hindsight"
                        .formatted(through)));
    for (ValuedSwap position : positions()) {
      if (!position.problem().isEmpty()) {
        warnings.add(position.terms().id() + " has no figures: " + position.problem());
      } else if (position.missingReturns() > 0) {
        warnings.add(
            "%s of the sessions of %s have no close, and count as no move"
                .formatted(position.missingReturns(), position.terms().id()));
      }
    }
    return warnings;
  }
}
