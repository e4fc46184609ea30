package io.vrpmon.internal.replay.inputs;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.market.agenda.AdvanceNotice;
import io.vrpmon.internal.model.market.agenda.EventDate;
import io.vrpmon.internal.model.market.agenda.NoticeBoard;
import io.vrpmon.internal.replay.inputs.series.FileColumn;
import io.vrpmon.internal.replay.inputs.series.InputSettings;
import io.vrpmon.internal.replay.inputs.series.SymbolRows;
import io.vrpmon.internal.replay.table.Cursor;
import io.vrpmon.internal.replay.table.Row;
import io.vrpmon.internal.replay.table.Table;
import io.vrpmon.internal.replay.table.TimeColumn;
import io.vrpmon.internal.replay.table.Timestamp;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/** A file of scheduled events: a date and a kind, and perhaps a time and a symbol. */
final class EventFile {
  private static final List<String> KIND_NAMES =
      List.of("kind", "event", "eventtype", "type", "eventname", "release", "category", "name");
  private static final List<String> TIME_NAMES =
      List.of("time", "timeofday", "hour", "when", "timing");
  private static final List<String> DATE_NAMES =
      List.of("date", "datetime", "timestamp", "eventdate", "earningsdate", "reportdate", "day");

  /** How calendars of earnings say that they do not know the time. */
  private static final Set<String> NO_TIME =
      Set.of(
          "",
          "tba",
          "tbd",
          "tns",
          "tas",
          "dmh",
          "unknown",
          "allday",
          "tentative",
          "timenotsupplied");

  private final Table table;
  private final InputSettings settings;
  private final int kind;
  private final int clock;
  private final int date;
  private final ZoneId zone;

  /** The kind of every row, in a file that has no column of kinds. */
  private final String soleKind;

  /** {@code FILE#KIND} names the kind of a file that holds dates alone. */
  EventFile(FileColumn file, InputSettings settings) {
    this.settings = settings;
    table = Table.open(file.path(), settings.rules());
    int named = table.find("date", DATE_NAMES);
    date = named == Table.ABSENT ? TimeColumn.of(table).date() : named;
    int timed = table.stated("time").orElseGet(this::timeColumn);
    clock = table.report("time", timed == date ? Table.ABSENT : timed);
    kind = file.column() == null ? table.find("kind", KIND_NAMES) : Table.ABSENT;
    soleKind = Objects.requireNonNullElse(file.column(), "");
    zone = settings.zoneOf(new TimeColumn(table, date, clock, null));
    if (kind == Table.ABSENT && soleKind.isEmpty()) {
      throw table.error(
          "has no column kind; it has %s; name it like --column kind=NAME, or give all rows one kind like '%s#earnings'"
              .formatted(table.labels(table.columns()), table.name()));
    }
  }

  /** A heading such as "Time (ET)" is of the time too. */
  private int timeColumn() {
    int plain = table.find(TIME_NAMES);
    return plain != Table.ABSENT
        ? plain
        : table.columns().stream()
            .filter(column -> column != date && Table.words(table.heading(column)).contains("time"))
            .findFirst()
            .orElse(Table.ABSENT);
  }

  /** Adds this symbol's rows, and those that name no symbol, to the dates of each kind. */
  void addTo(Map<String, List<EventDate>> dates) {
    int symbol = table.report("symbol", SymbolRows.columnIn(table));
    Set<String> wanted = Set.copyOf(List.of("", Table.key(settings.symbol())));
    int taken = 0;
    try (Cursor<Row> rows = table.rows()) {
      for (Row row = rows.next(); row != null; row = rows.next()) {
        if (symbol == Table.ABSENT || wanted.contains(Table.key(row.cell(symbol)))) {
          add(row, dates);
          taken++;
        }
      }
    }
    if (taken == 0) {
      table.note("has no events of " + settings.symbol() + "; see --symbol");
    }
  }

  private void add(Row row, Map<String, List<EventDate>> dates) {
    Timestamp stamp = stamp(row);
    try {
      String name =
          AdvanceNotice.EventList.kindOf(kind == Table.ABSENT ? soleKind : row.cell(kind));
      dates
          .computeIfAbsent(name, first -> new ArrayList<>())
          .add(new EventDate(stamp.date(), stamp.time()));
    } catch (InvalidInputException e) {
      throw table.error(row, String.valueOf(e.getMessage()));
    }
    if (dates.size() > NoticeBoard.MAX_KINDS) {
      throw table.error(
          row,
          "has over %s kinds; a kind is a name that recurs, like earnings, and not a title"
              .formatted(NoticeBoard.MAX_KINDS));
    }
    if (dates.values().stream().mapToInt(List::size).sum() > AdvanceNotice.EventList.MAX_DATES) {
      throw table.error(
          row, "a symbol may have at most " + AdvanceNotice.EventList.MAX_DATES + " events");
    }
  }

  /** The row's date and time on the market's clock. */
  private Timestamp stamp(Row row) {
    ZoneId market = settings.calendar().zone();
    Timestamp stamp = table.stamp(row, date, row.cell(date));
    String time = clock == Table.ABSENT ? "" : row.cell(clock);
    Optional<LocalTime> inWords = EventDate.timeInWords(time);
    if (inWords.isPresent()) {
      return new Timestamp(stamp.dateIn(market), inWords.get(), market);
    }
    if (!Table.isMissing(time) && !NO_TIME.contains(Table.key(time))) {
      // Spreadsheets give a time of day a date of their own, and some vendors write 1630.
      String clockTime =
          time.replaceFirst("^\\d{4}-\\d\\d-\\d\\d[ T]", "")
              .replaceFirst("^(\\d{1,2})(\\d\\d)$", "$1:$2");
      if (!clockTime.matches("\\d{1,2}:\\d\\d.*")) {
        throw table.error(row, clock, "is not a time like 14:00, before-open or after-close");
      }
      stamp = table.stamp(row, clock, stamp.date() + " " + clockTime);
    } else if (!stamp.hasTimeOfDay()) {
      return new Timestamp(stamp.date(), null, null);
    }
    LocalDateTime local = LocalDateTime.ofInstant(stamp.instant(zone), market).withNano(0);
    return new Timestamp(local.toLocalDate(), local.toLocalTime(), market);
  }
}
