package io.vrpmon.internal.model.market.agenda;

import io.vrpmon.internal.model.core.Checks;
import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.core.Units;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;

/**
 * What was known at one session of the days ahead. It travels with the observation, so a journal
 * gives the same figures under any later calendar or list of events.
 *
 * @param tradingDays empty for a symbol with no list of events, whose other lists are empty too
 * @param holidays the closed trading days, from the previous session on
 * @param events in the order of their sessions, from this one on
 */
public record Agenda(
    int sessionsPerYear,
    Set<DayOfWeek> tradingDays,
    List<LocalDate> holidays,
    List<ScheduledEvent> events) {
  /** The models' own year, with nothing scheduled. */
  public static final Agenda NONE = of((int) Units.SESSIONS_PER_YEAR);

  /** How many days ahead an agenda looks. */
  public static final int REACH_DAYS = 731;

  /** No market that has sessions stays shut for longer. */
  static final int MAX_CLOSED_DAYS = 31;

  public Agenda {
    Checks.between(
        sessionsPerYear,
        Units.MIN_SESSIONS_PER_YEAR,
        Units.MAX_SESSIONS_PER_YEAR,
        "sessions a year");
    tradingDays = Set.copyOf(tradingDays);
    holidays = List.copyOf(holidays);
    events = List.copyOf(events);
  }

  /** A market's year, with nothing scheduled. */
  public static Agenda of(int sessionsPerYear) {
    return new Agenda(sessionsPerYear, Set.of(), List.of(), List.of());
  }

  /** Whether the symbol has a list of events, so that they and its closures count. */
  public boolean isListed() {
    return !tradingDays.isEmpty();
  }

  /** What a variance that is annualised with 252 sessions is multiplied by in this market. */
  public double yearScale() {
    return sessionsPerYear / Units.SESSIONS_PER_YEAR;
  }

  /** The days in which the models' year has as many sessions as this market has in so many. */
  public int modelDays(int days) {
    return (int) Math.max(1, Math.round(days * yearScale()));
  }

  /** With no list of events, holidays are not known, and only the year's length tells weekends. */
  public boolean trades(LocalDate date) {
    if (isListed()) {
      return tradingDays.contains(date.getDayOfWeek()) && !holidays.contains(date);
    }
    return date.getDayOfWeek().getValue() <= Math.round(7 * sessionsPerYear / Units.DAYS_PER_YEAR);
  }

  /** Is told of one event or closure, and how many days and sessions ahead its session is. */
  public interface Visitor {
    void visit(String kind, int days, int sessions);
  }

  /**
   * Goes through all that a session and those within reach hold: a weekend before it, each holiday
   * before it, and its events.
   */
  public void walk(LocalDate session, Visitor visitor) {
    Set<LocalDate> closed = Set.copyOf(holidays);
    Predicate<LocalDate> open =
        day -> tradingDays.contains(day.getDayOfWeek()) && !closed.contains(day);
    int first = 0;
    while (first > -MAX_CLOSED_DAYS && !open.test(session.plusDays(first - 1L))) {
      first--;
    }
    List<String> waiting = new ArrayList<>();
    int listed = 0;
    int sessions = 0;
    for (int days = first; days <= REACH_DAYS; days++) {
      LocalDate day = session.plusDays(days);
      if (days == 0 || open.test(day)) {
        for (; listed < events.size() && !events.get(listed).session().isAfter(day); listed++) {
          waiting.add(events.get(listed).kind());
        }
        for (String kind : waiting) {
          visitor.visit(kind, days, sessions);
        }
        waiting.clear();
        sessions++;
      } else if (tradingDays.contains(day.getDayOfWeek())) {
        waiting.add(ScheduledEvent.HOLIDAY);
      } else if (!waiting.contains(ScheduledEvent.WEEKEND)) {
        waiting.add(ScheduledEvent.WEEKEND);
      }
    }
  }

  /** The same knowledge at a later session. */
  public Agenda from(LocalDate session) {
    return new Agenda(
        sessionsPerYear,
        tradingDays,
        holidays,
        events.stream().filter(event -> !event.session().isBefore(session)).toList());
  }

  /** The notices that give a market of this zone the same events. */
  public List<AdvanceNotice> lists(ZoneId zone) {
    Map<String, List<EventDate>> byKind = new TreeMap<>();
    if (isListed()) {
      byKind.put(ScheduledEvent.WEEKEND, List.of());
    }
    for (ScheduledEvent event : events) {
      ZonedDateTime time = event.time() == null ? null : event.time().atZone(zone);
      byKind
          .computeIfAbsent(event.kind(), first -> new ArrayList<>())
          .add(
              time == null
                  ? new EventDate(event.session(), null)
                  : new EventDate(time.toLocalDate(), time.toLocalTime()));
    }
    return byKind.entrySet().stream()
        .<AdvanceNotice>map(kind -> new AdvanceNotice.EventList(kind.getKey(), kind.getValue()))
        .toList();
  }

  public void save(StateWriter out) {
    out.writeInt(sessionsPerYear)
        .writeList(tradingDays.stream().sorted().toList(), (day, to) -> to.writeInt(day.getValue()))
        .writeList(holidays, (date, to) -> to.writeDate(date))
        .writeList(events, ScheduledEvent::save);
  }

  public static Agenda restore(StateReader in) {
    return new Agenda(
        in.readInt(),
        Set.copyOf(in.readList(from -> DayOfWeek.of(from.readInt()))),
        in.readList(StateReader::readDate),
        in.readList(ScheduledEvent::restore));
  }
}
