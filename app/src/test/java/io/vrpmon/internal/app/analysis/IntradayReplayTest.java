package io.vrpmon.internal.app.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import io.vrpmon.internal.app.Cli;
import io.vrpmon.internal.testing.Prerequisites;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The crash of February and March 2020, from the index and the VIX every five minutes. */
@Tag("statistical")
class IntradayReplayTest {
  @TempDir Path folder;

  @Test
  void nowcastsComeEveryIntervalApproachTheCloseAndLeaveItUnchanged() throws IOException {
    List<String[]> states = states("5m");
    List<Integer> closes =
        IntStream.range(0, states.size()).filter(row -> isFinal(states.get(row))).boxed().toList();
    Map<String, Long> nowcasts =
        states.stream()
            .filter(row -> !isFinal(row))
            .collect(Collectors.groupingBy(row -> row[0], Collectors.counting()));
    double[] gaps =
        closes.stream()
            .mapToDouble(
                row ->
                    Math.abs(
                        Math.log(
                            Double.parseDouble(states.get(row - 1)[5])
                                / Double.parseDouble(states.get(row)[5]))))
            .sorted()
            .toArray();

    assertThat(closes).hasSize(41);
    assertThat(states.get(closes.get(5) - 1))
        .containsSequence("bipower=0.0 implied=0.0 realized=0.0 return=0.0", "false");
    // On three days the file starts late.
    assertThat(nowcasts.keySet().stream().filter(date -> nowcasts.get(date) != 78))
        .containsExactlyInAnyOrder("2020-03-16", "2020-03-18", "2020-03-25");
    assertThat(gaps[gaps.length / 2]).isLessThan(0.03);
    // The close also sees the index after the bell, which moved far on a few of these days.
    assertThat(gaps[gaps.length - 1]).isLessThan(0.25);
    assertThat(states("1h").stream().filter(IntradayReplayTest::isFinal))
        .containsExactlyElementsOf(closes.stream().map(states::get).toList());
  }

  private List<String[]> states(String interval) throws IOException {
    Path file = Prerequisites.data("intraday/spx-vix-5min-2019-2020.csv");
    Path out = folder.resolve(interval);
    Cli.ok(
        "replay",
        "--ticks",
        file + "#SPX",
        "--implied-ticks",
        "30d=" + file + "#VIX",
        "--from",
        "2020-02-01",
        "--to",
        "2020-03-31",
        "--interval",
        interval,
        "--paths",
        0,
        "--out",
        out);
    // The last cell is the journal line, which counts the nowcasts.
    return Files.readAllLines(out.resolve("states.csv")).stream()
        .skip(1)
        .map(line -> line.substring(0, line.lastIndexOf(',')).split(",", -1))
        .toList();
  }

  private static boolean isFinal(String[] row) {
    return Boolean.parseBoolean(row[4]);
  }
}
