package io.vrpmon.internal.replay.inputs.ticks;

import io.vrpmon.internal.model.market.events.MarketEvent;
import io.vrpmon.internal.model.market.events.MarketEvent.ImpliedReport;
import io.vrpmon.internal.model.market.events.MarketEvent.Tick;
import io.vrpmon.internal.model.market.journal.Channel;
import io.vrpmon.internal.replay.inputs.series.FileColumn;
import io.vrpmon.internal.replay.inputs.series.InputSeries;
import io.vrpmon.internal.replay.inputs.series.InputSettings;
import io.vrpmon.internal.replay.inputs.series.Source;
import io.vrpmon.internal.replay.inputs.series.SymbolRows;
import io.vrpmon.internal.replay.inputs.series.ValueColumn;
import io.vrpmon.internal.replay.table.Cursor;
import io.vrpmon.internal.replay.table.Row;
import io.vrpmon.internal.replay.table.Table;
import io.vrpmon.internal.replay.table.TimeColumn;
import java.time.Duration;
import java.time.Instant;
import java.util.EnumSet;
import java.util.List;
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

  private final InputSettings settings;
  private final Table table;
  private final TimeColumn time;
  private final SymbolRows rows;
  private final ValueColumn value;
  private final @Nullable ValueColumn open;
  private final int condition;
  private final int correction;

  private IntradayFile(InputSeries series, FileColumn file, InputSettings settings) {
    this.settings = settings;
    table = Table.open(file.path(), settings.rules());
    time = TimeColumn.of(table);
    rows = SymbolRows.of(table, settings.symbol());
    value = ValueColumn.find(rows, time, file, series, settings);
    int opens =
        table.keys().get(value.column()).contains("close")
            ? table.find(List.of("open"))
            : Table.ABSENT;
    open =
        opens == Table.ABSENT ? null : new ValueColumn(table, opens, value.series(), value.unit());
    condition = table.find(List.of("cond", "trscond"));
    correction = table.find(List.of("corr", "trcorr"));
  }

  public static Source read(InputSeries series, FileColumn file, InputSettings settings) {
    return new IntradayFile(series, file, settings).source();
  }

  private Source source() {
    PrintSurvey survey = survey();
    Duration length = survey.barLength();
    Duration lag = open == null ? Duration.ZERO : barLag(survey);
    Set<Channel> channels =
        value.series().days() > 0
            ? Set.of(Channel.IMPLIED)
            : EnumSet.of(Channel.RETURN, Channel.REALIZED, Channel.BIPOWER);
    return new Source(
        survey.first().plus(lag).minus(length),
        survey.last().plus(lag),
        channels,
        () -> {
          Cursor<Print> prints = rows.open().map(this::print);
          if (!survey.isAscending()) {
            prints = PrintSorter.sort(prints, survey.isMostlyDescending(), SORT_RUN);
          }
          return (open == null ? prints : new BarPrints(prints, length, lag, settings.calendar()))
              .map(this::event);
        });
  }

  private PrintSurvey survey() {
    PrintSurvey survey = new PrintSurvey(settings.calendar());
    long offMarket = 0;
    boolean timed = false;
    try (Cursor<Row> cursor = rows.open()) {
      for (Row row = cursor.next(); row != null; row = cursor.next()) {
        Print print = print(row);
        timed = timed || time.read(row).hasTimeOfDay();
        if (print != null) {
          survey.add(print.time(), open != null);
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
          "has dates but no times of day; a daily series goes to --prices or --implied");
    }
    if (offMarket > 0) {
      table.note(
          "leaving out " + offMarket + " trades marked as corrected, late or off the market");
    }
    if (survey.shareInSession() < 0.8) {
      table.note(
          "only %s%% of its times fall within trading hours; times with no zone are read as %s, which --zone and --market change"
              .formatted(Math.round(100 * survey.shareInSession()), settings.zone()));
    }
    return survey;
  }

  private Duration barLag(PrintSurvey survey) {
    if (settings.barTime() != null) {
      return settings.barTime() == InputSettings.BarTime.START ? survey.barLength() : Duration.ZERO;
    }
    return survey
        .barLag()
        .orElseThrow(
            () ->
                table.error(
                    "it is unclear whether a bar's time is its start or its end; say so with --bar-time start or --bar-time end"));
  }

  private @Nullable Print print(Row row) {
    Instant at = time.read(row).instant(settings.zone());
    double level = isOffMarket(row) ? Double.NaN : value.read(row);
    return Double.isNaN(level)
        ? null
        : new Print(at, level, open == null ? Double.NaN : open.read(row));
  }

  private boolean isOffMarket(Row row) {
    // TAQ's correction codes 0 and 1 mark trades that stand. The others mark errors, cancellations
    // and their records.
    return table.number(row, correction) > 1
        || (condition != Table.ABSENT
            && !Table.isMissing(row.cell(condition))
            && row.cell(condition).chars().anyMatch(code -> OFF_MARKET.indexOf(code) >= 0));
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
