package io.vrpmon.internal.streams.topology;

import io.vrpmon.internal.model.market.calendar.MarketCalendar;
import io.vrpmon.internal.model.market.events.MarketEvent;
import io.vrpmon.internal.model.market.journal.JournalEntry;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.journal.ParameterSet;
import io.vrpmon.internal.model.market.journal.SessionCorrection;
import io.vrpmon.internal.streams.records.Addressed;
import io.vrpmon.internal.streams.records.CorrectionRecords;
import io.vrpmon.internal.streams.records.EventRecords;
import io.vrpmon.internal.streams.records.ParameterRecords;
import io.vrpmon.internal.streams.settings.SymbolSettings;
import io.vrpmon.internal.testing.Corrected;
import io.vrpmon.schemas.Topic;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;

/**
 * One symbol's seeded feed with its faults: a start that comes only as a back-fill, a lost session,
 * bad values with their corrections, parameter sets and duplicates.
 */
final class FaultSchedule {
  private static final double DUPLICATE_CHANCE = 0.05;

  final String symbol;

  /** What a faultless feed would have sent, session by session. */
  final List<List<MarketEvent>> clean = new ArrayList<>();

  /** What is sent before the last session, in streams that each keep their own order. */
  final Map<Object, Deque<Addressed>> streams = new LinkedHashMap<>();

  final List<ParameterSet> sets = new ArrayList<>();
  int duplicates;

  private final Random random;

  FaultSchedule(String symbol, int sessions, SymbolSettings settings, Random random) {
    this.symbol = symbol;
    this.random = random;
    double price = 5000;
    for (int index = 0; index < sessions; index++) {
      price *= 1 + (random.nextInt(15) == 0 ? 0.04 : 0.008) * random.nextGaussian();
      clean.add(session(Scenario.session(index), price));
    }
    List<Observation> truth = sessionsOf(Scenario.journal(settings, events()));
    int firstFed = random.nextBoolean() ? 0 : random.nextInt(Math.min(12, sessions - 4));
    int lost = random.nextInt(3) == 0 ? firstFed + 1 + random.nextInt(sessions - firstFed - 3) : -1;
    if (firstFed > 0) {
      correct(truth.subList(0, firstFed).stream().map(Corrected::whole).toList());
    }
    for (int index = firstFed; index < sessions - 1; index++) {
      boolean spoilt = random.nextInt(sessions) < 2;
      if (index != lost) {
        clean.get(index).forEach(event -> send(spoilt ? spoil(event) : event));
      }
      if (index == lost || spoilt) {
        correct(List.of(Corrected.whole(truth.get(index))));
      }
    }
    for (int count = random.nextInt(3); count > 0; count--) {
      ParameterSet set =
          new ParameterSet(
              Scenario.MODEL,
              "v" + sets.size(),
              Map.of("theta", 0.02 + 0.04 * random.nextDouble()),
              Map.of(),
              List.of(),
              null,
              Scenario.session(random.nextInt(sessions)).date());
      sets.add(set);
      send(
          Topic.PARAMETERS,
          new Addressed(Topic.PARAMETERS, ParameterRecords.toRecord(symbol, set)));
    }
  }

  List<MarketEvent> events() {
    return clean.stream().flatMap(List::stream).toList();
  }

  static List<Observation> sessionsOf(List<JournalEntry> journal) {
    return journal.stream()
        .filter(entry -> entry instanceof Observation seen && seen.isFinal())
        .map(Observation.class::cast)
        .toList();
  }

  /** Some sessions have a reading at midday, and so nowcasts. */
  private List<MarketEvent> session(MarketCalendar.Session session, double price) {
    List<MarketEvent> events = new ArrayList<>();
    if (random.nextInt(4) == 0) {
      events.add(Scenario.implied(session.open().plus(Duration.ofHours(2)), variance()));
    }
    events.add(Scenario.implied(session.close(), variance()));
    events.add(new MarketEvent.SessionClose(session.close(), session.date(), price, Double.NaN));
    events.add(
        new MarketEvent.RealizedReport(
            session.close(), session.date(), variance(), Double.NaN, Double.NaN));
    return events;
  }

  private double variance() {
    return 0.02 + 0.01 * random.nextDouble();
  }

  /** Wrong, but not so wrong that the sequencer would hold it back. */
  private static MarketEvent spoil(MarketEvent event) {
    if (event instanceof MarketEvent.SessionClose close) {
      return new MarketEvent.SessionClose(
          close.time(), close.date(), close.price() * 0.95, Double.NaN);
    } else if (event instanceof MarketEvent.RealizedReport report) {
      return new MarketEvent.RealizedReport(
          report.time(), report.date(), report.variance() * 2, Double.NaN, Double.NaN);
    }
    return Scenario.implied(event.time(), 0.04);
  }

  private void send(MarketEvent event) {
    Addressed record = EventRecords.toRecord(symbol, event);
    send(record.topic(), record);
  }

  /** Each correction is a stream of its own, as those of different people are. */
  private void correct(List<SessionCorrection> sessions) {
    send(
        sessions,
        new Addressed(
            Topic.CORRECTIONS, CorrectionRecords.toRecord(symbol, Corrected.of(sessions))));
  }

  /** A producer that retries sends a record twice in a row. */
  private void send(Object stream, Addressed record) {
    Deque<Addressed> queue = streams.computeIfAbsent(stream, key -> new ArrayDeque<>());
    queue.add(record);
    if (random.nextDouble() < DUPLICATE_CHANCE) {
      queue.add(record);
      duplicates++;
    }
  }
}
