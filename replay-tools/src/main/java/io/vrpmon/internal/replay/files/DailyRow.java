package io.vrpmon.internal.replay.files;

import io.vrpmon.internal.model.core.Units;
import io.vrpmon.internal.model.market.journal.Channel;
import io.vrpmon.internal.model.market.journal.Cumulants;
import io.vrpmon.internal.model.market.journal.ImpliedVariance;
import io.vrpmon.internal.model.market.journal.MonthTenor;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.replay.inputs.series.Quantity;
import java.util.LinkedHashMap;
import java.util.Map;

/** A session in the columns and units of a daily file. */
public final class DailyRow {
  private static final double MONTH_DAYS = Units.DAYS_PER_YEAR / 12;

  private DailyRow() {}

  /** A new map, in the order of the columns. It lacks the series that the session lacks. */
  public static Map<String, Object> of(Observation seen) {
    Map<String, Object> row = new LinkedHashMap<>();
    row.put("date", seen.date());
    row.put("return", seen.logReturn());
    if (seen.has(Channel.REALIZED)) {
      row.put("rv", seen.realized().variance() * Units.SESSION);
    }
    if (seen.has(Channel.BIPOWER)) {
      row.put("bv", seen.realized().bipower() * Units.SESSION);
    }
    for (ImpliedVariance implied : seen.implied()) {
      row.put(
          (implied.kind() == ImpliedVariance.Kind.SWAP ? "vs_" : "iv_") + tenor(implied.days()),
          100 * Math.sqrt(implied.variance()));
    }
    for (Cumulants cumulants : seen.cumulants()) {
      if (cumulants.days() == MonthTenor.DAYS) {
        double skewness = cumulants.third() / (cumulants.second() * Math.sqrt(cumulants.second()));
        // A heavy-tailed error can pass what the readers take for possible.
        row.put("skew", Quantity.SKEW.admits(skewness) ? 100 - 10 * skewness : Double.NaN);
      }
    }
    return row;
  }

  private static String tenor(double days) {
    double months = days / MONTH_DAYS;
    return Math.abs(months - Math.rint(months)) < 1e-9
        ? Math.round(months) + "m"
        : Math.round(days) + "d";
  }
}
