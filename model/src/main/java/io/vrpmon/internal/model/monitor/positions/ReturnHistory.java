package io.vrpmon.internal.model.monitor.positions;

import io.vrpmon.internal.model.core.Units;
import io.vrpmon.internal.model.market.journal.ClosingPrices;
import io.vrpmon.internal.model.market.journal.Observation;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * The squared returns of a symbol's closed sessions, annualised, as a variance swap counts them.
 */
public final class ReturnHistory {
  private long[] days = new long[64];

  /** The sum of the first so many squares. */
  private double[] sums = new double[65];

  private int size;
  private ClosingPrices lastPrices = ClosingPrices.NONE;

  public ReturnHistory(List<Observation> sessions) {
    sessions.forEach(this::add);
  }

  /** The filters get no return across a long gap in the data, but a swap pays on that move too. */
  public void add(Observation closed) {
    double move =
        Double.isNaN(closed.logReturn())
            ? lastPrices.returnTo(closed.prices())
            : closed.logReturn();
    if (!Double.isNaN(move) || !closed.prices().equals(ClosingPrices.NONE)) {
      lastPrices = closed.prices();
    }
    if (Double.isNaN(move)) {
      return;
    }
    if (size == days.length) {
      days = Arrays.copyOf(days, 2 * size);
      sums = Arrays.copyOf(sums, 2 * size + 1);
    }
    days[size] = closed.date().toEpochDay();
    sums[size + 1] = sums[size] + move * move / Units.SESSION;
    size++;
  }

  /** How many returns there are. */
  int size() {
    return size;
  }

  LocalDate date(int index) {
    return LocalDate.ofEpochDay(days[index]);
  }

  /** How many returns fall on or before a date. */
  int countThrough(LocalDate date) {
    int found = Arrays.binarySearch(days, 0, size, date.toEpochDay());
    return found >= 0 ? found + 1 : -found - 1;
  }

  boolean has(LocalDate date) {
    return Arrays.binarySearch(days, 0, size, date.toEpochDay()) >= 0;
  }

  /** The sum of so many squares, from the return at an index on. */
  IntToDoubleFunction squaresFrom(int index) {
    return count -> sums[index + count] - sums[index];
  }
}
