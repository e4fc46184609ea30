package io.vrpmon.internal.model.monitor.positions;

import io.vrpmon.internal.model.monitor.outputs.Risk.Scenario;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;

/**
 * Plays past periods again, from the next session on.
 *
 * @param today a crisis after this date is left out, as nothing may come from the future
 * @param squareSoFar the annualised squared return of a session in progress, which comes on top
 */
record Scenarios(ReturnHistory history, LocalDate today, double squareSoFar) {
  /** The period of the symbol's own history that would pay least. */
  static final String WORST = "worst-past";

  /** A market that was shut on a crisis's first day takes it up within this many days. */
  private static final int MAX_DAYS_SHUT = 5;

  /** The payoffs of something that is settled after so many sessions. */
  List<Scenario> of(int horizon, ToDoubleFunction<IntToDoubleFunction> payoff) {
    ToDoubleFunction<IntToDoubleFunction> played =
        past ->
            payoff.applyAsDouble(count -> count == 0 ? 0 : squareSoFar + past.applyAsDouble(count));
    List<Scenario> scenarios = new ArrayList<>();
    for (Crisis crisis : Crisis.ALL) {
      if (!crisis.from().isAfter(today)) {
        int first = history.countThrough(crisis.from().minusDays(1));
        boolean covered =
            first + Math.max(horizon, 1) <= history.size()
                && !history.date(first).isAfter(crisis.from().plusDays(MAX_DAYS_SHUT));
        double pnl =
            played.applyAsDouble(covered ? history.squaresFrom(first) : crisis::standInSquares);
        scenarios.add(new Scenario(crisis.name(), pnl, crisis.from(), !covered));
      }
    }
    worst(horizon, played).ifPresent(scenarios::add);
    return scenarios;
  }

  private Optional<Scenario> worst(int horizon, ToDoubleFunction<IntToDoubleFunction> played) {
    Scenario worst = null;
    for (int first = 0; first + Math.max(horizon, 1) <= history.size(); first++) {
      double pnl = played.applyAsDouble(history.squaresFrom(first));
      if (worst == null || pnl < worst.pnl()) {
        worst = new Scenario(WORST, pnl, history.date(first), false);
      }
    }
    return Optional.ofNullable(worst);
  }
}
