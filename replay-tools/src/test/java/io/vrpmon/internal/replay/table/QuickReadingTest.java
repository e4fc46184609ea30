package io.vrpmon.internal.replay.table;

import static org.assertj.core.api.Assertions.assertThat;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.replay.text.TextFile;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The short cuts for tick files must give what the full parsers give, refusals included. */
class QuickReadingTest {
  private static final ZoneId NEW_YORK = ZoneId.of("America/New_York");

  @TempDir Path folder;

  private static String outcome(Supplier<Object> reading) {
    try {
      return String.valueOf(reading.get());
    } catch (InvalidInputException e) {
      return "refused: " + e.getMessage();
    }
  }

  /** A first line with a doubled quote hands the whole text to the full parser. */
  @Test
  void plainLinesSplitAsTheFullParserSplitsThem() throws IOException {
    TextFile file = TextFile.of(Files.writeString(folder.resolve("a.csv"), "a"));
    String[] pieces = {
      "1", "2.5", "ab", " ", "\t", ",", ",", ",", "\n", "\r\n", "\r", "\"x\"", "\"a,b\"", ",\"\",",
      "\u00a0", "\uff11", "\""
    };
    var random = new Random(18);
    for (int round = 0; round < 3000; round++) {
      var text =
          new StringBuilder(
              round % 100 == 0 ? "12,3456\r\n".repeat(3180 + random.nextInt(470)) : "");
      text.append(round % 500 == 1 ? "7".repeat(4090 + random.nextInt(8)) : "");
      random.ints(random.nextInt(24), 0, pieces.length).forEach(i -> text.append(pieces[i]));
      char separator = round % 3 == 0 ? '\t' : ',';

      assertThat(outcome(() -> rows(file, "a\n" + text, separator)))
          .as("round %s", round)
          .isEqualTo(outcome(() -> rows(file, "\"a\"\"\"\n" + text, separator)));
    }
  }

  private static List<Row> rows(TextFile file, String text, char separator) {
    List<Row> rows = new ArrayList<>();
    new Records(file, new StringReader(text), separator).drain(rows::add);
    return rows.subList(1, rows.size());
  }

  @Test
  void plainNumbersHaveTheBitsOfAFullParse() {
    var random = new Random(18);
    for (int round = 0; round < 50_000; round++) {
      var text = new StringBuilder();
      random.ints(1 + random.nextInt(22), 0, 10).forEach(text::append);
      String cell =
          text.insert(random.nextInt(text.length() + 1), round % 5 == 0 ? "" : ".").toString();

      assertThat(Numbers.parse(cell, ReadingRules.DecimalMark.POINT))
          .isEqualTo(Double.parseDouble(cell));
    }
  }

  /** The rows cross the night on which New York's clocks go back, and one in twenty is spoilt. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "yyyy-MM-dd HH:mm:ss.SSS",
        "yyyy-MM-dd'T'HH:mm:ss.SSSSSSSSSXXX",
        "dd.MM.yyyy HH:mm:ss:SSS",
        "yyyyMMdd,H:mm:ss.S",
        "yyyy-MM-dd,h:mm:ss a",
        "ddMMMyy:HH:mm",
        "ddMMMyyyy:HH:mm:ss",
        "yyyy-MM-dd HH:mm,HH:mm:ss",
        "0",
        "3",
        "6",
        "9",
        "-6"
      })
  void theClockOfAPassAgreesWithAFullParseOfEachRow(String form) throws IOException {
    var random = new Random(18);
    var text = new StringBuilder(form.contains(",") ? "date,time,price\n" : "date,price\n");
    Instant time = Instant.parse("2024-11-03T03:50:00Z");
    for (int row = 0; row < 1500; row++) {
      time = time.plusNanos(random.nextLong(20_000_000_000L));
      var cell = new StringBuilder(written(time, form));
      if (row > 300 && random.nextInt(20) == 0) {
        int place = random.nextInt(cell.length());
        cell.setCharAt(
            place, cell.charAt(place) == ',' ? ',' : "0679.:x ".charAt(random.nextInt(8)));
      }
      text.append(cell).append(",100\n");
    }
    Table table =
        Table.open(
            Files.writeString(folder.resolve("ticks.csv"), text), ReadingRules.strict(note -> {}));
    var column = new TimeColumn(table, 0, form.contains(",") ? 1 : Table.ABSENT, null);
    var clock = new RowClock(column, NEW_YORK);

    table
        .rows()
        .drain(
            row ->
                assertThat(outcome(() -> clock.read(row)))
                    .isEqualTo(outcome(() -> column.read(row).instant(NEW_YORK))));
  }

  /**
   * A number stands for Unix time with that many more digits, or if negative that many decimals.
   */
  private static String written(Instant time, String form) {
    if (!form.matches("-?\\d")) {
      return DateTimeFormatter.ofPattern(form, Locale.ROOT).format(time.atZone(NEW_YORK));
    }
    int digits = Integer.parseInt(form);
    String nanos = String.format(Locale.ROOT, "%09d", time.getNano());
    return time.getEpochSecond() + (digits < 0 ? "." : "") + nanos.substring(0, Math.abs(digits));
  }
}
