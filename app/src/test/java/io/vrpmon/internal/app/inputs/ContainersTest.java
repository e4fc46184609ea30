package io.vrpmon.internal.app.inputs;

import static io.vrpmon.internal.app.inputs.Measured.refusal;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.vrpmon.internal.app.Cli;
import io.vrpmon.internal.replay.files.TableFormat;
import io.vrpmon.internal.replay.files.TableOutput;
import io.vrpmon.internal.replay.table.ReadingRules;
import io.vrpmon.internal.replay.table.Row;
import io.vrpmon.internal.replay.table.Table;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ContainersTest {
  private static final Path DAILY = Packed.written("daily.csv");
  private static final Path TICKS = Packed.written("ticks.csv");
  private static final String SHEET = "xl/worksheets/sheet1.xml";

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "daily-pyarrow.parquet",
        "daily-pyarrow-plain.parquet",
        "daily-pyarrow-typed.parquet",
        "daily-duckdb.parquet",
        "daily-polars.parquet",
        "daily-openpyxl.xlsx",
        "daily-xlsxwriter-1904.xlsx",
        "ticks-pyarrow-int96.parquet",
        "ticks-pyarrow-zoned.parquet",
        "ticks-duckdb.parquet",
        "ticks-polars.parquet",
        "ticks-openpyxl.xlsx",
        "ticks-xlsxwriter-1904.xlsx"
      })
  void whatAnotherProgramWroteGivesTheFiguresOfItsCsvAlsoWhenPacked(String name)
      throws IOException {
    String kind = name.substring(0, name.indexOf('-'));
    byte[] bytes = Files.readAllBytes(Packed.written(name));
    Measured plain = Measured.of("--" + kind, Packed.written(kind + ".csv"));

    for (byte[] file : List.of(bytes, Packed.gzip(bytes), Packed.zip(Map.of(name, bytes)))) {
      assertThat(Measured.of("--" + kind, write(file)).rows()).isEqualTo(plain.rows());
    }
  }

  @Test
  void aSheetIsPickedByItsPathAndPerCentsReadAsShown() {
    Path book = Packed.written("two-sheets.xlsx");

    assertThat(refusal("--prices", book)).contains("Prices, VIX", "two-sheets.xlsx/Prices");
    assertThat(refusal("--prices", book + "/Nothing")).contains("no table 'Nothing'");
    assertThat(
            Measured.of("--prices", book + "/Prices", "--implied", "30d=" + book + "/VIX#close")
                .rows())
        .isEqualTo(Measured.of("--prices", DAILY, "--implied", "30d=" + DAILY).rows());
  }

  @Test
  void aZipOfSeveralTablesIsAFolder() throws IOException {
    List<String> lines = Files.readAllLines(TICKS);
    byte[] first = String.join("\n", lines.subList(0, 41)).getBytes(UTF_8);
    byte[] second =
        (lines.get(0) + "\n" + String.join("\n", lines.subList(41, 81))).getBytes(UTF_8);
    Path zip =
        write(
            Packed.zip(
                Map.of(
                    "a/1.csv",
                    first,
                    "a/2.csv.gz",
                    Packed.gzip(second),
                    "README.txt",
                    new byte[1],
                    "__MACOSX/a/._1.csv",
                    new byte[1])));

    assertThat(Measured.of("--ticks", zip).rows()).isEqualTo(Measured.of("--ticks", TICKS).rows());
    assertThat(Measured.of("--ticks", zip + "/a/2.csv.gz").cells("date"))
        .containsExactly("2024-03-11");
    assertThat(refusal("--prices", zip)).contains("several tables", "/a/1.csv'");
    assertThat(refusal("--ticks", zip + "/a/1.csv", "--out", zip)).contains("is also an input");
  }

  @Test
  void aFormulaThatWasNeverCalculatedIsNoEmptyCell() throws IOException {
    assertThat(refusal("--daily", withSheet("(<c r=\"C3\"[^>]*>)<v>[^<]*</v>", "$1<f>C2*2</f>")))
        .contains("line 3", "=C2*2");
  }

  @Test
  void aChangedByteIsCaughtByTheSum() throws IOException {
    byte[] parquet = Files.readAllBytes(Packed.written("daily-pyarrow-plain.parquet"));
    parquet[80] ^= 1;
    byte[] zip = Packed.zip(Map.of("daily.csv", Files.readAllBytes(DAILY)));
    // The sum lies 16 bytes into the entry's record in the archive's directory.
    zip[new String(zip, StandardCharsets.ISO_8859_1).indexOf("PK\1\2") + 16] ^= 1;

    assertThat(refusal("--daily", write(parquet))).contains("damaged");
    assertThat(refusal("--daily", write(zip))).contains("damaged");
  }

  @Test
  @Tag("integration")
  void theLimitsHoldInsideEveryContainer() throws IOException {
    byte[] blank = (Files.readString(DAILY) + "\n".repeat(3_000_000)).getBytes(UTF_8);
    byte[] filler =
        (Files.readString(DAILY) + ("#" + " ".repeat(30_000) + "\n").repeat(4000)).getBytes(UTF_8);
    byte[] packed = Packed.gzip(filler);

    assertThat(refusal("--daily", write(Packed.gzip(blank))))
        .contains("rows in a row may be empty");
    assertThat(refusal("--daily", write(packed))).contains("unpacks to over");
    assertThat(refusal("--daily", write(Packed.zip(Map.of("a.csv", filler)))))
        .contains("unpacks to over");
    assertThat(refusal("--daily", write(Packed.zip(Map.of("a.gz", packed)))))
        .contains("unpacks to over");
    assertThat(refusal("--daily", write(Packed.gzip(Packed.gzip(packed)))))
        .contains("more than twice");
    assertThat(refusal("--daily", withSheet("<v>", "<v>" + "1".repeat(100_000))))
        .contains("a row may hold at most");
    assertThat(refusal("--daily", withSheet("<row ", "<row x=\"" + "1".repeat(3_000_000) + "\" ")))
        .contains("a row may hold at most");
    assertThat(refusal("--daily", withSheet("r=\"C3\"", "r=\"XFD3\"")))
        .contains("a row may hold at most");
    Path parquet = folder.resolve("long.parquet");
    for (int length : new int[] {100_000, 30_000}) {
      try (TableOutput table = TableFormat.PARQUET.open(parquet, "date,close,note")) {
        String note = "x".repeat(length);
        IntStream.range(0, length > 65_536 ? 1 : 3000)
            .forEach(row -> table.row(LocalDate.of(2024, 3, 4), 100.0, note));
        table.commit();
      }
      assertThat(refusal("--daily", parquet))
          .contains(length > 65_536 ? "a row may hold at most" : "unpacks to over");
    }
  }

  @Test
  void parquetOutputReadsBackToTheSameFigures() {
    Path out = folder.resolve("measures");
    Cli.ok("measure", "--daily", DAILY, "--format", "parquet", "--out", out);

    assertThat(Table.open(out, ReadingRules.strict(note -> {})).format()).startsWith("Parquet");
    assertThat(Measured.of("--daily", out).rows()).isEqualTo(Measured.of("--daily", DAILY).rows());
    assertThat(refusal("--daily", DAILY, "--format", "parquet")).contains("--out");
  }

  @Test
  void aBacktestInParquetHasTheTablesOfOneInCsv() throws IOException {
    Path daily = folder.resolve("daily.csv");
    Cli.ok("simulate", "--days", 60, "--out", daily);
    for (String format : List.of("csv", "parquet")) {
      Cli.ok(
          "backtest",
          "--daily",
          daily,
          "--test-after",
          20,
          "--no-densities",
          "--format",
          format,
          "--out",
          folder.resolve(format));
    }

    try (Stream<Path> files = Files.list(folder.resolve("parquet"))) {
      assertThat(files.map(file -> file.getFileName().toString()))
          .contains("summary.parquet", "scores.parquet", "trades.parquet", "report.html")
          .noneMatch(name -> name.endsWith(".csv"));
    }
    assertThat(
            Measured.of(
                    "--implied",
                    "30d=" + folder.resolve("parquet/closes.parquet#implied_variance"),
                    "--unit",
                    "iv=annual-variance")
                .rows())
        .hasSize(40)
        .isEqualTo(
            Measured.of(
                    "--implied",
                    "30d=" + folder.resolve("csv/closes.csv#implied_variance"),
                    "--unit",
                    "iv=annual-variance")
                .rows());
  }

  @Test
  void aReplayInParquetHasEachDetailAsAColumn() {
    for (String format : List.of("csv", "parquet")) {
      Cli.ok("replay", "--daily", DAILY, "--paths", 0, "--format", format, "--out", folder);
    }
    Table csv = Table.open(folder.resolve("states.csv"), ReadingRules.strict(note -> {}));
    Table parquet = Table.open(folder.resolve("states.parquet"), ReadingRules.strict(note -> {}));
    Row text = csv.sample().get(5);
    Row typed = parquet.sample().get(5);
    List<String> details = List.of(text.cell(csv.named("details")).split(" ", -1));

    assertThat(parquet.sample()).hasSameSizeAs(csv.sample());
    assertThat(parquet.number(typed, parquet.named("variance")))
        .isEqualTo(csv.number(text, csv.named("variance")));
    assertThat(parquet.keys())
        .doesNotContain("details")
        .hasSize(csv.keys().size() - 1 + details.size());
    for (int i = 0; i < details.size(); i++) {
      assertThat(parquet.number(typed, csv.keys().size() - 1 + i))
          .isEqualTo(Double.parseDouble(details.get(i).split("=", -1)[1]));
    }
  }

  private Path withSheet(String pattern, String replacement) throws IOException {
    Map<String, byte[]> parts = Packed.unzip(Packed.written("daily-xlsxwriter-1904.xlsx"));
    parts.put(
        SHEET,
        new String(parts.get(SHEET), UTF_8).replaceFirst(pattern, replacement).getBytes(UTF_8));
    return write(Packed.zip(parts));
  }

  private Path write(byte[] bytes) throws IOException {
    return Files.write(Files.createTempFile(folder, "input", ".bin"), bytes);
  }
}
