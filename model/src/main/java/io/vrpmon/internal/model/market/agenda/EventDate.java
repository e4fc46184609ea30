package io.vrpmon.internal.model.market.agenda;

import io.vrpmon.internal.model.core.Checks;
import io.vrpmon.internal.model.market.calendar.MarketCalendar;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * When an announcement is due, on the market's own clock.
 *
 * @param time null if only the date is known
 */
public record EventDate(LocalDate date, @Nullable LocalTime time) {
  private static final LocalTime AFTER_CLOSE = LocalTime.of(23, 59, 59);
  private static final Pattern BEFORE =
      Pattern.compile("bmo|bto|(before|pre)(the)?(market)?(open|bell|hours)?");
  private static final Pattern AFTER =
      Pattern.compile("amc|(after|post)(the)?(market)?(close|bell|hours)?");

  public EventDate {
    Checks.between(date.getYear(), 1800, 2199, "the year of an event");
  }

  /** The time that words such as "after close" or "BMO" stand for; empty for any other text. */
  public static Optional<LocalTime> timeInWords(String text) {
    String key =
        text.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]", "").replaceFirst("^time", "");
    if (BEFORE.matcher(key).matches()) {
      return Optional.of(LocalTime.MIDNIGHT);
    }
    return AFTER.matcher(key).matches() ? Optional.of(AFTER_CLOSE) : Optional.empty();
  }

  /** The event in the first session that closes after it; empty if the market stays shut. */
  public Optional<ScheduledEvent> in(MarketCalendar calendar, String kind) {
    Instant moment = time == null ? null : date.atTime(time).atZone(calendar.zone()).toInstant();
    return date.datesUntil(date.plusDays(Agenda.MAX_CLOSED_DAYS))
        .flatMap(day -> calendar.session(day).stream())
        .filter(session -> moment == null || session.close().isAfter(moment))
        .findFirst()
        .map(session -> new ScheduledEvent(kind, session.date(), moment));
  }
}
