package io.vrpmon.internal.app.inputs;

import static org.assertj.core.api.Assertions.assertThat;

import io.vrpmon.internal.app.Cli;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class InspectCommandTest {
  @TempDir Path folder;

  static Stream<Arguments> files() {
    return Stream.of(
        Arguments.of(
            InventedMarket.text(
                "Gmt,Open,High,Low,Last",
                "{time@UTC:dd/MM/yyyy HH:mm},{open},{high},{low},{close}",
                InventedMarket.bars()),
            List.of(
                "--ticks",
                "--column close=Last",
                "--zone UTC",
                "--bar-time start",
                "--date-order day-first")),
        Arguments.of(
            InventedMarket.text(
                "date,close,iv_30d", "{time:yyyyMMdd},{close},{vix}", InventedMarket.days()),
            List.of("--daily", "--unit iv_30d=points")),
        Arguments.of(
            InventedMarket.text("date,VIX9D", "{time:yyyyMMdd},{short}", InventedMarket.days()),
            List.of("--implied 9d=")),
        Arguments.of(
            InventedMarket.text(
                "time,Bid,Ask,expiry,Strike,Bid,Ask",
                "{time},{pbid},{pask},{expiry:yyyyMMdd},{strike},{cbid},{cask}",
                InventedMarket.strikes()),
            List.of("--chain", "--column call_bid=6", "--column strike=Strike")));
  }

  @ParameterizedTest(name = "{1}")
  @MethodSource("files")
  void thePrintedOptionsReadTheFileAsItWasUnderstood(String text, List<String> expected) {
    String shown = Cli.ok("inspect", new InventedMarket(folder).write(text)).out();
    String options = shown.substring(shown.lastIndexOf("options ") + "options".length()).strip();
    List<String> words = List.of(options.split(" ", -1));

    assertThat(options).contains(expected);
    assertThat(Measured.of(words.toArray()).rows())
        .isEqualTo(Measured.of(words.get(0), words.get(1)).rows());
  }

  @Test
  void aRefusedFileStillShowsItsColumns() {
    Path file =
        new InventedMarket(folder).write("date,a,b\n2024-01-03,100,20\n2024-01-04,101,21\n");

    Cli result = Cli.run("inspect", file);

    assertThat(result.exitCode()).isEqualTo(2);
    assertThat(result.out()).containsPattern("3 +b +20");
    assertThat(result.err()).contains("#COLUMN");
    assertThat(Cli.ok("inspect", file + "#b", "--as", "30d").out())
        .contains("--column iv_30d=b", "2024-01-03 to 2024-01-04");
  }
}
