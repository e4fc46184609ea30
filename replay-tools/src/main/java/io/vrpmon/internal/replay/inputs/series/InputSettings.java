package io.vrpmon.internal.replay.inputs.series;

import io.vrpmon.internal.model.market.calendar.MarketCalendar;
import io.vrpmon.internal.replay.table.ReadingRules;
import io.vrpmon.internal.replay.table.Timestamp;
import java.time.ZoneId;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What all input files of one run share.
 *
 * @param symbol picks the rows of a file that holds several symbols
 * @param zone the zone of times that carry none
 * @param barTime which end of a bar its time marks; null to tell from the file
 * @param asOf when a chain was quoted; null to tell from the file
 */
public record InputSettings(
    String symbol,
    MarketCalendar calendar,
    Holidays holidays,
    ZoneId zone,
    ReadingRules rules,
    DeclaredUnits units,
    @Nullable BarTime barTime,
    @Nullable Timestamp asOf) {

  /** Which end of a bar its time marks. */
  public enum BarTime {
    START,
    END
  }

  /** Settings that leave everything to the files. */
  public static InputSettings of(String symbol, MarketCalendar calendar, Consumer<String> notes) {
    return new InputSettings(
        symbol,
        calendar,
        Holidays.KNOWN,
        calendar.zone(),
        ReadingRules.strict(notes),
        new DeclaredUnits(Map.of()),
        null,
        null);
  }

  public InputSettings withNotes(Consumer<String> notes) {
    ReadingRules noted = new ReadingRules(rules.dateOrder(), rules.decimalMark(), notes);
    return new InputSettings(symbol, calendar, holidays, zone, noted, units, barTime, asOf);
  }

  public InputSettings withCalendar(MarketCalendar other) {
    return new InputSettings(symbol, other, holidays, zone, rules, units, barTime, asOf);
  }
}
