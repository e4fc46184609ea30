package io.vrpmon.internal.app.inputs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.vrpmon.internal.app.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Seeded runs over changed files. {@code -Dfuzz.rounds=N} and {@code -Dfuzz.seed=N} make a longer
 * one.
 */
@Tag("statistical")
class DamagedFilesTest {
  private static final int ROUNDS = Integer.getInteger("fuzz.rounds", 120);
  private static final long SEED = Long.getLong("fuzz.seed", 1);
  private static final List<String> TOKENS =
      List.of(
          "",
          "0",
          "-1",
          "1e308",
          "1e-320",
          "99999999999999999999",
          "NaN",
          "\"",
          ",",
          ";",
          "\n",
          "\r",
          "\0",
          "#",
          "%",
          "24:00",
          "2199-12-31",
          "1900-01-01 00:00Z",
          "31/12/69",
          "date",
          "time",
          "close",
          "open",
          "bid",
          "strike",
          "symbol",
          "days",
          "calls",
          "return",
          "iv_30d",
          "SPX",
          "SPX240230C00000000",
          "\u5e74",
          "<",
          "</row>",
          "&#0;");

  @TempDir Path folder;

  static Stream<Arguments> texts() {
    List<Map<String, Object>> bars = InventedMarket.bars().subList(0, 20);
    List<Map<String, Object>> strikes = InventedMarket.strikes().subList(15, 25);
    return Stream.of(
        Arguments.of(
            "--daily",
            InventedMarket.text(
                "date,close,date,iv_30d",
                "{time:M/d/yy},{close},{time:dd MMM yyyy},{vix}",
                InventedMarket.days())),
        Arguments.of(
            "--prices",
            InventedMarket.text(
                "Price,Close,Close\nTicker,SPX,VIX\nDate,,",
                "{time:yyyyMMdd},{close},{vix}",
                InventedMarket.days())),
        Arguments.of(
            "--ticks",
            InventedMarket.text(
                "id,ric,date,time,first,high,low,last",
                "{id},SPX,{time:yyyyMMdd},{time:Hmm},{open},{high},{low},{close}",
                bars)),
        Arguments.of(
            "--events",
            "date,kind,time,symbol\n2023-10-18,earnings,amc,SPX\n2023-10-24,CPI,08:30 ET,\n2023-11-01T18:00Z,fomc,,\n"),
        Arguments.of(
            "--adjustments",
            "date,split,dividend,roll\n2023-10-18,21:20,,\n2023-10-24,,0.5,\n2023-11-01,1,0.1,-2\n"),
        Arguments.of("--ticks", InventedMarket.text("stamp UTC;return", "{end};{change}", bars)),
        Arguments.of(
            "--chain",
            InventedMarket.text(
                "date,spot,bid,ask,expiry,strike,bid,ask",
                "{time:yyyy-MM-dd},4000,{cbid},{cask},{expiry},{strike},{pbid},{pask}",
                strikes)),
        Arguments.of(
            "--chain",
            InventedMarket.text(
                "Oct 17 2023 @ 11:30 ET\ncontract,type,mid",
                "{root}{expiry:yyMMdd}C{mils},C,{cmid}",
                strikes)));
  }

  @ParameterizedTest(name = "{index} {0}")
  @MethodSource("texts")
  void changedTextEndsInAResultOrOneLineOfRefusal(String option, String text) throws IOException {
    Random random = new Random(SEED);
    for (int round = 0; round < ROUNDS; round++) {
      assertClean(option, changed(text, random).getBytes(UTF_8), round);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "daily-pyarrow-typed.parquet",
        "daily-duckdb.parquet",
        "ticks-pyarrow-zoned.parquet",
        "daily-pyarrow.parquet",
        "daily-openpyxl.xlsx"
      })
  void changedBytesEndInAResultOrOneLineOfRefusal(String name) throws IOException {
    Random random = new Random(SEED);
    byte[] whole = Files.readAllBytes(Packed.written(name));
    for (int round = 0; round < ROUNDS; round++) {
      byte[] bytes =
          Arrays.copyOf(
              whole, random.nextInt(20) == 0 ? 1 + random.nextInt(whole.length) : whole.length);
      for (int left = 1 + random.nextInt(3); left > 0; left--) {
        bytes[random.nextInt(bytes.length)] = (byte) random.nextInt(256);
      }
      assertClean("--" + name.substring(0, name.indexOf('-')), bytes, round);
    }
  }

  @Test
  void aWorkbookWithChangedXmlEndsInAResultOrOneLineOfRefusal() throws IOException {
    Random random = new Random(SEED);
    Map<String, byte[]> whole = Packed.unzip(Packed.written("daily-xlsxwriter-1904.xlsx"));
    List<String> read =
        whole.keySet().stream()
            .filter(name -> name.startsWith("xl/") && !name.contains("theme"))
            .toList();
    for (int round = 0; round < 2 * ROUNDS; round++) {
      Map<String, byte[]> parts = new HashMap<>(whole);
      parts.compute(
          read.get(random.nextInt(read.size())),
          (name, xml) -> changed(new String(xml, UTF_8), random).getBytes(UTF_8));
      assertClean("--daily", Packed.zip(parts), round);
    }
  }

  @Test
  void anyOrderOfRowsAndColumnsInAnySpellingAndWrappingGivesTheSameFigures() throws IOException {
    Random random = new Random(SEED);
    Measured plain =
        Measured.of(
            "--daily",
            new InventedMarket(folder)
                .write(
                    "date,close,iv_30d", "{time:yyyy-MM-dd},{close},{vix}", InventedMarket.days()));
    for (int round = 0; round < ROUNDS; round++) {
      String date =
          pick(
              random,
              "yyyy-MM-dd",
              "yyyyMMdd",
              "M/d/yy",
              "dd/MM/yyyy",
              "dd.MM.yyyy",
              "d-MMM-yy",
              "yyyy/M/d");
      List<List<String>> columns =
          new ArrayList<>(
              List.of(
                  List.of(pick(random, "date", "Trade Date", "CalDt"), "{time:" + date + "}"),
                  List.of(pick(random, "close", "CLOSE"), "{close}"),
                  List.of("iv_30d", "{vix}"),
                  List.of("row", "{row}"),
                  List.of("source", "feed")));
      List<Map<String, Object>> rows = InventedMarket.days();
      Collections.shuffle(columns, random);
      Collections.shuffle(rows, random);
      String separator = pick(random, ",", ";", "\t", "|");
      IntFunction<String> line =
          part ->
              columns.stream()
                  .map(column -> column.get(part))
                  .collect(Collectors.joining(separator));
      String text =
          InventedMarket.text(line.apply(0), line.apply(1), rows)
              .replace("\n", pick(random, "\n", "\r\n"));
      byte[] bytes = text.getBytes(pick(random, "UTF-8", "UTF-16", "windows-1252"));
      Path file =
          Files.write(
              folder.resolve("input"),
              pick(random, bytes, Packed.gzip(bytes), Packed.zip(Map.of("a.csv", bytes))));

      assertThat(Measured.of("--daily", file).rows()).as(text).isEqualTo(plain.rows());
    }
  }

  private void assertClean(String option, byte[] bytes, int round) throws IOException {
    Path file = Files.write(folder.resolve("input"), bytes);
    Cli result = round % 4 == 0 ? Cli.run("inspect", file) : Cli.run(measuring(option, file));
    String shown =
        "round "
            + round
            + ": "
            + result.err()
            + new String(bytes, 0, Math.min(bytes.length, 1500), UTF_8)
                .replaceAll("[^\\n -~]", "?");

    assertThat(result.exitCode()).as(shown).isIn(0, 2);
    if (result.exitCode() == 2) {
      assertThat(result.err().lines().filter(line -> !line.startsWith("note: ")))
          .as(shown)
          .singleElement()
          .asString()
          .startsWith("vrpmon: ")
          .doesNotContain("Exception");
    }
  }

  /** Events and adjustments need prices beside them. */
  private Object[] measuring(String option, Path file) throws IOException {
    if (!List.of("--events", "--adjustments").contains(option)) {
      return new Object[] {"measure", option, file};
    }
    String prices =
        InventedMarket.text("date,close", "{time:yyyy-MM-dd},{close}", InventedMarket.days());
    return new Object[] {
      "measure", option, file, "--daily", Files.writeString(folder.resolve("prices.csv"), prices)
    };
  }

  /** Replaces, repeats or drops a few words or signs. */
  private static String changed(String text, Random random) {
    List<String> pieces =
        new ArrayList<>(List.of(text.split("(?<=[,;\\n\"<>])|(?=[,;\\n\"<>])", -1)));
    for (int left = 1 + random.nextInt(3); left > 0; left--) {
      // The header decides the most, so half of the changes fall near it.
      int at = random.nextInt(random.nextBoolean() ? pieces.size() : Math.min(pieces.size(), 40));
      pieces.set(
          at,
          random.nextInt(4) == 0
              ? pieces.get(random.nextInt(pieces.size()))
              : TOKENS.get(random.nextInt(TOKENS.size())));
    }
    return String.join("", pieces);
  }

  @SafeVarargs
  private static <T> T pick(Random random, T... choices) {
    return choices[random.nextInt(choices.length)];
  }
}
