package io.vrpmon.internal.replay.report;

import io.vrpmon.internal.model.core.Quantiles;
import io.vrpmon.internal.model.monitor.outputs.Stamp;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Rows for a report's scripts, written small. A column of numbers is rounded, and written as whole
 * steps from one row to the next, which compress to a byte or two each. packed.js reads it back.
 */
final class PackedTable {
  private static final int FIRST_CAPACITY = 16;

  /** Powers of ten are exact in a double up to this one. */
  private static final int MAX_DECIMALS = 22;

  /** A script's numbers hold whole values exactly up to about this. */
  private static final double MAX_WHOLE = 1e15;

  private final int digits;
  private final Map<String, double[]> numbers = new LinkedHashMap<>();
  private final Map<String, List<@Nullable Object>> others = new LinkedHashMap<>();
  private int capacity = FIRST_CAPACITY;
  private int size;

  /** A column's median value keeps this many significant digits, and the rest as many decimals. */
  PackedTable(int digits) {
    this.digits = digits;
  }

  /** Starts a row. Cells that it is not given are missing. */
  PackedTable row() {
    if (++size > capacity) {
      capacity *= 2;
      numbers.replaceAll((name, values) -> padded(Arrays.copyOf(values, size - 1)));
    }
    return this;
  }

  PackedTable put(String name, double value) {
    numbers.computeIfAbsent(name, first -> padded(new double[0]))[size - 1] = value;
    return this;
  }

  /** Takes text, a flag, or lists and maps of what JSON holds. */
  PackedTable putValue(String name, @Nullable Object value) {
    List<@Nullable Object> column = others.computeIfAbsent(name, first -> new ArrayList<>());
    while (column.size() < size - 1) {
      column.add(null);
    }
    column.add(value);
    return this;
  }

  /** Starts a row for one output. */
  PackedTable row(Stamp stamp) {
    return row()
        .put("day", (double) stamp.date().toEpochDay())
        .put("second", (double) stamp.time().getEpochSecond());
  }

  int size() {
    return size;
  }

  /** Drops the rows whose number in a column fails a test. The table must hold only numbers. */
  void retain(String name, DoublePredicate test) {
    double[] tested = numbers.getOrDefault(name, new double[0]);
    int[] kept = IntStream.range(0, size).filter(row -> test.test(tested[row])).toArray();
    numbers.replaceAll(
        (any, values) -> padded(IntStream.of(kept).mapToDouble(row -> values[row]).toArray()));
    size = kept.length;
  }

  Map<String, Object> tree() {
    Map<String, Object> columns = new LinkedHashMap<>(others);
    numbers.forEach(
        (name, values) -> columns.put(name, packed(Arrays.copyOf(values, size), digits)));
    return columns;
  }

  /** One column of numbers: their decimals, then each one's step; null where it is not finite. */
  static Map<String, Object> packed(double[] values, int digits) {
    int decimals = decimals(values, digits);
    double scale = StrictMath.pow(10, decimals);
    List<@Nullable Long> steps = new ArrayList<>(values.length);
    long last = 0;
    for (double value : values) {
      boolean fits = Math.abs(value * scale) < MAX_WHOLE;
      steps.add(fits ? Math.round(value * scale) - last : null);
      last = fits ? Math.round(value * scale) : last;
    }
    return new TreeMap<>(Map.of("decimals", decimals, "steps", steps));
  }

  private static int decimals(double[] values, int digits) {
    double[] sizes =
        Arrays.stream(values).map(Math::abs).filter(size -> size > 0 && size < MAX_WHOLE).toArray();
    if (Arrays.stream(sizes).allMatch(size -> size == Math.rint(size))) {
      return 0;
    }
    // A narrow column, such as the draws of a well-known parameter, must keep its spread.
    double spread =
        Arrays.stream(sizes).max().orElseThrow() - Arrays.stream(sizes).min().orElseThrow();
    double median = Quantiles.median(sizes);
    double typical = spread > 0 ? Math.min(median, 10 * spread) : median;
    int wanted = digits - 1 - (int) Math.floor(StrictMath.log10(typical));
    int room = (int) StrictMath.log10(MAX_WHOLE / Arrays.stream(sizes).max().orElseThrow());
    return Math.max(0, Math.min(wanted, Math.min(room, MAX_DECIMALS)));
  }

  private double[] padded(double[] values) {
    double[] longer = Arrays.copyOf(values, capacity);
    Arrays.fill(longer, values.length, capacity, Double.NaN);
    return longer;
  }
}
