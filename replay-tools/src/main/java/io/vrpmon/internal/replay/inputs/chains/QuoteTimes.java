package io.vrpmon.internal.replay.inputs.chains;

import io.vrpmon.internal.replay.inputs.series.InputSettings;
import io.vrpmon.internal.replay.table.Row;
import io.vrpmon.internal.replay.table.Table;
import io.vrpmon.internal.replay.table.TimeColumn;
import io.vrpmon.internal.replay.table.Timestamp;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** When a chain's rows were quoted. A chain has other times too: expiries and last trades. */
final class QuoteTimes {
  private static final List<String> NAMES =
      List.of(
          "quotedatetime",
          "quotetime",
          "timestamp",
          "datetime",
          "quotedate",
          "datadate",
          "date",
          "tradedate",
          "asof",
          "time");
  private static final Pattern OF_QUOTES =
      Pattern.compile("(quote|snap|asof|read|data).*|time.*|(ms|seconds?)ofday|hours?");
  private static final Pattern OF_OTHER_THINGS =
      Pattern.compile(".*(last|exp|matur|settle|deliver|bid|ask|underlying).*|timeto.*|timevalue");
  private static final Pattern TIMED_NAME = Pattern.compile(".*\\D([01]\\d|2[0-3])([0-5]\\d)");

  private final Table table;
  private final InputSettings settings;
  private final @Nullable TimeColumn column;
  private final @Nullable LocalTime namedTime;
  private final ChainClock clock;
  private final int expiry;
  private final int days;
  private final @Nullable Instant whole;

  QuoteTimes(Table table, ChainLayout layout, InputSettings settings) {
    this.table = table;
    this.settings = settings;
    expiry = layout.expiry();
    Optional<TimeColumn> named = TimeColumn.named(table, NAMES, this::mayTime);
    boolean undated = named.isEmpty() && layout.sides().get(0).contract() == Table.ABSENT;
    days =
        table.find(
            "days",
            undated || (expiry == Table.ABSENT && layout.sides().get(0).contract() == Table.ABSENT)
                ? List.of("days", "dte", "daystoexpiry")
                : List.of());
    Optional<Timestamp> title =
        table.titles().stream().flatMap(row -> Timestamp.in(row).stream()).findFirst();
    Timestamp asOf = settings.asOf();
    boolean otherwiseKnown = asOf != null || title.isPresent() || days != Table.ABSENT;
    column =
        named
            .or(() -> otherwiseKnown ? Optional.empty() : unnamed())
            .map(this::confirmed)
            .orElse(null);
    clock = new ChainClock(settings.calendar(), settings.zoneOf(column));
    Matcher timed = TIMED_NAME.matcher(table.keys().get(layout.sides().get(0).bid()));
    namedTime = timed.matches() ? LocalTime.parse(timed.group(1) + ":" + timed.group(2)) : null;
    whole =
        asOf != null
            ? clock.quoted(asOf)
            : column == null ? title.map(this::ofTitle).orElse(null) : null;
  }

  ChainClock clock() {
    return clock;
  }

  /** The moment that {@code --as-of} or a title gives to the whole file. */
  Optional<Instant> whole() {
    return Optional.ofNullable(whole);
  }

  /** The moment that the row itself gives, or else the whole file's. */
  Instant of(Row row) {
    if (column != null) {
      Timestamp stamp = column.read(row);
      return clock.quoted(
          namedTime == null || stamp.hasTimeOfDay()
              ? stamp
              : new Timestamp(stamp.date(), namedTime, null));
    }
    if (whole != null) {
      return whole;
    }
    if (days != Table.ABSENT && expiry != Table.ABSENT) {
      LocalDate last = table.stamp(row, expiry, row.cell(expiry)).date();
      return clock.quoted(new Timestamp(last.minusDays(Math.round(daysLeft(row))), null, null));
    }
    throw table.error(
        "does not say when it was quoted; give --as-of, like 2024-01-31T16:15, or --column time=NAME");
  }

  /** Whether the row has a time of day of its own, and so may update an earlier row. */
  boolean isTimed(Row row) {
    return column != null && column.read(row).hasTimeOfDay();
  }

  boolean countsDays() {
    return days != Table.ABSENT;
  }

  double daysLeft(Row row) {
    double left = table.number(row, days);
    if (!(left >= 0 && left < 36_500)) {
      throw table.error(row, days, "is not a number of days to expiry");
    }
    return left;
  }

  private boolean mayTime(int other) {
    String key = table.keys().get(other);
    // "Trade time" dates the quotes only beside a "trade date" that does.
    boolean ofTrades =
        key.contains("trade")
            && NAMES.stream()
                .filter(table.keys()::contains)
                .findFirst()
                .filter("tradedate"::equals)
                .isEmpty();
    return other != expiry && !ofTrades && !OF_OTHER_THINGS.matcher(key).matches();
  }

  /** The only column of dates that is not about something else. */
  private Optional<TimeColumn> unnamed() {
    List<String> keys =
        TimeColumn.all(table).stream().filter(this::mayTime).map(table.keys()::get).toList();
    return keys.size() > 2 ? Optional.empty() : TimeColumn.named(table, keys, this::mayTime);
  }

  /**
   * Many options are quoted at one moment, while each has a last trade or a last change of its own.
   */
  private TimeColumn confirmed(TimeColumn found) {
    int source = found.clock() != Table.ABSENT ? found.clock() : found.date();
    String key = table.keys().get(source);
    boolean trusted =
        NAMES.contains(key)
            || OF_QUOTES.matcher(key).matches()
            || table.stated("time").isPresent()
            || table.stated("date").equals(OptionalInt.of(source));
    long moments = table.sample().stream().map(row -> row.cell(source)).distinct().count();
    if (!trusted && moments > Math.max(1, table.sample().size() / 20)) {
      throw table.error(
          "it is unclear whether %s is when each option was quoted; say so with --column time=%s, or give --column time=none"
              .formatted(table.label(source), source + 1));
    }
    return found.reported();
  }

  private Instant ofTitle(Timestamp stamp) {
    Instant time = stamp.hasTimeOfDay() ? clock.quotedByDownload(stamp) : clock.quoted(stamp);
    if (!time.equals(stamp.instant(clock.zone()))) {
      table.note(
          "taking its quotes as the closing ones of %s; --as-of gives another time"
              .formatted(settings.calendar().dateAt(time)));
    }
    table.report("quoted", time + ", by its title", "--as-of", time.toString());
    return time;
  }
}
