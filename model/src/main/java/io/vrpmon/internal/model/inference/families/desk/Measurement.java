package io.vrpmon.internal.model.inference.families.desk;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.desk.Reading;
import io.vrpmon.internal.kernels.desk.SessionReadings;
import io.vrpmon.internal.model.inference.parameters.Parameters;
import io.vrpmon.internal.model.market.journal.Channel;
import io.vrpmon.internal.model.market.journal.ImpliedVariance;
import io.vrpmon.internal.model.market.journal.MonthTenor;
import io.vrpmon.internal.model.market.journal.Observation;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Turns a session's data into the kernel's readings (equations 5 and 6). */
final class Measurement {
  private static final double WRONG_REALIZED_CHANCE = 0.004;
  private static final double WRONG_QUOTE_CHANCE = 3e-4;

  /** A variance of zero has no logarithm. One this small is taken for a wrong print. */
  private static final double MIN_VARIANCE = 1e-10;

  /** Bounds the cache when tenors change with every session, as single expiries do. */
  private static final int MAX_CACHED_TENORS = 1024;

  /** The best-measured quote goes first, so that the others are judged against it. */
  private static final Comparator<ImpliedVariance> NEAREST_TO_A_MONTH =
      Comparator.comparingDouble(
          quote -> Math.abs(PortableMath.log(quote.days() / MonthTenor.DAYS)));

  private final Parameters values;
  private final Dynamics dynamics;
  private final Seasons seasons;
  private final double logScale;
  private final double shockLoading;
  private final Map<Double, ImpliedCurve> curves = new ConcurrentHashMap<>();

  Measurement(Parameters values, Dynamics dynamics) {
    this.values = values;
    this.dynamics = dynamics;
    seasons = Seasons.of(values);
    logScale = PortableMath.log(values.get("rv_scale"));
    shockLoading = values.get("rv_leverage");
  }

  Seasons seasons() {
    return seasons;
  }

  /** The log of realized variance's usual share of close-to-close variance. */
  double logScale() {
    return logScale;
  }

  /** Log realized variance's loading on the shock. */
  double shockLoading() {
    return shockLoading;
  }

  ImpliedCurve curve(double days) {
    if (curves.size() > MAX_CACHED_TENORS) {
      curves.clear();
    }
    return curves.computeIfAbsent(days, tenor -> ImpliedCurve.of(values, dynamics, tenor));
  }

  SessionReadings read(Observation seen) {
    boolean hasRealized = seen.has(Channel.REALIZED);
    List<ImpliedVariance> implied = new ArrayList<>(seen.implied());
    implied.sort(NEAREST_TO_A_MONTH);
    List<Reading> quotes = new ArrayList<>(implied.size());
    for (ImpliedVariance quote : implied) {
      quotes.add(quote(quote, seen.date()));
    }
    return new SessionReadings(
        dynamics.over(seen.sessions(), hasRealized ? seen.realized().coverage() : 1),
        seen.logReturn(),
        hasRealized ? realized(seen) : null,
        quotes);
  }

  private Reading realized(Observation seen) {
    return new Reading(
        logOf(seen.realized().variance()) - logScale - seasons.realized(seen.date()),
        ExpectedGrowth.REALIZED,
        // A part of a session has a smaller shock, but its realized variance is a rate.
        shockLoading / Math.sqrt(seen.sessions()),
        0,
        0,
        WRONG_REALIZED_CHANCE);
  }

  private Reading quote(ImpliedVariance quote, LocalDate date) {
    ImpliedCurve curve = curve(quote.days());
    return new Reading(
        logOf(quote.variance()) - seasons.implied(date, quote.days()) - curve.constant(),
        curve.loadings(),
        0,
        curve.excitationLoading(),
        curve.errorVariance(),
        WRONG_QUOTE_CHANCE);
  }

  private static double logOf(double variance) {
    return PortableMath.log(Math.max(MIN_VARIANCE, variance));
  }
}
