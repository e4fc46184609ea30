package io.vrpmon.internal.app.service;

import io.vrpmon.internal.app.terminal.Shutdown;
import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.market.agenda.AdvanceNotice;
import io.vrpmon.internal.model.market.calendar.MarketCalendar;
import io.vrpmon.internal.model.market.events.MarketEvent;
import io.vrpmon.internal.model.market.sequencing.SequencerSettings;
import io.vrpmon.internal.streams.cluster.Publisher;
import io.vrpmon.schemas.Topic;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.EnumMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Sends one symbol's events in order, at a chosen pace. */
final class Feed {
  /** This speed sends events as fast as Kafka takes them. */
  static final double UNPACED = Double.POSITIVE_INFINITY;

  private static final double LONGEST_NIGHT_SECONDS = 1;
  private static final double SHORTEST_PAUSE_SECONDS = 0.005;
  // The producer is flushed after this many events. Otherwise a busy topic could queue in it for so
  // long that the service took the topic for quiet.
  private static final int FLUSH_EVERY = 5_000;

  private final Publisher publisher;
  private final String symbol;
  private final SequencerSettings market;
  private final Shutdown stop;
  private final Map<Topic, Long> counts = new EnumMap<>(Topic.class);
  private @Nullable Instant last;
  private long dueNanos;
  private long sent;

  Feed(Publisher publisher, String symbol, MarketCalendar calendar, Shutdown stop) {
    this.publisher = publisher;
    this.symbol = symbol;
    market = SequencerSettings.of(calendar);
    this.stop = stop;
  }

  static double requireSpeed(double speed) {
    if (!(speed >= 1)) {
      throw new InvalidInputException("--speed must be 1 or more, not " + speed);
    }
    return speed;
  }

  /** Sends what must be in before the events that it concerns. */
  void announce(List<AdvanceNotice> notices) {
    for (AdvanceNotice notice : notices) {
      counts.merge(publisher.send(symbol, notice), 1L, Long::sum);
    }
    publisher.flush();
  }

  /** Returns false if it was stopped before the end. */
  boolean send(Iterator<MarketEvent> events, double speed) throws InterruptedException {
    return send(events, event -> true, speed);
  }

  /** Sends only the wanted events. Returns false if it was stopped before the end. */
  boolean send(Iterator<MarketEvent> events, Predicate<MarketEvent> wanted, double speed)
      throws InterruptedException {
    dueNanos = System.nanoTime();
    while (events.hasNext()) {
      MarketEvent event = events.next();
      if (!wanted.test(event)) {
        continue;
      }
      if (speed != UNPACED && last != null) {
        pause(last, event.time(), speed);
      }
      if (stop.isRequested()) {
        return false;
      }
      counts.merge(publisher.send(symbol, event), 1L, Long::sum);
      last = event.time();
      if (++sent % FLUSH_EVERY == 0) {
        publisher.flush();
      }
    }
    return true;
  }

  /** Lets the service close the last session at once, unless that session is still trading. */
  void complete() {
    if (last != null) {
      LocalDate session = lastOpened(market, last);
      if (market.calendar().closingTime(session).isBefore(Instant.now())) {
        publisher.complete(symbol, session);
      }
    }
  }

  /** An evening's prints count towards the next date, whose own data may be in the next file. */
  static LocalDate lastOpened(SequencerSettings market, Instant time) {
    LocalDate date = market.dateOf(time);
    Instant open =
        market
            .calendar()
            .session(date)
            .map(MarketCalendar.Session::open)
            .orElse(market.calendar().closingTime(date));
    return time.isBefore(open) ? date.minusDays(1) : date;
  }

  /** How many events went to each topic, such as "5,283 to closes, 5,283 to implied". */
  String summary() {
    return counts.entrySet().stream()
        .map(
            count ->
                String.format(Locale.ROOT, "%,d to %s", count.getValue(), count.getKey().label()))
        .collect(Collectors.joining(", "));
  }

  private void pause(Instant from, Instant to, double speed) throws InterruptedException {
    double seconds = Math.max(0, Duration.between(from, to).toMillis() / 1e3 / speed);
    if (seconds > LONGEST_NIGHT_SECONDS && !market.dateOf(from).equals(market.dateOf(to))) {
      seconds = LONGEST_NIGHT_SECONDS;
    }
    dueNanos += (long) (seconds * 1e9);
    double ahead = (dueNanos - System.nanoTime()) / 1e9;
    if (ahead > SHORTEST_PAUSE_SECONDS) {
      stop.await(ahead);
    }
  }
}
