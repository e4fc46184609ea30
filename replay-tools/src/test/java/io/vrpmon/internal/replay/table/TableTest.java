package io.vrpmon.internal.replay.table;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.replay.table.ReadingRules.DateOrder;
import io.vrpmon.internal.replay.table.ReadingRules.DecimalMark;
import io.vrpmon.internal.testing.Prerequisites;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class TableTest {
  private static final String CLEAN = "date,close\n2024-01-02,1455.5\n2024-01-31,1399.25\n";
  private static final List<String> READ = List.of("2024-01-02 1455.5", "2024-01-31 1399.25");

  @TempDir Path folder;
  private final List<String> notes = new ArrayList<>();

  static Stream<String> spellings() {
    return Stream.of(
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r").trim(),
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", "|"),
        CLEAN.replace(",", "    "),
        CLEAN.replace(",", " , ").replace("close", "\"CLOSE \""),
        CLEAN.replace("\n", ",\n,,\n  \n"),
        CLEAN.replace(',', ';').replace('.', ','),
        "sep=;\nDatum;Close\n02.01.2024;1.455,50\n31.01.2024;1.399,25\n",
        "date;close\n2/1/24;1\u00a0455,5\n31/1/24;1\u00a0399,25\n",
        "date,close\n1/2/2024,\"1,455.50\"\n1/31/2024,\"$1,399.25\"\n",
        "date,close\n2024-01-02,1.4555E+3\n2024-01-31,\uff11\uff13\uff19\uff19.25\n",
        "Prices, daily, from our vendor\nExported,2024-02-01\n\n"
            + CLEAN
            + "Total,2854.75\nAll rights reserved\n",
        "```csv\n# a comment\n" + CLEAN + "```\n",
        "date,close\n,USD\n2024-01-02,1455.5\ndate,close\n2024-01-31,1399.25\n",
        "Price,Close\nTicker,^GSPC\nDate,\n2024-01-02,1455.5\n2024-01-31,1399.25\n",
        ",A notice,\ntime, close01/02/2024,1455.5\n01/31/2024,1399.25\n",
        "close,when\n1455.5,2 Jan 2024\n1399.25,31 Jan 2024\n",
        "date,time,close\n20240102.0,9:30,1455.5\n20240131,16:00,1399.25\n");
  }

  @ParameterizedTest
  @MethodSource("spellings")
  void aFileSavedAnotherWayReadsLikeTheCleanOne(String text) throws IOException {
    assertThat(read(text)).isEqualTo(READ);
  }

  @Test
  void encodingsAndGzipAreToldFromTheBytes() throws IOException {
    for (Charset charset : List.of(UTF_8, UTF_16LE, UTF_16BE, Charset.forName("UTF-32LE"))) {
      assertThat(read(("\ufeff" + CLEAN).getBytes(charset), rules(null, null))).isEqualTo(READ);
    }
    String french = "Cl\u00f4ture\n" + CLEAN.replace("1455", "1\u00a0455");
    for (byte[] bytes :
        List.of(CLEAN.getBytes(UTF_16LE), french.getBytes("windows-1252"), gzip(CLEAN))) {
      assertThat(read(bytes, rules(null, null))).isEqualTo(READ);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2024-01-31 14:30:00",
        "2024-01-31T14:30Z",
        "2024-01-31T09:30:00.000-05:00",
        "2024/1/31 14:30",
        "20240131 143000",
        "20240131143000",
        "31-Jan-24 2:30 PM",
        "31JAN2024 14:30:00",
        "Wed Jan 31 2024 @ 09:30 ET",
        "January 31, 2024 at 9:30 AM EST",
        "31 January 2024 at 10:30 GMT-4",
        "2024-01-31 15:30:00+0100",
        "2024-01-31T09:30-05:00[America/New_York]",
        "1706711400",
        "1706711400.0",
        "1706711400000",
        "1706711400000000",
        "1706711400000000000",
        "45322.604166667"
      })
  void oneMomentHasManySpellings(String text) {
    assertThat(Timestamp.ofOption(text, "--as-of").instant(ZoneOffset.UTC))
        .isEqualTo("2024-01-31T14:30:00Z");
  }

  @Test
  void aDateAtMidnightStaysAsWrittenAndALaterTimeMovesToTheMarketsDate() {
    ZoneId newYork = ZoneId.of("America/New_York");
    assertThat(Timestamp.ofOption("2024-05-24 00:00:00+01:00", "").dateIn(newYork))
        .isEqualTo("2024-05-24");
    assertThat(Timestamp.ofOption("2024-05-24T05:30+05:30", "").dateIn(newYork))
        .isEqualTo("2024-05-24");
    assertThat(Timestamp.ofOption("1716508800", "").dateIn(newYork)).isEqualTo("2024-05-24");
    assertThat(Timestamp.ofOption("2024-05-25T05:00+09:00", "").dateIn(newYork))
        .isEqualTo("2024-05-24");
  }

  @Test
  void doubtIsSettledByTheFileThenByTheOptionAndIsNeverGuessed() throws IOException {
    String doubtful = "date;close\n01/02/2024;1,455\n";
    assertThatThrownBy(() -> read(doubtful))
        .hasMessageContainingAll("line 2", "01/02/2024", "--date-order");
    assertThatThrownBy(() -> read(doubtful.getBytes(UTF_8), rules(DateOrder.DAY_FIRST, null)))
        .hasMessageContainingAll("line 2", "1,455", "--decimal");
    assertThat(read(doubtful.getBytes(UTF_8), rules(DateOrder.DAY_FIRST, DecimalMark.POINT)))
        .containsExactly("2024-02-01 1455.0");

    String provenFarBelow = doubtful + "01/03/2024;1\n".repeat(20_000) + "01/31/2024;1,5\n";
    assertThat(read(provenFarBelow.getBytes(UTF_8), rules(DateOrder.DAY_FIRST, DecimalMark.POINT)))
        .startsWith("2024-01-02 1.455");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", ".", "NA", "n/a", "NaN", "null", "#N/A"})
  void theUsualMarksOfAMissingValueReadAsMissing(String mark) throws IOException {
    assertThat(read(CLEAN.replace("1455.5", mark))).startsWith("2024-01-02 NaN");
  }

  static Stream<Arguments> faults() {
    return Stream.of(
        arguments("", "the file is empty"),
        arguments("date,close\n", "no rows of data"),
        arguments("<!DOCTYPE html><html>Too many requests</html>", "HTML"),
        arguments("PK\3\4", "damaged"),
        arguments("\0\0\0\1\0\0\0\0", "binary"),
        arguments(CLEAN + "2024-02-01,about 5", "line 4: close 'about 5' is not a number"),
        arguments(CLEAN + "2024-02-01,1e999", "line 4: close '1e999' is not a number"),
        arguments(CLEAN + "2024-02-01,5\0005", "line 4: close '5 5' is not a number"),
        arguments(CLEAN + "2024-02-01,5d", "line 4: close '5d' is not a number"),
        arguments(CLEAN + "2024-02-30,5", "line 4: date '2024-02-30' is not a date"),
        arguments(CLEAN + "soon,5", "line 4: date 'soon' is not a date"),
        arguments(CLEAN + ",5", "line 4: date is empty"),
        arguments(CLEAN + "2024-02-01", "line 4: the row has 1 cells"),
        arguments(CLEAN + "2024-02-01,1,455.5", "line 4: the row has 3 cells"),
        arguments(CLEAN + "2024-02-01,\"14,5\"", "line 4: close '14,5' has another decimal mark"),
        arguments(
            CLEAN + "13/02/2024,5\n02/14/2024,5",
            "line 5: date '02/14/2024' has day and month in another order"),
        arguments(
            CLEAN + "feed interrupted\n2024-02-01,5",
            "line 4: 'feed interrupted' is not a row of data"),
        arguments("date,close,Close\n2024-01-02,1,2", "both named"),
        arguments(CLEAN + "9".repeat(1_000_000), "line 4: a row may hold at most"),
        arguments(CLEAN + ",".repeat(1_000_000), "line 4: a row may hold at most"),
        arguments(
            CLEAN + "2024-02-01,\"5\n" + "2024-02-02,5\n".repeat(50_000),
            "line 4: a row may hold at most"));
  }

  @ParameterizedTest(name = "{1}")
  @MethodSource("faults")
  void aFaultIsRefusedWithItsFileLineAndCause(String text, String message) {
    assertThatThrownBy(() -> read(text))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll("table.csv", message);
  }

  @Test
  void aGzipFileCutShortIsRefused() throws IOException {
    byte[] whole = gzip(CLEAN + "2024-02-01,5\n".repeat(50_000));
    assertThatThrownBy(() -> read(Arrays.copyOf(whole, whole.length - 20), rules(null, null)))
        .hasMessageContaining("cut short");
  }

  @Test
  void aPipeIsReadLikeAFile() throws IOException, InterruptedException {
    Path source = Files.write(folder.resolve("source"), gzip(CLEAN));
    Path pipe = folder.resolve("pipe");
    assertThat(
            new ProcessBuilder(Prerequisites.tool("mkfifo").toString(), pipe.toString())
                .start()
                .waitFor())
        .isZero();
    Process writer =
        new ProcessBuilder(Prerequisites.tool("cp").toString(), source.toString(), pipe.toString())
            .start();
    try {
      assertThat(read(pipe, rules(null, null))).isEqualTo(READ);
    } finally {
      writer.destroy();
    }
  }

  @Test
  void whatIsSkippedIsNoted() throws IOException {
    read("date,close\n,USD\n2024-01-02,1455.5\nTotal,1455.5\n");
    assertThat(notes)
        .satisfiesExactly(
            note -> assertThat(note).contains("line 2"),
            note -> assertThat(note).contains("line 4"));
  }

  private ReadingRules rules(DateOrder order, DecimalMark mark) {
    return new ReadingRules(order, mark, notes::add);
  }

  private List<String> read(String text) throws IOException {
    return read(text.getBytes(UTF_8), rules(null, null));
  }

  private List<String> read(byte[] bytes, ReadingRules rules) throws IOException {
    return read(Files.write(folder.resolve("table.csv"), bytes), rules);
  }

  private static List<String> read(Path file, ReadingRules rules) {
    Table table = Table.open(file, rules);
    TimeColumn time = TimeColumn.of(table);
    int close = table.find(List.of("close"));
    List<String> rows = new ArrayList<>();
    table.rows().drain(row -> rows.add(time.read(row).date() + " " + table.number(row, close)));
    return rows;
  }

  private static byte[] gzip(String text) throws IOException {
    var bytes = new ByteArrayOutputStream();
    try (var zip = new GZIPOutputStream(bytes)) {
      zip.write(text.getBytes(UTF_8));
    }
    return bytes.toByteArray();
  }
}
