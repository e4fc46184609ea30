package io.vrpmon.internal.app.inputs;

import static org.assertj.core.api.Assertions.assertThat;

import io.vrpmon.internal.app.Cli;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What the measure command printed, as rows of cells by column name. */
record Measured(List<Map<String, String>> rows, String notes) {
  static Measured of(Object... args) {
    Cli result = Cli.ok(Stream.concat(Stream.of("measure"), Stream.of(args)).toArray());
    List<String[]> lines = result.out().lines().map(line -> line.split(",", -1)).toList();
    List<Map<String, String>> rows = new ArrayList<>();
    for (String[] cells : lines.subList(1, lines.size())) {
      assertThat(cells).hasSameSizeAs(lines.get(0));
      rows.add(
          IntStream.range(0, cells.length)
              .boxed()
              .collect(Collectors.toMap(i -> lines.get(0)[i], i -> cells[i])));
    }
    return new Measured(rows, result.err());
  }

  /** The one line with which the command stops. */
  static String refusal(Object... args) {
    Cli result = Cli.run(Stream.concat(Stream.of("measure"), Stream.of(args)).toArray());
    assertThat(result.exitCode()).as(result.err()).isEqualTo(2);
    assertThat(result.out()).isEmpty();
    assertThat(result.err()).hasLineCount(1);
    return result.err();
  }

  List<String> cells(String column) {
    return rows.stream().map(row -> row.get(column)).toList();
  }

  /** NaN for an empty cell. */
  double[] numbers(String column) {
    return cells(column).stream()
        .mapToDouble(cell -> cell.isEmpty() ? Double.NaN : Double.parseDouble(cell))
        .toArray();
  }

  Map<String, Double> byDate(String column) {
    return rows.stream()
        .filter(row -> !row.get(column).isEmpty())
        .collect(Collectors.toMap(row -> row.get("date"), row -> Double.valueOf(row.get(column))));
  }
}
