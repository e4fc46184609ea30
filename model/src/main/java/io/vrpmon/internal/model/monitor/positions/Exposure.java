package io.vrpmon.internal.model.monitor.positions;

import io.vrpmon.internal.model.market.agenda.Agenda;
import io.vrpmon.internal.model.market.swaps.ScheduledSwap;
import io.vrpmon.internal.model.market.swaps.VarianceSwap;
import io.vrpmon.internal.model.monitor.outputs.Risk;
import io.vrpmon.internal.model.monitor.outputs.Stamp;
import io.vrpmon.internal.model.monitor.outputs.ValuedSwap;
import java.time.LocalDate;
import java.util.function.IntToDoubleFunction;

/**
 * What a swap has accrued, and which of the coming sessions it still counts. Those are numbered
 * from 1, and at a nowcast the session in progress is the first.
 */
final class Exposure {
  final VarianceSwap terms;

  /** The swap counts the coming sessions after this one, up to and including {@link #last}. */
  final int lead;

  final int last;

  /** Whether it counts a session that is in progress. */
  final boolean countsToday;

  /** Whether it settled before this session, and so is out of the book. */
  final boolean isPast;

  /** Why its accrued variance is not known; otherwise empty. */
  final String problem;

  /** Squares are annualised with 252 sessions, and the swap with the market's own. */
  private final double yearScale;

  private final int sessions;
  private final int done;
  private final int missing;
  private final double accruedSquares;

  Exposure(ScheduledSwap swap, Stamp now, ReturnHistory history, Agenda agenda) {
    terms = swap.terms();
    yearScale = agenda.yearScale();
    sessions = swap.sessions().size();
    done = swap.sessionsThrough(now.isFinal() ? now.date() : now.date().minusDays(1));
    countsToday = swap.sessionsThrough(now.date()) > done;
    isPast = swap.lastSession().isBefore(now.date());
    lead =
        done == sessions || countsToday
            ? 0
            : (now.isFinal() ? 0 : 1) + sessionsBetween(now.date(), terms.start(), agenda);
    last = lead + sessions - done;
    missing = (int) swap.sessions().stream().limit(done).filter(day -> !history.has(day)).count();
    int first = history.countThrough(terms.start());
    accruedSquares =
        history.squaresFrom(first).applyAsDouble(history.countThrough(terms.expiry()) - first);
    problem =
        done > 0 && history.countThrough(swap.sessions().get(0)) == 0
            ? "it started on %s, before the history of closes, so its accrued variance is not known"
                .formatted(terms.start())
            : "";
  }

  /**
   * Only the wait for a later start is counted so; a holiday more or less in it does not matter.
   */
  private static int sessionsBetween(LocalDate after, LocalDate through, Agenda agenda) {
    return through.isAfter(after)
        ? (int) after.plusDays(1).datesUntil(through.plusDays(1)).filter(agenda::trades).count()
        : 0;
  }

  boolean isSettled() {
    return done == sessions;
  }

  /**
   * The variance at expiry, if the sessions still to be counted sum to these annualised squares.
   */
  double variance(double comingSquares) {
    return yearScale * (accruedSquares + comingSquares) / sessions;
  }

  /** What the swap still counts of a path, which is given as its sums of squares by horizon. */
  double comingSquares(IntToDoubleFunction path) {
    return path.applyAsDouble(last) - path.applyAsDouble(lead);
  }

  double payoff(IntToDoubleFunction path) {
    return terms.payoff(variance(comingSquares(path)));
  }

  ValuedSwap valued(double impliedVariance, Risk risk, String why) {
    return new ValuedSwap(
        terms,
        isSettled()
            ? ValuedSwap.Status.SETTLED
            : done == 0 ? ValuedSwap.Status.NEW : ValuedSwap.Status.RUNNING,
        sessions,
        done,
        missing,
        done > 0 && problem.isEmpty() ? yearScale * accruedSquares / done : Double.NaN,
        yearScale * impliedVariance,
        risk,
        why);
  }
}
