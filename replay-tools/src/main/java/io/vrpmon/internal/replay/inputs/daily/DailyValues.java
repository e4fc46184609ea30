package io.vrpmon.internal.replay.inputs.daily;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.replay.inputs.series.Quantity;
import io.vrpmon.internal.replay.inputs.series.ValueColumn;
import io.vrpmon.internal.replay.table.Row;
import java.time.LocalDate;
import java.util.List;
import java.util.NavigableMap;
import java.util.stream.Collectors;

/** One daily series in the product's unit, with the lines that it came from. */
record DailyValues(ValueColumn column, NavigableMap<LocalDate, Cell> byDate) {
  private static final int DATES_LISTED = 3;

  record Cell(long line, double value) {}

  String label() {
    return column.table().label(column.column());
  }

  Quantity quantity() {
    return column.series().quantity();
  }

  void note(String text) {
    column.table().note(text);
  }

  InvalidInputException error(long line, String cause) {
    return column.table().error(new Row(line, List.of()), cause);
  }

  /** The first few dates, and how many more there are. */
  static String listed(List<LocalDate> dates) {
    return dates.stream()
            .limit(DATES_LISTED)
            .map(LocalDate::toString)
            .collect(Collectors.joining(", "))
        + (dates.size() > DATES_LISTED ? " and " + (dates.size() - DATES_LISTED) + " more" : "");
  }
}
