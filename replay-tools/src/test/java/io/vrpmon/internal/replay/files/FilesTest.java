package io.vrpmon.internal.replay.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.market.journal.ParameterSet;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FilesTest {
  @TempDir Path folder;

  @Test
  void aParameterFileReadsBackBitForBit() {
    ParameterSet set =
        new ParameterSet(
            "fulop-li",
            "v1",
            Map.of("rho", -0.1 - 0.2),
            Map.of("rho", 1e-5),
            List.of(Map.of("rho", -0.7)),
            LocalDate.of(2020, 3, 16),
            null);
    ParameterFile.write(folder.resolve("set.json"), set, Map.of("notes", List.of(1, 2)));
    assertThat(ParameterFile.read(folder.resolve("set.json"))).isEqualTo(set);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void aParameterFileFromAWindowsEditorReadsLikeAnyOther(String encoding) throws IOException {
    String text = "\uFEFF{\r\n\"model\": \"Fulop-Li\",\r\n\"parameters\": {\"rho\": -0.5,}}\r\n";
    Path file = Files.write(folder.resolve("set.json"), text.getBytes(encoding));
    assertThat(ParameterFile.read(file).parameters()).isEqualTo(Map.of("rho", -0.5));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      "rho": 2              | rho must be from -1
      "roh": 0              | unknown parameter 'roh'
      "rho": "0"            | without quotes
      "rho": 0, "rho": 0.1  | Duplicate
      "rho": 0,5            | not valid JSON
      "rho": NaN            | 'NaN'
      """)
  void aBadParameterIsRefusedWithItsFileAndLine(String entry, String cause) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("set.json"),
            "{\"model\": \"fulop-li\",\n\"parameters\": {\n" + entry + "\n}}");
    assertThatThrownBy(() -> ParameterFile.read(file))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll("set.json, line 3", cause)
        .hasMessageNotContaining("JsonReadFeature");
  }

  @Test
  void textStaysTextAndNumbersStayNumbers() throws IOException {
    StringWriter text = new StringWriter();
    try (CsvOutput csv = CsvOutput.toWriter(text, "a,b,c,d")) {
      csv.row("=1+1", "x,\"y\"", -0.5, Double.NaN);
      csv.commit();
    }
    assertThat(text).hasToString("a,b,c,d\n'=1+1,\"x,\"\"y\"\"\",-0.5,\n");
  }

  @Test
  void aFileThatIsNotCommittedLeavesTheOldOneAndNothingElse() throws IOException {
    Path target = Files.writeString(folder.resolve("states.csv"), "old");
    try (CsvOutput csv = CsvOutput.toFile(target, "a")) {
      csv.row(1);
    }
    assertThat(target).hasContent("old");
    assertThat(folder.toFile().list()).containsExactly("states.csv");
  }
}
