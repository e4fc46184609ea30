package io.vrpmon.internal.model.market.sequencing;

import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.model.market.calendar.ExchangeCalendar;
import io.vrpmon.internal.model.market.events.MarketEvent;
import io.vrpmon.internal.model.market.journal.ImpliedVariance;
import io.vrpmon.internal.model.market.journal.JournalEntry;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.realized.TickMeasures;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Everything a sequencer said, and the events that tests feed it. */
final class Recording implements Sequencer.Listener {
  static final ExchangeCalendar NEW_YORK = ExchangeCalendar.named("XNYS");
  static final SequencerSettings DEFAULTS = SequencerSettings.of(NEW_YORK);

  final List<JournalEntry> journal = new ArrayList<>();
  final List<Rejection> rejections = new ArrayList<>();
  final List<TickMeasures> measures = new ArrayList<>();

  static Recording of(SequencerSettings settings, List<? extends MarketEvent> events) {
    List<MarketEvent> sorted = new ArrayList<>(events);
    sorted.sort(settings.order());
    Recording recording = new Recording();
    Sequencer.run(settings, sorted.iterator(), List.of(), recording);
    return recording;
  }

  static Recording of(MarketEvent... events) {
    return of(DEFAULTS, List.of(events));
  }

  /** A New York time such as 2020-03-02T10:00. */
  static Instant at(String local) {
    return LocalDateTime.parse(local).atZone(NEW_YORK.zone()).toInstant();
  }

  static MarketEvent.Tick tick(Instant time, double price) {
    return new MarketEvent.Tick(time, price, Double.NaN);
  }

  static MarketEvent close(String date, double price) {
    return new MarketEvent.SessionClose(
        at(date + "T16:00"), LocalDate.parse(date), price, Double.NaN);
  }

  static MarketEvent realized(String date, double variance, double bipower) {
    return new MarketEvent.RealizedReport(
        at(date + "T17:00"), LocalDate.parse(date), variance, bipower, Double.NaN);
  }

  static MarketEvent index(String local, double variance) {
    return new MarketEvent.ImpliedReport(
        at(local),
        List.of(new ImpliedVariance(ImpliedVariance.Kind.LOG_CONTRACT, 30, variance)),
        Double.NaN);
  }

  /** A random walk from 100 with an annual variance of 0.04 over New York's usual hours. */
  static List<MarketEvent.Tick> walk(String date, int stepSeconds, long seed) {
    RandomStream random = new RandomStream(seed);
    List<MarketEvent.Tick> ticks = new ArrayList<>();
    double price = 100;
    for (int second = 0; second <= 23_400; second += stepSeconds) {
      ticks.add(tick(at(date + "T09:30").plusSeconds(second), price));
      price *= Math.exp(Math.sqrt(0.04 / 252 * stepSeconds / 23_400) * random.normal());
    }
    return ticks;
  }

  List<Observation> finals() {
    return observations().filter(Observation::isFinal).toList();
  }

  List<Observation> nowcasts() {
    return observations().filter(observation -> !observation.isFinal()).toList();
  }

  Observation last() {
    return (Observation) journal.get(journal.size() - 1);
  }

  @Override
  public void entry(JournalEntry entry) {
    journal.add(entry);
  }

  @Override
  public void rejected(Rejection rejection) {
    rejections.add(rejection);
  }

  @Override
  public void measured(LocalDate date, double logReturn, TickMeasures session) {
    measures.add(session);
  }

  private Stream<Observation> observations() {
    return journal.stream().filter(Observation.class::isInstance).map(Observation.class::cast);
  }
}
