package io.vrpmon.internal.replay.backtest;

import io.vrpmon.internal.model.inference.estimation.Fit;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.journal.ParameterSet;
import io.vrpmon.internal.replay.files.FittedRun;
import java.time.LocalDate;
import java.time.Period;
import java.time.temporal.ChronoUnit;
import java.util.List;

/**
 * How a backtest renews parameters.
 *
 * @param every between fits, in whole months, counted from the first test date; zero for no fits
 */
public record Schedule(Period every, Fitter fitter) {
  /** Fits a model. It is never handed a session that the result will be tested on. */
  public interface Fitter {
    /** Starts from the model's parameters, and from their draws if they have any. */
    Fit fit(FittedRun model, String symbol, List<Observation> past);
  }

  /** Whether a fit falls due after one session and by the next. */
  boolean isDue(LocalDate testFrom, LocalDate previous, LocalDate date) {
    return !every.isZero()
        && !date.isBefore(testFrom)
        && (previous.isBefore(testFrom) || periods(testFrom, previous) < periods(testFrom, date));
  }

  /** Parameters from within the last period need no fit on the first test date. */
  boolean isRecent(ParameterSet set, LocalDate testFrom, LocalDate date) {
    LocalDate through = set.dataThrough();
    return through != null
        && through.isBefore(date)
        && through.plus(every).isAfter(date)
        && periods(testFrom, date) == 0;
  }

  private long periods(LocalDate testFrom, LocalDate date) {
    return testFrom.until(date, ChronoUnit.MONTHS) / every.toTotalMonths();
  }
}
