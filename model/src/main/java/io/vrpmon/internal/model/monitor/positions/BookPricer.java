package io.vrpmon.internal.model.monitor.positions;

import io.vrpmon.internal.model.core.Units;
import io.vrpmon.internal.model.inference.contract.VarianceTerm;
import io.vrpmon.internal.model.market.clock.ComingEvent;
import io.vrpmon.internal.model.market.clock.MarketTime;
import io.vrpmon.internal.model.market.swaps.ScheduledSwap;
import io.vrpmon.internal.model.monitor.forecasts.Draws;
import io.vrpmon.internal.model.monitor.forecasts.FilteredDraw;
import io.vrpmon.internal.model.monitor.forecasts.VariancePaths;
import io.vrpmon.internal.model.monitor.forecasts.VariancePaths.SessionSoFar;
import io.vrpmon.internal.model.monitor.outputs.Output;
import io.vrpmon.internal.model.monitor.outputs.Risk;
import io.vrpmon.internal.model.monitor.outputs.Stamp;
import io.vrpmon.internal.model.monitor.outputs.ValuedSwap;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;

/**
 * Values one symbol's swaps at one moment. All are settled on the same simulated paths, so within
 * the symbol a hedge counts in full. Means that the model knows exactly are not simulated.
 */
public final class BookPricer {
  private final Stamp now;
  private final SessionSoFar today;
  private final MarketTime time;
  private final List<Exposure> exposures;
  private final Scenarios scenarios;
  private final Map<Long, VarianceTerm.Rates> ratesByDays = new HashMap<>();

  /** The history ends with the last closed session. */
  public BookPricer(
      Collection<ScheduledSwap> swaps,
      Stamp now,
      SessionSoFar today,
      ReturnHistory history,
      MarketTime time) {
    this.now = now;
    this.time = time;
    this.today = today;
    exposures =
        swaps.stream().map(swap -> new Exposure(swap, now, history, time.agenda())).toList();
    scenarios = new Scenarios(history, now.date(), today.square());
  }

  /** Throws {@link ArithmeticException} if the model gives a figure that is not finite. */
  public Output.Valuation value(FilteredMarket market, int pathCount) {
    TreeSet<Integer> horizons = new TreeSet<>();
    exposures.forEach(one -> horizons.addAll(List.of(one.lead, one.last)));
    horizons.remove(0);
    var paths =
        new EventfulPaths(
            new VariancePaths(market.draws(), today, horizons, pathCount, market.key()),
            time,
            now.isFinal(),
            market.key());
    List<ValuedSwap> positions = new ArrayList<>();
    List<Exposure> inBook = new ArrayList<>();
    double mark = 0;
    double expected = 0;
    for (Exposure one : exposures) {
      ValuedSwap valued = value(one, market.point(), paths);
      positions.add(valued);
      if (!one.isPast) {
        inBook.add(one);
        mark += valued.risk().mark();
        expected += valued.risk().expectedPnl();
      }
    }
    // A book that left out a position of unknown value would look safer than it is.
    Risk book =
        inBook.isEmpty()
            ? Risk.NONE
            : Double.isNaN(mark) ? Risk.UNKNOWN : risk(inBook, mark, expected, paths);
    return new Output.Valuation(now, book, positions);
  }

  /** Says of every position why it has no figures. */
  public Output.Valuation failed(String why) {
    return new Output.Valuation(
        now,
        exposures.isEmpty() ? Risk.NONE : Risk.UNKNOWN,
        exposures.stream().map(one -> one.valued(Double.NaN, Risk.UNKNOWN, why)).toList());
  }

  private ValuedSwap value(Exposure one, FilteredDraw point, EventfulPaths paths) {
    if (!one.problem.isEmpty()) {
      return one.valued(Double.NaN, Risk.UNKNOWN, one.problem);
    }
    if (one.isSettled()) {
      return one.valued(Double.NaN, Risk.certain(one.payoff(horizon -> 0)), "");
    }
    double expectedRate =
        forwardRate(one, days -> rates(point, time.agenda().modelDays(days)).expectedVariance())
            + eventRate(one, paths, ComingEvent::variance);
    double swapRate =
        forwardRate(one, days -> rates(point, days).swapRate())
            + eventRate(one, paths, ComingEvent::impliedVariance);
    double mark = meanPayoff(one, swapRate, swapRate / expectedRate, paths);
    double expected = meanPayoff(one, expectedRate, 1, paths);
    return one.valued(swapRate, risk(List.of(one), mark, expected, paths), "");
  }

  /**
   * The mean payoff when the sessions to come have this mean variance. A cap needs their whole
   * distribution, which the models give only for the real world. For the mark, that distribution is
   * scaled up to the swap rate.
   */
  private double meanPayoff(Exposure one, double rate, double scale, EventfulPaths paths) {
    double known = one.countsToday ? today.square() : 0;

    double mean = one.variance(known + rate * sessionsLeft(one));
    if (!one.terms.isCapped()) {
      return one.terms.payoff(mean);
    }
    ToDoubleFunction<IntToDoubleFunction> variance =
        path -> one.variance(known + scale * (one.comingSquares(path) - known));
    double cap = one.terms.maxVariance();
    double capped = paths.of(one.last, path -> Math.min(variance.applyAsDouble(path), cap)).mean();
    // The capped variance is bounded, so its simulated mean is steady; a far cap changes nothing.
    boolean reached =
        paths.of(one.last, path -> variance.applyAsDouble(path) > cap ? 1 : 0).mean() > 0;
    return one.terms.payoff(reached ? Math.min(capped, mean) : mean);
  }

  private double sessionsLeft(Exposure one) {
    return one.last - one.lead - (one.countsToday ? today.elapsed() : 0);
  }

  /** What the events that a swap still counts add to the mean variance of its sessions to come. */
  private double eventRate(Exposure one, EventfulPaths paths, ToDoubleFunction<ComingEvent> leg) {
    double sum = paths.events(one.lead, one.last).stream().mapToDouble(leg).sum();
    return sum == 0 ? 0 : sum / Units.SESSION / sessionsLeft(one);
  }

  /**
   * The mean variance of ordinary sessions, from the later of today and the swap's start to its
   * expiry.
   */
  private double forwardRate(Exposure one, IntToDoubleFunction overDays) {
    int near = daysUntil(one.terms.start());
    int far = Math.max(1, daysUntil(one.terms.expiry()));
    double total = far * overDays.applyAsDouble(far);
    double before = near == 0 ? 0 : near * overDays.applyAsDouble(near);
    if (!(total > before)) {
      throw new ArithmeticException("the model's forward variance is not positive");
    }
    return (total - before) / (far - near);
  }

  private int daysUntil(LocalDate date) {
    return (int) Math.max(0, now.date().until(date, ChronoUnit.DAYS));
  }

  private VarianceTerm.Rates rates(FilteredDraw point, long days) {
    return ratesByDays.computeIfAbsent(
        days, unused -> point.meanRates(point.priced().model().term(days / Units.DAYS_PER_YEAR)));
  }

  private Risk risk(List<Exposure> held, double mark, double expected, EventfulPaths paths) {
    int horizon = held.stream().mapToInt(one -> one.last).max().orElseThrow();
    ToDoubleFunction<IntToDoubleFunction> payoff =
        path -> {
          double sum = 0;
          for (Exposure one : held) {
            sum += one.payoff(path);
          }
          return sum;
        };
    List<Output.TailRisk> tails = Risk.certain(mark).tails();
    if (horizon > 0) {
      Draws payoffs = paths.of(horizon, payoff);
      tails = Risk.CONFIDENCES.stream().map(payoffs::tailRisk).toList();
    }
    return new Risk(mark, expected, tails, scenarios.of(horizon, payoff));
  }
}
