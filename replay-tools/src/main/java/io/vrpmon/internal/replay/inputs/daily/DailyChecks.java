package io.vrpmon.internal.replay.inputs.daily;

import io.vrpmon.internal.model.core.Quantiles;
import io.vrpmon.internal.model.core.Units;
import io.vrpmon.internal.replay.inputs.daily.DailyValues.Cell;
import io.vrpmon.internal.replay.inputs.series.InputSettings;
import io.vrpmon.internal.replay.inputs.series.Quantity;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** Finds faults that no single value shows: gaps, stuck feeds, splits and changes of unit. */
final class DailyChecks {
  private static final int WINDOW = 21;

  /**
   * The largest believable ratio between a month's variance measure and its squared returns. It is
   * far beyond any market's, and well short of the 252 that confusing a day with a year gives.
   */
  private static final double MAX_VARIANCE_RATIO = 30;

  /**
   * Implied variance may exceed the returns' variance by more, since options may price an event
   * that a calm month knows nothing of.
   */
  private static final double MAX_IMPLIED_RATIO = 200;

  /** Under a volatility of 2%, the prices are as likely at fault as the variance's unit. */
  private static final double MIN_JUDGED_VARIANCE = 0.02 * 0.02;

  /**
   * Only tenors up to this are compared with returns, since a longer one says little about the
   * month at hand.
   */
  private static final double MAX_TENOR_DAYS = 45;

  private static final double LONE_VARIANCE_RATIO = 60;
  private static final double SPLIT_RETURN = 0.35;
  private static final int STUCK_SESSIONS = 5;

  private final InputSettings settings;
  private final Collection<DailyValues> series;
  private final NavigableSet<LocalDate> sessions;

  /**
   * Annualised squared returns that span one session. Zeros are left out, since a stuck price gives
   * them.
   */
  private final NavigableMap<LocalDate, Double> squaredReturns = new TreeMap<>();

  private record Day(LocalDate date, long line, double variance, double squaredReturn) {}

  /** Takes every series but rates, and the dates on which any of them counts. */
  DailyChecks(
      InputSettings settings, Collection<DailyValues> series, NavigableSet<LocalDate> sessions) {
    this.settings = settings;
    this.series = series;
    this.sessions = sessions;
  }

  void run() {
    of(Quantity.RETURN)
        .forEach(returns -> returns.byDate().forEach((date, cell) -> add(date, cell.value())));
    of(Quantity.CLOSE).forEach(this::followPrices);
    of(Quantity.REALIZED, Quantity.BIPOWER, Quantity.IMPLIED, Quantity.SWAP)
        .filter(values -> values.column().series().days() <= MAX_TENOR_DAYS)
        .forEach(this::checkScale);
    of(Quantity.REALIZED).forEach(this::checkLoneValues);
    of(Quantity.CLOSE, Quantity.REALIZED, Quantity.IMPLIED, Quantity.SWAP)
        .forEach(this::checkMovement);
    checkSpan(of(Quantity.CLOSE, Quantity.RETURN).toList());
    checkSpan(of(Quantity.REALIZED).toList());
    checkSpan(of(Quantity.IMPLIED, Quantity.SWAP).toList());
  }

  private Stream<DailyValues> of(Quantity... quantities) {
    return series.stream().filter(values -> List.of(quantities).contains(values.quantity()));
  }

  private void add(LocalDate date, double logReturn) {
    if (logReturn != 0) {
      squaredReturns.put(date, logReturn * logReturn * Units.SESSIONS_PER_YEAR);
    }
  }

  private List<Map.Entry<LocalDate, Cell>> counted(DailyValues values) {
    return values.byDate().entrySet().stream()
        .filter(entry -> sessions.contains(entry.getKey()))
        .toList();
  }

  private void followPrices(DailyValues prices) {
    List<Map.Entry<LocalDate, Cell>> closes = counted(prices);
    List<LocalDate> missing = new ArrayList<>();
    List<LocalDate> leaps = new ArrayList<>();
    for (int i = 1; i < closes.size(); i++) {
      LocalDate date = closes.get(i).getKey();
      List<LocalDate> skipped =
          closes
              .get(i - 1)
              .getKey()
              .plusDays(1)
              .datesUntil(date)
              .filter(day -> settings.calendar().session(day).isPresent())
              .toList();
      missing.addAll(skipped);
      if (skipped.isEmpty()) {
        double logReturn =
            StrictMath.log(closes.get(i).getValue().value() / closes.get(i - 1).getValue().value());
        add(date, logReturn);
        if (Math.abs(logReturn) > SPLIT_RETURN) {
          leaps.add(date);
        }
      }
    }
    if (!missing.isEmpty()) {
      prices.note(
          "has no price for %s, and no return is taken across a gap of over two sessions; if the market was closed, see --market and --closed"
              .formatted(DailyValues.listed(missing)));
    }
    if (!leaps.isEmpty()) {
      prices.note(
          "the price leaps on %s; if that is a split, give it to --adjustments"
              .formatted(DailyValues.listed(leaps)));
    }
  }

  private List<Day> besideReturns(DailyValues variances) {
    List<Day> days = new ArrayList<>();
    variances
        .byDate()
        .forEach(
            (date, cell) -> {
              Double squared = squaredReturns.get(date);
              if (squared != null && cell.value() > 0) {
                days.add(new Day(date, cell.line(), cell.value(), squared));
              }
            });
    return days;
  }

  /**
   * Checks a variance's unit against the squared returns. It compares a mean with a median, in
   * whichever direction makes one crash or one flat day harmless.
   */
  private void checkScale(DailyValues variances) {
    boolean implied = variances.column().series().days() > 0;
    List<Day> days = besideReturns(variances);
    for (int end = WINDOW; end <= days.size(); end++) {
      List<Day> month = days.subList(end - WINDOW, end);
      double typical = median(month, Day::variance);
      double moved = month.stream().mapToDouble(Day::squaredReturn).sum() / WINDOW;
      boolean high = typical > (implied ? MAX_IMPLIED_RATIO : MAX_VARIANCE_RATIO) * moved;
      if (high && moved < MIN_JUDGED_VARIANCE) {
        variances.note(
            "the price hardly moves around %s, for all that %s says; check both"
                .formatted(month.get(WINDOW / 2).date(), variances.label()));
        return;
      }
      if (high || median(month, Day::squaredReturn) > MAX_VARIANCE_RATIO * typical) {
        Day middle = month.get(WINDOW / 2);
        String cause =
            "%s is far too %s for the returns around %s; check that all of it is in %s"
                .formatted(
                    variances.label(),
                    high ? "large" : "small",
                    middle.date(),
                    variances.column().unit().label());
        if (!implied && settings.units().of(variances.column().series()).isEmpty()) {
          throw variances.error(
              middle.line(),
              cause + ", and state its unit with --unit " + variances.quantity().label() + "=UNIT");
        }
        variances.note(cause);
        return;
      }
    }
  }

  private void checkLoneValues(DailyValues realized) {
    List<Day> days = besideReturns(realized);
    List<LocalDate> odd = new ArrayList<>();
    for (int i = WINDOW; i < days.size(); i++) {
      Day day = days.get(i);
      double usual = median(days.subList(i - WINDOW, i), Day::variance);
      if (day.variance() > LONE_VARIANCE_RATIO * usual
          && day.variance() > MAX_VARIANCE_RATIO * day.squaredReturn()) {
        odd.add(day.date());
      }
    }
    if (!odd.isEmpty()) {
      realized.note(
          "%s leaps with no such move in the price on %s; check its unit there"
              .formatted(realized.label(), DailyValues.listed(odd)));
    }
  }

  private void checkMovement(DailyValues values) {
    List<Map.Entry<LocalDate, Cell>> cells = counted(values);
    int start = 0;
    for (int i = 1; i < cells.size(); i++) {
      if (cells.get(i).getValue().value() != cells.get(start).getValue().value()) {
        start = i;
      } else if (i - start + 1 == STUCK_SESSIONS) {
        values.note(
            "%s stands still for %s sessions or more from %s, and is taken as true; leave a cell empty where there is no figure"
                .formatted(values.label(), STUCK_SESSIONS, cells.get(start).getKey()));
        return;
      }
    }
  }

  /** Series of one kind stand in for each other, so only the span of them all matters. */
  private void checkSpan(List<DailyValues> kind) {
    NavigableMap<LocalDate, DailyValues> ends = new TreeMap<>();
    for (DailyValues values : kind) {
      ends.putIfAbsent(values.byDate().firstKey(), values);
      ends.putIfAbsent(values.byDate().lastKey(), values);
    }
    Optional.ofNullable(ends.firstEntry())
        .filter(first -> sessions.headSet(first.getKey(), false).size() >= WINDOW)
        .ifPresent(first -> noteEnd(first, "begins", sessions.first()));
    Optional.ofNullable(ends.lastEntry())
        .filter(last -> sessions.higher(last.getKey()) != null)
        .ifPresent(last -> noteEnd(last, "ends", sessions.last()));
  }

  private static void noteEnd(Map.Entry<LocalDate, DailyValues> end, String verb, LocalDate other) {
    end.getValue()
        .note(
            "%s %s on %s, and other series on %s; the sessions between go without it"
                .formatted(end.getValue().label(), verb, end.getKey(), other));
  }

  private static double median(List<Day> days, ToDoubleFunction<Day> value) {
    return Quantiles.orderStatistic(days.stream().mapToDouble(value).sorted().toArray(), 50);
  }
}
