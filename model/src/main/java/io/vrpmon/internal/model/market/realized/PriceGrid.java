package io.vrpmon.internal.model.market.realized;

import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import java.util.Arrays;

/**
 * One session's log price at every minute, by the previous-tick rule. A print on a minute belongs
 * to the bar that ends there, and the last of equal timestamps wins. Times are nanoseconds since
 * the open. Prints may come in any order. Reading changes nothing, so the measures do not depend on
 * how often they are read.
 */
final class PriceGrid {
  static final long MINUTE = 60_000_000_000L;

  private static final int BAR_MINUTES = 5;
  private static final long BAR = BAR_MINUTES * MINUTE;
  private static final int MIN_BARS_FOR_VARIANCE = 3;
  private static final int MIN_BARS_FOR_BIPOWER = 6;

  /**
   * Bipower variation needs this share of the bars to hold a print. An empty bar zeroes two
   * products, so sparse prints would pass for a jump.
   */
  private static final double MIN_FILLED_SHARE_FOR_BIPOWER = 0.75;

  /** No market triples, or loses two thirds, between two prints: the feed has changed its unit. */
  private static final double CHANGE_OF_UNIT = 1.1;

  private static final int NANOS_PER_MICRO = 1_000;

  private final long length;

  /**
   * The log price at each whole minute before the last print; {@code settledMinutes} counts them.
   */
  private final double[] minutes;

  /**
   * For each minute, the microseconds from its last print to its end, plus one; zero if it has no
   * print. They tell whether a late print would have set that minute's price.
   */
  private final int[] leads;

  private int settledMinutes;
  private long firstTime = -1;
  private long lastTime;
  private double first = Double.NaN;
  private double last = Double.NaN;
  private double tickVariance;
  private int filledBars;

  PriceGrid(long length) {
    this.length = length;
    minutes = new double[(int) (length / MINUTE) + 1];
    leads = new int[minutes.length + 1];
  }

  void add(long sinceOpen, double logPrice) {
    // A print held over a restart lies outside the hours if they were changed meanwhile.
    long time = Math.max(0, Math.min(sinceOpen, length));
    if (isEmpty()) {
      firstTime = time;
      lastTime = time;
      first = logPrice;
      last = logPrice;
    } else if (time < lastTime) {
      insert(time, logPrice);
      return;
    } else if (Math.abs(logPrice - last) > CHANGE_OF_UNIT) {
      shiftTo(logPrice);
    }
    while (settledMinutes * MINUTE < time) {
      minutes[settledMinutes++] = last;
    }
    if (time > firstTime && (lastTime == firstTime || barOf(time) > barOf(lastTime))) {
      filledBars++;
    }
    tickVariance += (logPrice - last) * (logPrice - last);
    leads[minuteOf(time)] = leadOf(time);
    lastTime = time;
    last = logPrice;
  }

  /** How far a log price lies outside the range of the prints before and after its time. */
  double distanceFromNeighbours(long time, double logPrice) {
    double before = priceAt(time);
    int next = minuteOf(time);
    while (next < settledMinutes && leads[next] == 0) {
      next++;
    }
    double after = next < settledMinutes ? minutes[next] : last;
    return Math.max(Math.min(before, after) - logPrice, logPrice - Math.max(before, after));
  }

  /** The mean absolute return of the minutes in which the price moved. */
  double meanMinuteMove() {
    double sum = 0;
    int moves = 0;
    for (int minute = 1; minute < settledMinutes; minute++) {
      double move = Math.abs(minutes[minute] - minutes[minute - 1]);
      sum += move;
      moves += move > 0 ? 1 : 0;
    }
    return sum / Math.max(1, moves);
  }

  PriceGrid copy() {
    PriceGrid copy = new PriceGrid(length);
    System.arraycopy(minutes, 0, copy.minutes, 0, settledMinutes);
    System.arraycopy(leads, 0, copy.leads, 0, leads.length);
    copy.settledMinutes = settledMinutes;
    copy.firstTime = firstTime;
    copy.lastTime = lastTime;
    copy.first = first;
    copy.last = last;
    copy.tickVariance = tickVariance;
    copy.filledBars = filledBars;
    return copy;
  }

  boolean isEmpty() {
    return firstTime < 0;
  }

  double first() {
    return first;
  }

  double last() {
    return last;
  }

  /** The measures as of a time no earlier than the last print. */
  TickMeasures measures(long now, IntradayPattern pattern, double overnightReturn) {
    long end = end(now);
    double coverage =
        pattern.share((double) end / length) - pattern.share((double) start() / length);
    IntradayReturns plain = bars(0, end);
    double variance = 0;
    double bipower = 0;
    for (int offset = 0; offset < BAR_MINUTES; offset++) {
      IntradayReturns shifted = offset == 0 ? plain : bars(offset, end);
      variance += shifted.variance() / BAR_MINUTES;
      bipower += shifted.bipower() / BAR_MINUTES;
    }
    boolean enough = filledBars >= MIN_BARS_FOR_VARIANCE;
    boolean dense =
        filledBars >= Math.max(MIN_BARS_FOR_BIPOWER, MIN_FILLED_SHARE_FOR_BIPOWER * plain.count());
    double quarticity = dense ? plain.quarticity() : Double.NaN;
    return new TickMeasures(
        enough ? plain.variance() : Double.NaN,
        dense ? plain.bipower() : Double.NaN,
        enough ? variance : Double.NaN,
        dense ? bipower : Double.NaN,
        quarticity,
        dense ? plain.jumpStatistic(quarticity) : Double.NaN,
        tickVariance,
        overnightReturn,
        filledBars,
        coverage);
  }

  /**
   * Squared 5-minute returns summed over equal parts of the session; empty unless the prints span
   * it.
   */
  double[] varianceByPart(int parts) {
    if (isEmpty() || firstTime > BAR || lastTime < length - BAR || filledBars < 2 * parts) {
      return new double[0];
    }
    double[] sums = new double[parts];
    double previous = first;
    for (long from = 0; from < length; from += BAR) {
      long to = Math.min(from + BAR, length);
      double price = priceAt(to);
      // Shared out by the minute, because parts need not hold whole bars.
      for (long time = from + MINUTE / 2; time < to; time += MINUTE) {
        sums[(int) (time * parts / length)] += (price - previous) * (price - previous);
      }
      previous = price;
    }
    return sums;
  }

  void save(StateWriter out) {
    out.writeDoubles(Arrays.copyOf(minutes, settledMinutes))
        .writeLong(firstTime)
        .writeLong(lastTime);
    out.writeDouble(first).writeDouble(last).writeDouble(tickVariance).writeInt(filledBars);
    for (int minute = 0; minute <= settledMinutes; minute++) {
      out.writeInt(leads[minute]);
    }
  }

  /** Format 1 has no times of prints, so a minute whose price moved is taken to end on one. */
  static PriceGrid restore(long length, int format, StateReader in) {
    PriceGrid grid = new PriceGrid(length);
    double[] saved = in.readDoubles();
    // The session is shorter than when it was saved if an early close has been added since.
    grid.settledMinutes = Math.min(saved.length, grid.minutes.length);
    System.arraycopy(saved, 0, grid.minutes, 0, grid.settledMinutes);
    grid.firstTime = Math.min(in.readLong(), length);
    grid.lastTime = Math.min(in.readLong(), length);
    grid.first = in.readDouble();
    grid.last = in.readDouble();
    grid.tickVariance = in.readDouble();
    grid.filledBars = in.readInt();
    for (int minute = 0; minute <= saved.length; minute++) {
      int lead;
      if (format > 1) {
        lead = in.readInt();
      } else if (minute == saved.length) {
        lead = grid.isEmpty() ? 0 : leadOf(grid.lastTime);
      } else {
        lead = minute > 0 && saved[minute] != saved[minute - 1] ? 1 : 0;
      }
      grid.leads[Math.min(minute, grid.settledMinutes)] = lead;
    }
    return grid;
  }

  /** Gives a late print the minutes that it would have had in its turn. */
  private void insert(long time, double logPrice) {
    int minute = minuteOf(time);
    int barsBefore = barsWithPrints();
    if (time < firstTime) {
      firstTime = time;
      first = logPrice;
      Arrays.fill(minutes, 0, minute, logPrice);
    }
    if (leads[minute] == 0 || leadOf(time) <= leads[minute]) {
      leads[minute] = leadOf(time);
      for (int next = minute;
          next < settledMinutes && (next == minute || leads[next] == 0);
          next++) {
        minutes[next] = logPrice;
      }
    }
    filledBars += barsWithPrints() - barsBefore;
  }

  /** Counts the bars that hold a print later than the session's first. */
  private int barsWithPrints() {
    int count = 0;
    long counted = -1;
    for (int minute = 0; minute < leads.length; minute++) {
      long time = minute * MINUTE - (long) leads[minute] * NANOS_PER_MICRO;
      if (leads[minute] > 0 && time >= firstTime && barOf(minute * MINUTE) > counted) {
        counted = barOf(minute * MINUTE);
        count++;
      }
    }
    return count;
  }

  /** Restates the session so far in the unit of a new print, so that the step is no return. */
  private void shiftTo(double logPrice) {
    double step = logPrice - last;
    for (int minute = 0; minute < settledMinutes; minute++) {
      minutes[minute] += step;
    }
    first += step;
    last = logPrice;
  }

  /** Prints within a minute of either end are taken to reach it. */
  private long start() {
    return firstTime <= MINUTE ? 0 : firstTime;
  }

  private long end(long now) {
    return now - lastTime <= MINUTE ? now : lastTime;
  }

  private IntradayReturns bars(int offsetMinutes, long end) {
    IntradayReturns bars = new IntradayReturns(minutes.length / BAR_MINUTES + 2);
    long from = start();
    long edge = from + BAR - Math.floorMod(from - offsetMinutes * MINUTE, BAR);
    double previous = first;
    for (; from < end; edge += BAR) {
      long to = Math.min(edge, end);
      double price = priceAt(to);
      bars.add(price - previous, (double) (to - from));
      previous = price;
      from = to;
    }
    return bars;
  }

  private double priceAt(long time) {
    return time >= lastTime ? last : minutes[(int) (time / MINUTE)];
  }

  private static int minuteOf(long time) {
    return (int) ((time + MINUTE - 1) / MINUTE);
  }

  private static int leadOf(long time) {
    return (int) ((minuteOf(time) * MINUTE - time) / NANOS_PER_MICRO) + 1;
  }

  private static long barOf(long time) {
    return (time + BAR - 1) / BAR;
  }
}
