package io.vrpmon.internal.replay.backtest;

import io.vrpmon.internal.model.inference.estimation.Fit;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.journal.ParameterSet;
import io.vrpmon.internal.model.monitor.fold.ModelRun;
import java.time.LocalDate;
import java.time.Period;
import java.time.temporal.ChronoUnit;
import java.util.List;

/**
 * When a backtest starts, and how it renews parameters.
 *
 * @param every between fits, counted from the first test date; zero for no scheduled fits
 */
public record Schedule(LocalDate testFrom, Period every, Fitter fitter) {
  /** Fits a model. It is never handed a session that the result will be tested on. */
  public interface Fitter {
    /** Starts from the run's parameters, and from their draws if they have any. */
    Fit fit(ModelRun run, List<Observation> past);
  }

  /** Whether a fit falls due after one session and by the next. */
  boolean isDue(LocalDate previous, LocalDate date) {
    return !every.isZero()
        && !date.isBefore(testFrom)
        && (previous.isBefore(testFrom) || periods(previous) < periods(date));
  }

  /** Parameters younger than the period need no fit on the first test date. */
  boolean isRecent(ParameterSet set, LocalDate date) {
    return set.dataThrough() != null
        && set.dataThrough().plus(every).isAfter(date)
        && periods(date) == 0;
  }

  private long periods(LocalDate date) {
    return testFrom.until(date, ChronoUnit.MONTHS) / every.toTotalMonths();
  }
}
