package io.vrpmon.internal.app.inputs;

import static org.assertj.core.api.Assertions.assertThat;

import io.vrpmon.internal.testing.Prerequisites;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The check of each channel against the others, on real histories and on spoilt copies. */
@Tag("statistical")
class FarValuesTest {
  @TempDir private Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "spx-2000-2020",
        "spx-term-1996-2019",
        "markets/aex",
        "markets/dax",
        "markets/euro",
        "markets/ftse",
        "markets/hang-seng",
        "markets/nikkei",
        "markets/oil"
      })
  void noTrueValueIsHeld(String name) {
    assertThat(Measured.of("--daily", Prerequisites.data("daily/" + name + ".csv")).notes())
        .doesNotContain("unconfirmed");
  }

  @ParameterizedTest
  @CsvSource({"1, 13000, move of +", "5, 1.7, volatility of 1.7", "5, 999, volatility of 999"})
  void aSpoiltCellIsNamedAndCountsAsAnEmptyOne(int column, String value, String words)
      throws IOException {
    Measured spoilt = Measured.of("--daily", withCell(column, value));

    assertThat(spoilt.notes()).contains("left out 1 as unconfirmed", "2018-04-02", words);
    assertThat(spoilt.rows()).isEqualTo(Measured.of("--daily", withCell(column, "")).rows());
  }

  /** The S&P 500 in 2018, with one cell of 2 April replaced. */
  private Path withCell(int column, String value) throws IOException {
    List<String> lines = new ArrayList<>();
    for (String line : Files.readAllLines(Prerequisites.data("daily/spx-2000-2020.csv"))) {
      String[] cells = line.split(",", -1);
      if (cells[0].equals("2018-04-02")) {
        cells[column] = value;
      }
      if (lines.isEmpty() || line.startsWith("2018")) {
        lines.add(String.join(",", cells));
      }
    }
    return Files.write(folder.resolve("spx.csv"), lines);
  }
}
