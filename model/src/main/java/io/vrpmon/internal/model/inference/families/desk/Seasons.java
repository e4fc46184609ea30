package io.vrpmon.internal.model.inference.families.desk;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.model.inference.parameters.Parameters;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.Month;

/**
 * What the calendar alone does to the measurements.
 *
 * @param weekday the rise in log realized variance from each weekday to the next
 * @param yearEnd its change from 23 December to the end of the year
 * @param weekendWeight how far a quote follows the count of weekdays in its tenor; 1 is fully
 */
record Seasons(double weekday, double yearEnd, double weekendWeight) {
  private static final int FIRST_QUIET_DAY = 23;

  static Seasons of(Parameters values) {
    return new Seasons(
        values.get("rv_weekday"), values.get("rv_year_end"), values.get("weekend_weight"));
  }

  /** The term s of equation 5. */
  double realized(LocalDate date) {
    DayOfWeek day = date.getDayOfWeek();
    double week = isWeekday(day) ? weekday * (day.getValue() - DayOfWeek.WEDNESDAY.getValue()) : 0;
    boolean quiet = date.getMonth() == Month.DECEMBER && date.getDayOfMonth() >= FIRST_QUIET_DAY;
    return quiet ? week + yearEnd : week;
  }

  /** The term k of equation 6: thirty days from a Friday hold fewer sessions than from a Monday. */
  double implied(LocalDate date, double tenorDays) {
    int days = (int) Math.max(1, Math.round(tenorDays));
    int weekdays = days / 7 * 5;
    for (int ahead = 1; ahead <= days % 7; ahead++) {
      weekdays += isWeekday(date.getDayOfWeek().plus(ahead)) ? 1 : 0;
    }
    return weekendWeight * PortableMath.log(Math.max(1, weekdays) / (days * 5.0 / 7));
  }

  /** Forecasts take every weekday for a session. */
  static LocalDate nextSession(LocalDate date) {
    LocalDate next = date.plusDays(1);
    while (!isWeekday(next.getDayOfWeek())) {
      next = next.plusDays(1);
    }
    return next;
  }

  private static boolean isWeekday(DayOfWeek day) {
    return day.getValue() <= DayOfWeek.FRIDAY.getValue();
  }
}
