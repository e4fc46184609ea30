package io.vrpmon.internal.replay.inputs.series;

import io.vrpmon.internal.model.market.calendar.MarketCalendar;
import io.vrpmon.internal.replay.table.ReadingRules;
import io.vrpmon.internal.replay.table.TimeColumn;
import io.vrpmon.internal.replay.table.Timestamp;
import java.time.ZoneId;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What all input files of one run share.
 *
 * @param symbol picks the rows of a file that holds several symbols
 * @param statedZone the zone of times that carry none; null if the user gave none
 * @param barTime which end of a bar its time marks; null to tell from the file
 * @param asOf when a chain was quoted; null to tell from the file
 */
public record InputSettings(
    String symbol,
    MarketCalendar calendar,
    Holidays holidays,
    @Nullable ZoneId statedZone,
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
        null,
        ReadingRules.strict(notes),
        new DeclaredUnits(Map.of()),
        null,
        null);
  }

  public InputSettings withNotes(Consumer<String> notes) {
    return withRules(rules.withNotes(notes));
  }

  public InputSettings withRules(ReadingRules other) {
    return new InputSettings(symbol, calendar, holidays, statedZone, other, units, barTime, asOf);
  }

  /** The zone of this column's bare times: the stated one, the one in its name, or the market's. */
  public ZoneId zoneOf(@Nullable TimeColumn time) {
    Optional<ZoneId> named = time == null ? Optional.empty() : time.namedZone();
    if (time != null
        && statedZone == null
        && named.isPresent()
        && !named.get().equals(calendar.zone())) {
      time.table()
          .note(
              "reading its times as %s, which its header names; --zone gives another"
                  .formatted(named.get()));
    }
    return statedZone != null ? statedZone : named.orElse(calendar.zone());
  }

  public InputSettings withCalendar(MarketCalendar other) {
    return new InputSettings(symbol, other, holidays, statedZone, rules, units, barTime, asOf);
  }
}
