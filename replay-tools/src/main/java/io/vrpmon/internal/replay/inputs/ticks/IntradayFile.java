package io.vrpmon.internal.replay.inputs.ticks;

import io.vrpmon.internal.model.market.events.MarketEvent;
import io.vrpmon.internal.model.market.events.MarketEvent.ImpliedReport;
import io.vrpmon.internal.model.market.events.MarketEvent.Tick;
import io.vrpmon.internal.model.market.journal.Channel;
import io.vrpmon.internal.replay.inputs.series.FileColumn;
import io.vrpmon.internal.replay.inputs.series.InputSeries;
import io.vrpmon.internal.replay.inputs.series.InputSettings;
import io.vrpmon.internal.replay.inputs.series.Quantity;
import io.vrpmon.internal.replay.inputs.series.SeriesTable;
import io.vrpmon.internal.replay.inputs.series.Source;
import io.vrpmon.internal.replay.inputs.series.ValueColumn;
import io.vrpmon.internal.replay.table.Cursor;
import io.vrpmon.internal.replay.table.Row;
import io.vrpmon.internal.replay.table.RowClock;
import io.vrpmon.internal.replay.table.Table;
import io.vrpmon.internal.replay.table.TimeColumn;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A file of trades, bars or index readings. It is checked in one pass and streamed in another, so a
 * bad row stops the run before anything is published and memory does not grow with the file.
 */
public final class IntradayFile {
  private static final int SORT_RUN = 100_000;

  /** TAQ's sale conditions for prices that are late, averaged or settled on other terms. */
  private static final String OFF_MARKET = "BCGHNPRUVWZ47";

  /**
   * A few days at other hours may be chance, or the weeks when only one side has changed its
   * clocks.
   */
  private static final double MAX_SHIFTED_SHARE = 0.1;

  private final InputSettings settings;
  private final Table table;
  private final TimeColumn time;
  private final ZoneId zone;
  private final ValueColumn value;
  private final boolean barColumns;
  private final @Nullable ValueColumn open;
  private final int condition;
  private final int correction;
  private boolean zoned;

  private IntradayFile(InputSeries series, FileColumn file, InputSettings settings) {
    this.settings = settings;
    value = new SeriesTable(file, series, settings).single(true);
    table = value.table();
    time = value.time();
    zone = settings.zoneOf(time);
    BarColumns columns = BarColumns.of(value);
    barColumns = columns.bars();
    int opens = table.report("open", columns.open());
    open =
        opens == Table.ABSENT
            ? null
            : new ValueColumn(value.rows(), time, opens, value.series(), value.unit());
    condition = table.find("condition", List.of("cond", "trscond"));
    correction = table.find("correction", List.of("corr", "trcorr"));
  }

  public static Source read(InputSeries series, FileColumn file, InputSettings settings) {
    return new IntradayFile(series, file, settings).source();
  }

  private Source source() {
    PrintSurvey survey = survey();
    checkHours(survey);
    Optional<Duration> barLag = barLag(survey);
    Duration length = barLag.isPresent() ? survey.barLength() : Duration.ZERO;
    Duration lag = barLag.orElse(Duration.ZERO);
    report(barLag, length);
    Set<Channel> channels =
        value.series().days() > 0
            ? Set.of(Channel.IMPLIED)
            : EnumSet.of(Channel.RETURN, Channel.REALIZED, Channel.BIPOWER);
    return new Source(
        survey.first().plus(lag).minus(length),
        survey.last().plus(lag),
        channels,
        () -> {
          var clock = new RowClock(time, zone);
          Cursor<Print> prints = value.rows().open().map(row -> print(row, clock));
          if (!survey.isAscending()) {
            prints = PrintSorter.sort(prints, survey.isMostlyDescending(), SORT_RUN);
          }
          return (barLag.isEmpty()
                  ? prints
                  : new BarPrints(prints, length, lag, settings.calendar()))
              .map(this::event);
        });
  }

  private PrintSurvey survey() {
    PrintSurvey survey = new PrintSurvey(settings.calendar());
    var clock = new RowClock(time, zone);
    long offMarket = 0;
    boolean timed = false;
    try (Cursor<Row> cursor = value.rows().open()) {
      for (Row row = cursor.next(); row != null; row = cursor.next()) {
        Print print = print(row, clock);
        if (print != null) {
          survey.add(print.time());
          if (!timed) {
            timed = time.read(row).hasTimeOfDay();
            zoned = time.read(row).zone() != null;
          }
        } else if (isOffMarket(row)) {
          offMarket++;
        }
      }
    }
    if (survey.isEmpty()) {
      throw table.error("the column " + table.label(value.column()) + " holds no usable values");
    }
    if (!timed) {
      throw table.error(
          "has dates but no times of day; name their column with --column time=NAME, or give a daily series to --prices or --implied");
    }
    if (offMarket > 0) {
      table.note(
          "leaving out " + offMarket + " trades marked as corrected, late or off the market");
    }
    return survey;
  }

  /** Stops at times that fill a session's length at other hours, unless their zone was given. */
  private void checkHours(PrintSurvey survey) {
    Optional<DaySpans.Shift> shift =
        survey.days().shift(survey.isRegular() ? survey.barLength() : Duration.ZERO);
    if (shift.isPresent()) {
      Duration lead = shift.get().lead();
      String finding =
          "on %s%% of its days, from %s, the times lie %s minutes %s the session's"
              .formatted(
                  Math.round(100 * shift.get().share()),
                  shift.get().first().date(),
                  lead.abs().toMinutes(),
                  lead.isNegative() ? "before" : "after");
      if (zoned || settings.statedZone() != null || shift.get().share() < MAX_SHIFTED_SHARE) {
        table.note(finding + "; check --zone and --market");
      } else {
        throw table.error(
            "%s; give their zone with --zone%s, or --zone %s if they are right"
                .formatted(
                    finding,
                    TimeColumn.zoneAhead(zone, lead, shift.get().first().open())
                        .map(likely -> ", such as " + likely)
                        .orElse(""),
                    zone));
      }
    } else if (survey.shareInSession() < 0.8) {
      table.note(
          "only %s%% of its times fall within trading hours; times with no zone are read as %s, which --zone and --market change"
              .formatted(Math.round(100 * survey.shareInSession()), zone));
    }
  }

  /** How long after its time a bar ends; empty if the rows are no bars. */
  private Optional<Duration> barLag(PrintSurvey survey) {
    Duration step = survey.barLength();
    Optional<Duration> stated =
        Optional.ofNullable(settings.barTime())
            .map(edge -> edge == InputSettings.BarTime.START ? step : Duration.ZERO);
    if (barColumns) {
      return Optional.of(
          stated
              .or(survey::barLag)
              .or(() -> namedLag(step))
              .orElseThrow(
                  () ->
                      table.error(
                          "it is unclear whether a bar's time is its start or its end; say so with --bar-time start or --bar-time end")));
    }
    if (survey.isRegular() && holdsReturns()) {
      table.note(
          "each return is taken to span %s minutes, so one that holds the night must be stamped at the open"
              .formatted(step.toMinutes()));
      return stated.or(survey::barLag).or(() -> Optional.of(Duration.ZERO));
    }
    // The option may be meant for another file, and a row at the close starts no bar.
    if (survey.isRegular() && stated.isPresent() && !survey.days().endAtTheClose()) {
      return stated;
    }
    if (stated.filter(lag -> !lag.isZero()).isPresent()) {
      table.note("--bar-time does not apply, as its rows are not spaced like bars' starts");
    } else if (survey.isRegular() && survey.days().stopOneStepShort(step)) {
      if (table.keys().get(value.column()).contains("close")) {
        table.note(
            "its closes are taken as those of bars that start at their times; --bar-time end says otherwise");
        return Optional.of(step);
      }
      table.note(
          "its times are spaced like bars' starts, and are read as those of ticks; if they are bars, give --bar-time start");
    }
    return Optional.empty();
  }

  /** The edge that the time column's name gives, as "open_time" and "window_start" do. */
  private Optional<Duration> namedLag(Duration step) {
    List<String> words = Table.words(table.heading(time.date()));
    if (!Collections.disjoint(words, List.of("open", "start", "begin"))) {
      return Optional.of(step);
    }
    return Collections.disjoint(words, List.of("close", "end"))
        ? Optional.empty()
        : Optional.of(Duration.ZERO);
  }

  private void report(Optional<Duration> barLag, Duration length) {
    if (!zoned) {
      table.report("zone", zone.getId(), "--zone", zone.getId());
    }
    String bars =
        "bars of " + length.toString().substring(2).toLowerCase(Locale.ROOT) + ", stamped ";
    if (barLag.isEmpty()) {
      table.report("rows", "ticks");
    } else if (barLag.get().isZero() || barLag.get().equals(length)) {
      String edge = barLag.get().isZero() ? "end" : "start";
      table.report("rows", bars + "at their " + edge, "--bar-time", edge);
    } else {
      table.report("rows", bars + "in their last minute");
    }
  }

  private boolean holdsReturns() {
    return value.series().quantity() == Quantity.RETURN;
  }

  /**
   * A return's bar opens with a return of zero, which gives the first one something to start from.
   */
  private @Nullable Print print(Row row, RowClock clock) {
    if (value.isBlank(row)) {
      return null;
    }
    Instant at = clock.read(row);
    double level = isOffMarket(row) ? Double.NaN : value.read(row);
    return Double.isNaN(level)
        ? null
        : new Print(at, level, holdsReturns() ? 0 : open == null ? Double.NaN : open.read(row));
  }

  private boolean isOffMarket(Row row) {
    // TAQ's correction codes 0 and 1 mark trades that stand. The others mark errors, cancellations
    // and their records.
    return table.number(row, correction) > 1
        || (condition != Table.ABSENT && isOffMarket(row.cell(condition)));
  }

  private static boolean isOffMarket(String conditions) {
    for (int i = 0; i < conditions.length(); i++) {
      if (OFF_MARKET.indexOf(conditions.charAt(i)) >= 0) {
        return !Table.isMissing(conditions);
      }
    }
    return false;
  }

  private MarketEvent event(Print print) {
    return switch (value.series().quantity()) {
      case CLOSE -> new Tick(print.time(), print.value(), Double.NaN);
      case RETURN -> new Tick(print.time(), Double.NaN, print.value());
      default ->
          new ImpliedReport(
              print.time(), List.of(value.series().implied(print.value())), Double.NaN);
    };
  }
}
