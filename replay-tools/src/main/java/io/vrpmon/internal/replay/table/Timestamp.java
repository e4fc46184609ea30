package io.vrpmon.internal.replay.table;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.replay.table.ReadingRules.DateOrder;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A date as a file gives it: perhaps with a time of day, perhaps with a zone. */
public record Timestamp(LocalDate date, @Nullable LocalTime time, @Nullable ZoneId zone) {
  /** Reads the value of a command-line option, where 01/02/2024 has no file to explain it. */
  public static Timestamp ofOption(String text, String option) {
    InvalidInputException unreadable =
        new InvalidInputException(
            "%s: write '%s' like 2024-01-31 or 2024-01-31T16:15"
                .formatted(option, Table.shorten(text)));
    Timestamp stamp =
        Timestamps.parse(
            text.trim(),
            () -> {
              throw unreadable;
            });
    if (stamp == null) {
      throw unreadable;
    }
    return stamp;
  }

  /** The date that starts a title row, such as "Date: July 12, 2022, 11:55 AM EDT". */
  public static Optional<Timestamp> in(Row title) {
    // Without quotes, the date's own commas cut it into several cells.
    for (int cells = Math.min(3, title.width()); cells > 0; cells--) {
      String text =
          String.join(", ", title.cells().subList(0, cells)).replaceFirst("(?i)^date: *", "");
      Timestamp stamp = Timestamps.parse(text, () -> DateOrder.DAY_FIRST);
      if (Timestamps.isWrittenDate(text)
          && stamp != null
          && stamp.equals(Timestamps.parse(text, () -> DateOrder.MONTH_FIRST))) {
        return Optional.of(stamp);
      }
    }
    return Optional.empty();
  }

  /** Whether it names a moment. Midnight is how many programs write a bare date. */
  public boolean hasTimeOfDay() {
    return time != null && !time.equals(LocalTime.MIDNIGHT);
  }

  /** The moment, in the given zone if the stamp carries none. */
  public Instant instant(ZoneId fallback) {
    LocalTime clock = time == null ? LocalTime.MIDNIGHT : time;
    return ZonedDateTime.of(date, clock, zone == null ? fallback : zone).toInstant();
  }

  /** The date on a market's calendar. Midnight, as written or in UTC, stands for a bare date. */
  public LocalDate dateIn(ZoneId market) {
    if (!hasTimeOfDay() || zone == null) {
      return date;
    }
    return LocalDate.ofInstant(instant(market), isMidnightInUtc() ? ZoneOffset.UTC : market);
  }

  private boolean isMidnightInUtc() {
    return LocalTime.ofInstant(instant(ZoneOffset.UTC), ZoneOffset.UTC).equals(LocalTime.MIDNIGHT);
  }
}
