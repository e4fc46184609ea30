package io.vrpmon.internal.app.inputs;

import static io.vrpmon.internal.app.inputs.Measured.refusal;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Each price below is the one before, changed only by that date's split, dividend or roll, and then
 * up 1%.
 */
class AdjustmentsTest {
  private static final String PRICES =
      "date,close\n2024-01-02,1000\n2024-01-03,101\n2024-01-04,101\n2024-01-05,106.05\n2024-01-08,212.1\n";
  private static final String CHANGES =
      "date,split,dividend,roll\n2023-05-05,3,,\n2024-01-03,10,,\n2024-01-04,0,1,\n2024-01-05,,,4\n2024-01-06,1:2,2.1,\n2025-01-02,5,,\n";

  @TempDir Path folder;

  @Test
  void splitsDividendsAndRollsLeaveNoReturn() {
    assertThat(refusal("--daily", write(PRICES))).contains("--adjustments");

    Measured measured = Measured.of("--daily", write(PRICES), "--adjustments", write(CHANGES));

    assertThat(measured.byDate("return").values())
        .hasSize(4)
        .allSatisfy(value -> assertThat(value).isCloseTo(Math.log(1.01), within(1e-11)));
    assertThat(measured.notes()).contains("4 of its 6 dates").hasLineCount(1);
  }

  @Test
  void ticksAreAdjustedAsClosesAre() {
    List<Map<String, Object>> bars = InventedMarket.bars();
    String whole = InventedMarket.text("time,price", "{end},{close}", bars);
    String unsplit =
        InventedMarket.text("time,price", "{end},{close}e1", bars.subList(0, 39))
            + InventedMarket.text("", "{end},{close}", bars.subList(39, 78));

    Measured measured =
        Measured.of(
            "--ticks",
            write(unsplit),
            "--adjustments",
            write("Date,Stock Splits\n2023-10-18,10:1\n"));

    for (String column : List.of("return", "overnight_return", "rv")) {
      assertThat(measured.numbers(column)[1])
          .isCloseTo(Measured.of("--ticks", write(whole)).numbers(column)[1], within(1e-12));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "date,split~2024-01-04,2 | --column split=none",
        "date,dividend~2024-01-04,200 | impossible",
        "date,dividend~2024-01-04,1~2024-01-04,1 | also on line 2",
        "date,split~2024-01-04,-2 | is no split",
        "date,amount~2024-01-04,1 | --column split=NAME"
      })
  void aChangeThatCannotBeTrueIsRefused(String changes, String cause) {
    assertThat(
            refusal(
                "--daily",
                write("date,close\n2024-01-03,101\n2024-01-04,102\n"),
                "--adjustments",
                write(changes.replace('~', '\n'))))
        .contains(cause);
  }

  private Path write(String text) {
    return new InventedMarket(folder).write(text);
  }
}
