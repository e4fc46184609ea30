package io.vrpmon.internal.model.market.agenda;

import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import java.time.Instant;
import java.time.LocalDate;
import org.jspecify.annotations.Nullable;

/**
 * One announcement.
 *
 * @param session the first session whose close comes after it
 * @param time null if only the session is known
 */
public record ScheduledEvent(String kind, LocalDate session, @Nullable Instant time) {
  /** The kinds that a calendar gives, and a list of events cannot. */
  public static final String WEEKEND = "weekend";

  public static final String HOLIDAY = "holiday";

  public static boolean isClosure(String kind) {
    return kind.equals(WEEKEND) || kind.equals(HOLIDAY);
  }

  /** Whether it is a company's report, which moves a price far more than other news does. */
  public static boolean isEarnings(String kind) {
    return kind.contains("earning") || kind.contains("result");
  }

  void save(StateWriter out) {
    out.writeText(kind).writeDate(session).writeInstant(time == null ? Instant.MIN : time);
  }

  static ScheduledEvent restore(StateReader in) {
    String kind = in.readText();
    LocalDate session = in.readDate();
    Instant time = in.readInstant();
    return new ScheduledEvent(kind, session, time.equals(Instant.MIN) ? null : time);
  }
}
