package io.vrpmon.internal.app.inputs;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.market.calendar.MarketCalendar;
import io.vrpmon.internal.replay.inputs.series.Choices;
import io.vrpmon.internal.replay.inputs.series.DeclaredUnits;
import io.vrpmon.internal.replay.inputs.series.Holidays;
import io.vrpmon.internal.replay.inputs.series.InputSettings;
import io.vrpmon.internal.replay.inputs.series.InputSettings.BarTime;
import io.vrpmon.internal.replay.table.ReadingRules;
import io.vrpmon.internal.replay.table.ReadingRules.DateOrder;
import io.vrpmon.internal.replay.table.ReadingRules.DecimalMark;
import io.vrpmon.internal.replay.table.Timestamp;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that settle what a file leaves open. */
final class ReadingOptions {
  @Option(
      names = "--as-of",
      paramLabel = "INSTANT",
      description = "When the chain was quoted, as 2024-01-31T16:15 (default: what the file says).")
  private @Nullable String asOf;

  @Option(
      names = "--zone",
      paramLabel = "ZONE",
      description = "The zone of times that carry none (default: the header's, or the market's).")
  private @Nullable String zone;

  @Option(
      names = "--unit",
      paramLabel = "SERIES=UNIT",
      description =
          "The unit of a series, as rv=annual-variance or return=simple-percent. Repeatable.")
  private Map<String, String> units = new LinkedHashMap<>();

  @Option(
      names = "--date-order",
      paramLabel = "ORDER",
      description = "day-first or month-first, where a file's dates do not show it.")
  private @Nullable String dateOrder;

  @Option(
      names = "--decimal",
      paramLabel = "MARK",
      description = "point or comma, where a file's numbers do not show it.")
  private @Nullable String decimal;

  @Option(
      names = "--bar-time",
      paramLabel = "EDGE",
      description = "start or end: what a bar's time marks, where the file does not show it.")
  private @Nullable String barTime;

  @Option(
      names = "--column",
      paramLabel = "ROLE=NAME",
      description =
          "Names a column of the inputs, as time=window_start or bid=bid_eod. 'vrpmon inspect FILE' shows the roles. Repeatable.")
  private List<String> columns = new ArrayList<>();

  boolean datesAChain() {
    return asOf != null;
  }

  ReadingRules rules(Consumer<String> notes) {
    return new ReadingRules(
        choice(DateOrder.values(), dateOrder, "--date-order"),
        choice(DecimalMark.values(), decimal, "--decimal"),
        notes);
  }

  InputSettings settings(
      String symbol, MarketCalendar calendar, Holidays holidays, Consumer<String> notes) {
    return new InputSettings(
        symbol,
        calendar,
        holidays,
        zone == null ? null : zoneNamed(zone),
        rules(notes).withColumns(columns),
        new DeclaredUnits(units),
        choice(BarTime.values(), barTime, "--bar-time"),
        asOf == null ? null : Timestamp.ofOption(asOf, "--as-of"));
  }

  private static ZoneId zoneNamed(String name) {
    try {
      return ZoneId.of(name);
    } catch (DateTimeException e) {
      throw new InvalidInputException(
          "--zone: '" + name + "' is not a zone like America/New_York or UTC", e);
    }
  }

  /** Null if the option was not given. */
  static <E extends Enum<E>> @Nullable E choice(
      E[] constants, @Nullable String text, String option) {
    return text == null ? null : Choices.of(constants, text, option);
  }
}
