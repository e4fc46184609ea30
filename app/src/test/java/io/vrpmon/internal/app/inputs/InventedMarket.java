package io.vrpmon.internal.app.inputs;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.hipparchus.distribution.continuous.NormalDistribution;

/**
 * One invented market, which tests write out in any layout. A template's {name} is a row's value.
 */
record InventedMarket(Path folder) {
  private static final ZoneId NEW_YORK = ZoneId.of("America/New_York");
  private static final Pattern FIELD = Pattern.compile("\\{(\\w+)(?:@([\\w/]+))?(?::([^}]*))?\\}");
  private static final ZonedDateTime OPEN = ZonedDateTime.of(2023, 10, 17, 9, 30, 0, 0, NEW_YORK);

  /** Fifteen sessions: time, close, change, vix, short, long, row. */
  static List<Map<String, Object>> days() {
    Random random = new Random(1);
    List<Map<String, Object>> rows = new ArrayList<>();
    double close = 60;
    for (int day = 0; day < 21; day++) {
      if (OPEN.plusDays(day).getDayOfWeek().getValue() <= 5) {
        double change = Math.round(100 * random.nextGaussian()) / 100.0;
        double vix = 18 + random.nextInt(400) / 100.0;
        close *= 1 + change / 100;
        rows.add(
            Map.of(
                "time",
                OPEN.plusDays(day),
                "close",
                close,
                "change",
                change,
                "vix",
                vix,
                "short",
                vix - 2,
                "long",
                vix + 3,
                "row",
                rows.size()));
      }
    }
    return rows;
  }

  /** Two sessions of ten-minute bars: time, end, open, high, low, close, change, other, id. */
  static List<Map<String, Object>> bars() {
    Random random = new Random(2);
    List<Map<String, Object>> rows = new ArrayList<>();
    double close = 41_000;
    for (int i = 0; i < 78; i++) {
      double open = close + random.nextInt(5) - 2;
      close = open + Math.round(40 * random.nextGaussian());
      ZonedDateTime start = OPEN.plusDays(i / 39).plusMinutes(10L * (i % 39));
      rows.add(
          Map.of(
              "time",
              start,
              "end",
              start.plusMinutes(10),
              "open",
              open,
              "high",
              Math.max(open, close) + random.nextInt(9),
              "low",
              Math.min(open, close) - random.nextInt(9),
              "close",
              close,
              "change",
              Math.log(close / open),
              "other",
              close + 230,
              "id",
              1_400_000_000 + 977 * i));
    }
    return rows;
  }

  /**
   * Black's prices at 20% for two expiries: time, expiry, root, strike, mils, cbid, cask, pbid,
   * pask and more.
   */
  static List<Map<String, Object>> strikes() {
    List<Map<String, Object>> rows = new ArrayList<>();
    for (int days : new int[] {24, 31}) {
      for (int strike = 3000; strike <= 5000; strike += 50) {
        double deviation = 0.2 * Math.sqrt(days / 365.0);
        double above = Math.log(4000.0 / strike) / deviation + deviation / 2;
        NormalDistribution normal = new NormalDistribution();
        double call =
            4000 * normal.cumulativeProbability(above)
                - strike * normal.cumulativeProbability(above - deviation);
        Map<String, Object> row =
            new HashMap<>(
                Map.of(
                    "time",
                    OPEN.plusHours(2),
                    "expiry",
                    OPEN.plusDays(days),
                    "root",
                    days == 31 ? "SPX" : "SPXW",
                    "strike",
                    strike,
                    "mils",
                    "%08d".formatted(1000 * strike),
                    "traded",
                    OPEN.plusMinutes(rows.size())));
        Map.of("c", call, "p", call - 4000 + strike)
            .forEach(
                (side, price) -> {
                  Map.of("bid", 0.995, "ask", 1.005, "mid", 1.0)
                      .forEach(
                          (field, share) ->
                              row.put(side + field, Math.round(100 * share * price) / 100.0));
                  List.of("bid", "ask")
                      .forEach(
                          field ->
                              row.put(
                                  side + field + "coin", (Double) row.get(side + field) / 4000));
                });
        rows.add(row);
      }
    }
    return rows;
  }

  /**
   * A time is {name:pattern} or {name@zone:pattern}, and with no pattern is in Unix milliseconds.
   */
  static String text(String header, String template, List<Map<String, Object>> rows) {
    return (header.isEmpty() ? "" : header + "\n")
        + rows.stream()
            .map(
                row ->
                    FIELD
                            .matcher(template)
                            .replaceAll(
                                field ->
                                    cell(row.get(field.group(1)), field.group(2), field.group(3)))
                        + "\n")
            .collect(Collectors.joining());
  }

  Path write(String header, String template, List<Map<String, Object>> rows) {
    return write(text(header, template, rows));
  }

  Path write(String text) {
    try {
      return Files.writeString(Files.createTempFile(folder, "input", ".csv"), text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String cell(Object value, String zone, String pattern) {
    if (!(value instanceof ZonedDateTime time)) {
      return value instanceof Double number
          ? BigDecimal.valueOf(number).toPlainString()
          : value.toString();
    }
    return pattern == null
        ? String.valueOf(time.toInstant().toEpochMilli())
        : DateTimeFormatter.ofPattern(pattern, Locale.ENGLISH)
            .format(time.withZoneSameInstant(zone == null ? NEW_YORK : ZoneId.of(zone)));
  }
}
