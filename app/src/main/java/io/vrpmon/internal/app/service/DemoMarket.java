package io.vrpmon.internal.app.service;

import io.vrpmon.internal.app.inputs.InputOptions;
import io.vrpmon.internal.model.core.Checks;
import io.vrpmon.internal.model.market.calendar.MarketCalendar;
import io.vrpmon.internal.model.market.events.MarketEvent;
import io.vrpmon.internal.model.market.sequencing.SequencerSettings;
import io.vrpmon.internal.model.monitor.fold.MonitorSettings;
import io.vrpmon.internal.replay.simulation.SimulatedMarket;
import io.vrpmon.internal.replay.table.Cursor;
import io.vrpmon.internal.streams.records.EventRecords;
import io.vrpmon.internal.streams.settings.SymbolSettings;
import io.vrpmon.schemas.Topic;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * What the demo is fed.
 *
 * @param notice what the user is told about the data
 * @param topics those that the player sends to
 */
record DemoMarket(
    String symbol,
    String notice,
    SequencerSettings sequencing,
    Set<Topic> topics,
    Duration quietAfter,
    Player player) {
  private static final int HISTORY_SESSIONS = 120;
  private static final int YEARS_AGO = 12;
  private static final int SIMULATED_MARKETS = 5;
  private static final Duration SLOW_INTERVAL = Duration.ofMinutes(30);
  private static final Set<Topic> SIMULATED_TOPICS =
      Set.of(
          Topic.TICKS,
          Topic.IMPLIED,
          Topic.OPTION_QUOTES,
          Topic.CLOSES,
          Topic.REALIZED,
          Topic.RATES);

  // The simulated feed is light, so a topic with nothing to read is not behind.
  private static final Duration QUIET_AFTER = Duration.ofMillis(500);
  private static final Duration GRACE = Duration.ofSeconds(30);

  interface Player {
    /** Returns false if it was stopped before the end. */
    boolean play(Feed feed, double speed) throws InterruptedException;
  }

  /**
   * Simulated markets: half a year of daily figures to start from, then ticks and quotes until the
   * dates reach today. The first has option chains and an early crash. The others have neither, and
   * fewer nowcasts, so that together they cost less than it does.
   */
  static List<DemoMarket> simulated(MarketCalendar calendar, long seed) {
    LocalDate first = LocalDate.of(calendar.dateAt(Instant.now()).getYear() - YEARS_AGO, 1, 1);
    SequencerSettings usual = SequencerSettings.of(calendar);
    List<DemoMarket> markets = new ArrayList<>();
    markets.add(
        simulated("SIM", new SimulatedMarket(calendar, first, seed), usual, SIMULATED_TOPICS));
    Set<Topic> chainless = EnumSet.copyOf(SIMULATED_TOPICS);
    chainless.remove(Topic.OPTION_QUOTES);
    for (int number = 2; number <= SIMULATED_MARKETS; number++) {
      markets.add(
          simulated(
              "SIM" + number,
              new SimulatedMarket(calendar, first, seed + number).withoutEarlyCrash(),
              usual.withInterval(SLOW_INTERVAL),
              chainless));
    }
    return markets;
  }

  private static DemoMarket simulated(
      String symbol, SimulatedMarket market, SequencerSettings sequencing, Set<Topic> topics) {
    MarketCalendar calendar = sequencing.calendar();
    Instant end = calendar.closingTime(calendar.dateAt(Instant.now()).minusDays(1));
    Predicate<MarketEvent> wanted =
        event ->
            topics.contains(Topic.OPTION_QUOTES) || !(event instanceof MarketEvent.OptionQuotes);
    return new DemoMarket(
        symbol,
        "This market is simulated: its prices and dates are invented.",
        sequencing,
        topics,
        QUIET_AFTER,
        (feed, speed) -> {
          boolean going = true;
          for (int session = 0; going; session++) {
            boolean history = session < HISTORY_SESSIONS;
            List<MarketEvent> events = history ? market.nextDailyReport() : market.nextSession();
            going =
                events.get(0).time().isBefore(end)
                    && feed.send(events.iterator(), wanted, history ? Feed.UNPACED : speed);
          }
          return false;
        });
  }

  /** Reads the files through once, so that a bad row is found before anything starts. */
  static DemoMarket ofFiles(InputOptions inputs) {
    String symbol = Checks.symbol(inputs.symbol());
    Set<Topic> topics = EnumSet.noneOf(Topic.class);
    inputs.history().drain(event -> topics.add(EventRecords.toRecord(symbol, event).topic()));
    Instant start = inputs.from().map(inputs.calendar()::startOf).orElse(Instant.MIN);
    return new DemoMarket(
        symbol,
        "This is history from files, not a live market.",
        SequencerSettings.of(inputs.calendar()),
        topics,
        SymbolSettings.DEFAULT_QUIET_AFTER,
        (feed, speed) -> {
          feed.announce(inputs.notices());
          try (Cursor<MarketEvent> all = inputs.history();
              Cursor<MarketEvent> shown =
                  inputs.history().map(event -> event.time().isBefore(start) ? null : event)) {
            Iterator<MarketEvent> warmUp =
                Stream.iterate(
                        all.next(),
                        event -> event != null && event.time().isBefore(start),
                        event -> all.next())
                    .iterator();
            boolean whole = feed.send(warmUp, Feed.UNPACED) && feed.send(shown.iterator(), speed);
            feed.complete();
            return whole;
          }
        });
  }

  SymbolSettings settings(MonitorSettings monitor) {
    return new SymbolSettings(topics, GRACE, quietAfter, sequencing, monitor);
  }
}
