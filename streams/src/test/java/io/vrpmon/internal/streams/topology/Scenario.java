package io.vrpmon.internal.streams.topology;

import io.vrpmon.internal.model.inference.families.ModelCatalog;
import io.vrpmon.internal.model.market.calendar.ExchangeCalendar;
import io.vrpmon.internal.model.market.calendar.MarketCalendar;
import io.vrpmon.internal.model.market.events.MarketEvent;
import io.vrpmon.internal.model.market.journal.ImpliedVariance;
import io.vrpmon.internal.model.market.journal.JournalEntry;
import io.vrpmon.internal.model.market.journal.ParameterSet;
import io.vrpmon.internal.model.market.sequencing.SequencedHistory;
import io.vrpmon.internal.model.market.sequencing.SequencerSettings;
import io.vrpmon.internal.model.monitor.fold.ModelRun;
import io.vrpmon.internal.model.monitor.fold.MonitorSettings;
import io.vrpmon.internal.streams.records.EventRecords;
import io.vrpmon.internal.streams.records.OutputRecords;
import io.vrpmon.internal.streams.settings.SymbolSettings;
import io.vrpmon.schemas.Topic;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;

/** Small seeded feeds, and what they give with no Kafka in between. */
final class Scenario {
  static final MarketCalendar NEW_YORK = ExchangeCalendar.named("XNYS");
  static final LocalDate MONDAY = LocalDate.of(2024, 3, 4);
  static final String MODEL = "dufays-sv";
  static final Set<Topic> TOPICS = Set.of(Topic.TICKS, Topic.IMPLIED, Topic.CLOSES, Topic.REALIZED);
  static final SymbolSettings SETTINGS = settings(TOPICS, run(MODEL, 64));

  private Scenario() {}

  static ModelRun run(String model, int particles) {
    ModelRun usual = ModelRun.of(ModelCatalog.named(model));
    return usual.withFilter(usual.filter().withParticles(particles));
  }

  static SymbolSettings settings(Set<Topic> inputs, ModelRun... runs) {
    return new SymbolSettings(
        inputs,
        Duration.ofMinutes(12),
        Duration.ofSeconds(10),
        SequencerSettings.of(NEW_YORK).withInterval(Duration.ofHours(1)),
        MonitorSettings.of(List.of(runs)).withForecastPaths(0));
  }

  static MarketCalendar.Session session(int index) {
    return Stream.iterate(MONDAY, date -> date.plusDays(1))
        .flatMap(date -> NEW_YORK.session(date).stream())
        .skip(index)
        .findFirst()
        .orElseThrow();
  }

  /** A tick every five minutes, an index every thirty, a close and a vendor's realized variance. */
  static List<MarketEvent> sessions(int count) {
    var random = new Random(count);
    List<MarketEvent> events = new ArrayList<>();
    double price = 5000;
    for (int index = 0; index < count; index++) {
      MarketCalendar.Session session = session(index);
      for (int minute = 0; minute <= 390; minute += 5) {
        Instant time = session.open().plus(Duration.ofMinutes(minute));
        price *= 1 + 0.001 * random.nextGaussian();
        events.add(tick(time, price));
        if (minute % 30 == 0) {
          events.add(implied(time, 0.02 + 0.01 * random.nextDouble()));
        }
      }
      events.add(new MarketEvent.SessionClose(session.close(), session.date(), price, Double.NaN));
      events.add(
          new MarketEvent.RealizedReport(
              session.close(),
              session.date(),
              0.01 + 0.01 * random.nextDouble(),
              Double.NaN,
              Double.NaN));
    }
    return events;
  }

  static MarketEvent tick(Instant time, double price) {
    return new MarketEvent.Tick(time, price, Double.NaN);
  }

  static MarketEvent implied(Instant time, double variance) {
    return new MarketEvent.ImpliedReport(
        time,
        List.of(new ImpliedVariance(ImpliedVariance.Kind.LOG_CONTRACT, 30, variance)),
        Double.NaN);
  }

  static Topic topicOf(MarketEvent event) {
    return EventRecords.toRecord(Rig.SYMBOL, event).topic();
  }

  static List<JournalEntry> journal(
      SymbolSettings settings, List<MarketEvent> events, ParameterSet... sets) {
    return SequencedHistory.of(settings.sequencing(), events, sets).journal();
  }

  static Map<Topic, List<SpecificRecord>> outputs(
      SymbolSettings settings, List<JournalEntry> journal) {
    return OutputRecords.of(Rig.SYMBOL, settings.monitor(), journal);
  }
}
