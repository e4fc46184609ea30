package io.vrpmon.internal.model.market.agenda;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.market.calendar.MarketCalendar;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One symbol's notices that still lie ahead, set against its calendar. */
public final class NoticeBoard {
  public static final int MAX_KINDS = 32;
  public static final int MAX_ADJUSTMENTS = 20_000;

  private static final Comparator<ScheduledEvent> IN_ORDER =
      Comparator.comparing(ScheduledEvent::session).thenComparing(ScheduledEvent::kind);

  private final MarketCalendar calendar;

  /** A kind counts once in a session, however many rows name it. */
  private final NavigableSet<ScheduledEvent> events = new TreeSet<>(IN_ORDER);

  private final NavigableMap<LocalDate, AdvanceNotice.Adjustment> adjustments = new TreeMap<>();
  private final NavigableMap<Integer, List<LocalDate>> holidaysByYear = new TreeMap<>();
  private boolean listed;

  /** A session's nowcasts all ask for the same agenda. */
  private Map.@Nullable Entry<LocalDate, Agenda> latest;

  public NoticeBoard(MarketCalendar calendar) {
    this.calendar = calendar;
  }

  /** Throws {@link InvalidInputException}, and changes nothing, if the board would overflow. */
  public void post(AdvanceNotice notice) {
    if (notice instanceof AdvanceNotice.EventList list) {
      replace(list);
    } else if (notice instanceof AdvanceNotice.Adjustment change) {
      if (adjustments.size() >= MAX_ADJUSTMENTS && !adjustments.containsKey(change.date())) {
        throw new InvalidInputException("at most " + MAX_ADJUSTMENTS + " adjustments may wait");
      }
      adjustments.put(change.date(), change);
    }
  }

  private void replace(AdvanceNotice.EventList list) {
    // The calendar gives the closures, so a list of them only asks that they count.
    if (!ScheduledEvent.isClosure(list.kind())) {
      List<ScheduledEvent> all = new ArrayList<>(events);
      all.removeIf(event -> event.kind().equals(list.kind()));
      list.dates().forEach(date -> date.in(calendar, list.kind()).ifPresent(all::add));
      if (all.size() > AdvanceNotice.EventList.MAX_DATES
          || all.stream().map(ScheduledEvent::kind).distinct().count() > MAX_KINDS) {
        throw new InvalidInputException(
            "a symbol may have at most %s kinds of event, with %s dates in all"
                .formatted(MAX_KINDS, AdvanceNotice.EventList.MAX_DATES));
      }
      events.clear();
      events.addAll(all);
    }
    listed = true;
    latest = null;
  }

  public Agenda agendaOn(LocalDate session) {
    if (latest == null || !latest.getKey().equals(session)) {
      latest = Map.entry(session, agenda(session));
    }
    return latest.getValue();
  }

  private Agenda agenda(LocalDate session) {
    int year = calendar.sessionsPerYear(session);
    if (!listed) {
      return Agenda.of(year);
    }
    LocalDate first = session.minusDays(Agenda.MAX_CLOSED_DAYS);
    LocalDate end = session.plusDays(Agenda.REACH_DAYS + 1L);
    holidaysByYear.headMap(first.getYear()).clear();
    return new Agenda(
        year,
        calendar.tradingDays(),
        IntStream.rangeClosed(first.getYear(), end.getYear())
            .mapToObj(one -> holidaysByYear.computeIfAbsent(one, this::holidaysOf))
            .flatMap(List::stream)
            .filter(date -> !date.isBefore(first) && date.isBefore(end))
            .toList(),
        List.copyOf(events.subSet(startOf(session), startOf(end))));
  }

  private List<LocalDate> holidaysOf(int year) {
    return LocalDate.ofYearDay(year, 1)
        .datesUntil(LocalDate.ofYearDay(year + 1, 1))
        .filter(date -> calendar.tradingDays().contains(date.getDayOfWeek()))
        .filter(date -> calendar.session(date).isEmpty())
        .toList();
  }

  /**
   * What the adjustments after one date and up to another add to a log price of the first. One that
   * would leave no positive price gives NaN, and so no return.
   */
  public double logAdjustment(double logPrice, LocalDate after, LocalDate through) {
    LocalDate next = adjustments.higherKey(after);
    if (next == null || next.isAfter(through) || Double.isNaN(logPrice)) {
      return 0;
    }
    double before = PortableMath.exp(logPrice);
    double price = before;
    for (AdvanceNotice.Adjustment change :
        adjustments.subMap(after, false, through, true).values()) {
      price = change.carried(price);
    }
    return price > 0 ? PortableMath.log(price / before) : Double.NaN;
  }

  /** Drops what no later session needs. A voided session's adjustment passes to the next. */
  public void closed(LocalDate session) {
    events.headSet(startOf(session)).clear();
    adjustments.headMap(session.minusDays(Agenda.MAX_CLOSED_DAYS)).clear();
  }

  private static ScheduledEvent startOf(LocalDate session) {
    return new ScheduledEvent("", session, null);
  }

  public void save(StateWriter out) {
    out.writeBoolean(listed).writeList(events, ScheduledEvent::save);
    out.writeList(
        adjustments.values(),
        (one, to) ->
            to.writeDate(one.date())
                .writeDouble(one.split())
                .writeDouble(one.dividend())
                .writeDouble(one.roll()));
  }

  public void restore(StateReader in) {
    listed = in.readBoolean();
    events.addAll(in.readList(ScheduledEvent::restore));
    in.readList(
            from ->
                new AdvanceNotice.Adjustment(
                    from.readDate(), from.readDouble(), from.readDouble(), from.readDouble()))
        .forEach(this::post);
  }
}
