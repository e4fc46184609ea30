package io.vrpmon.internal.streams.records;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.market.agenda.AdvanceNotice;
import io.vrpmon.internal.model.market.agenda.Agenda;
import io.vrpmon.internal.model.market.agenda.EventDate;
import io.vrpmon.internal.model.market.agenda.ScheduledEvent;
import io.vrpmon.schemas.AgendaEvent;
import io.vrpmon.schemas.EventTime;
import io.vrpmon.schemas.PriceAdjustment;
import io.vrpmon.schemas.ScheduledEvents;
import io.vrpmon.schemas.SessionMeasures;
import io.vrpmon.schemas.Topic;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalTime;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** Scheduled events and adjustments to and from their records. */
public final class NoticeRecords {
  private NoticeRecords() {}

  public static Addressed toRecord(String symbol, AdvanceNotice notice) {
    if (notice instanceof AdvanceNotice.EventList list) {
      List<EventTime> dates =
          list.dates().stream()
              .map(
                  one ->
                      new EventTime(one.date(), one.time() == null ? null : one.time().toString()))
              .toList();
      return new Addressed(Topic.EVENTS, new ScheduledEvents(symbol, list.kind(), dates));
    }
    var change = (AdvanceNotice.Adjustment) notice;
    return new Addressed(
        Topic.ADJUSTMENTS,
        new PriceAdjustment(
            symbol, change.date(), change.split(), change.dividend(), change.roll()));
  }

  /** The record must be of one of the two topics. Throws {@link InvalidInputException}. */
  public static AdvanceNotice toNotice(SpecificRecord record) {
    if (record instanceof ScheduledEvents list) {
      return new AdvanceNotice.EventList(
          list.getKind(),
          list.getDates().stream()
              .map(one -> new EventDate(one.getDate(), time(one.getTime())))
              .toList());
    }
    var change = (PriceAdjustment) record;
    return new AdvanceNotice.Adjustment(
        change.getDate(), change.getSplit(), change.getDividend(), change.getRoll());
  }

  private static @Nullable LocalTime time(@Nullable String text) {
    try {
      return text == null || text.isBlank()
          ? null
          : EventDate.timeInWords(text).orElseGet(() -> LocalTime.parse(text.strip()));
    } catch (DateTimeParseException e) {
      throw new InvalidInputException(
          "an event's time must be like 08:30, before-open or after-close", e);
    }
  }

  static AgendaEvent toRecord(ScheduledEvent event) {
    Instant time = event.time();
    return new AgendaEvent(
        event.kind(),
        event.session(),
        time == null ? null : ChronoUnit.MICROS.between(Instant.EPOCH, time));
  }

  static Agenda agendaOf(SessionMeasures seen) {
    return new Agenda(
        seen.getSessionsPerYear(),
        seen.getTradingDays().stream().map(DayOfWeek::of).collect(Collectors.toSet()),
        seen.getHolidays(),
        seen.getEvents().stream().map(NoticeRecords::toEvent).toList());
  }

  private static ScheduledEvent toEvent(AgendaEvent record) {
    Long micros = record.getTime();
    return new ScheduledEvent(
        record.getKind(),
        record.getSession(),
        micros == null ? null : Instant.EPOCH.plus(micros, ChronoUnit.MICROS));
  }
}
