package io.vrpmon.internal.replay.report;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * What a report's scripts are to draw. Series are drawn in the order added, and NaN leaves a gap.
 */
public final class Chart {
  private static final int DIGITS = 4;

  private final String title;
  private final String horizontalLabel;
  private final String verticalLabel;
  private final boolean overDates;
  private final List<Map<String, Object>> series = new ArrayList<>();
  private boolean logScale;

  private Chart(String title, String horizontalLabel, String verticalLabel, boolean overDates) {
    this.title = title;
    this.horizontalLabel = horizontalLabel;
    this.verticalLabel = verticalLabel;
    this.overDates = overDates;
  }

  public static Chart overNumbers(String title, String horizontalLabel, String verticalLabel) {
    return new Chart(title, horizontalLabel, verticalLabel, false);
  }

  /** A chart whose x values come from {@link #days}. */
  public static Chart overDates(String title, String verticalLabel) {
    return new Chart(title, "", verticalLabel, true);
  }

  public static double[] days(List<LocalDate> dates) {
    return dates.stream().mapToDouble(date -> (double) date.toEpochDay()).toArray();
  }

  /** A density histogram over the range of the finite values. */
  public static Chart histogram(String title, String label, double[] values, int bins) {
    var range = Arrays.stream(values).filter(Double::isFinite).summaryStatistics();
    double spare = range.getMin() < range.getMax() ? 0 : 0.5;
    return histogram(title, label, values, bins, range.getMin() - spare, range.getMax() + spare);
  }

  /** A density histogram of the values from {@code low} to {@code high}. */
  public static Chart histogram(
      String title, String label, double[] values, int bins, double low, double high) {
    double[] inside = Arrays.stream(values).filter(v -> v >= low && v <= high).toArray();
    double width = (high - low) / bins;
    double[] centres = new double[bins];
    Arrays.setAll(centres, i -> low + (i + 0.5) * width);
    double[] density = new double[bins];
    for (double value : inside) {
      density[Math.min(bins - 1, (int) ((value - low) / width))] += 1 / (inside.length * width);
    }
    return overNumbers(title, label, "density").add("bars", "", centres, Map.of("values", density));
  }

  public Chart logScale() {
    logScale = true;
    return this;
  }

  public Chart line(String name, double[] x, double[] y) {
    return add("line", name, x, Map.of("values", y));
  }

  public Chart points(String name, double[] x, double[] y) {
    return add("points", name, x, Map.of("values", y));
  }

  /** A line with a shaded band. */
  public Chart band(String name, double[] x, double[] y, double[] low, double[] high) {
    return add("line", name, x, Map.of("values", y, "low", low, "high", high));
  }

  /** A dashed horizontal line. */
  public Chart level(String name, double y) {
    return add("level", name, new double[1], Map.of("values", new double[] {y}));
  }

  /** A dashed vertical line. */
  public Chart marker(String name, double x) {
    return add("marker", name, new double[] {x}, Map.of());
  }

  String title() {
    return title;
  }

  String unit() {
    return horizontalLabel.isEmpty() || verticalLabel.isEmpty()
        ? verticalLabel + horizontalLabel
        : verticalLabel + ", by " + horizontalLabel;
  }

  /** What figures.js reads. */
  Map<String, Object> tree() {
    return new TreeMap<>(Map.of("dates", overDates, "log", logScale, "series", series));
  }

  private Chart add(String shape, String name, double[] x, Map<String, double[]> columns) {
    Map<String, Object> one = new TreeMap<>(Map.of("shape", shape, "name", name));
    one.put("x", PackedTable.packed(x, DIGITS + 1));
    columns.forEach(
        (column, values) -> {
          if (values.length != x.length) {
            throw new IllegalArgumentException("series '" + name + "' needs one value for each x");
          }
          one.put(column, PackedTable.packed(values, DIGITS));
        });
    series.add(one);
    return this;
  }
}
