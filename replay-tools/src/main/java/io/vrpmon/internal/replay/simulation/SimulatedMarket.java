package io.vrpmon.internal.replay.simulation;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.model.core.Units;
import io.vrpmon.internal.model.market.calendar.MarketCalendar;
import io.vrpmon.internal.model.market.events.MarketEvent;
import io.vrpmon.internal.model.market.journal.RealizedMeasures;
import io.vrpmon.internal.model.market.realized.TickTape;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * An invented index with stochastic variance, leverage, a U-shaped day and clustered crashes. It is
 * none of the product's models, so they meet it as they would a real market.
 */
public final class SimulatedMarket {
  static final double MEAN_VARIANCE = 0.02;
  static final double VARIANCE_SPEED = 12;
  static final double BASE_INTENSITY = 3;
  static final double INTENSITY_SPEED = 40;

  private static final double LOG_VARIANCE_VOLATILITY = 2.2;
  private static final double LEVERAGE = -0.7;
  private static final double DRIFT = 0.16;
  private static final double EXCITATION = 15;
  private static final double OVERNIGHT_SHARE = 0.25;
  private static final int INDEX_MINUTES = 5;
  private static final int CHAIN_MINUTES = 30;

  /** The first crash comes this early so that a short demonstration has something to show. */
  private static final int FIRST_CRASH_SESSION = 3;

  private static final double FIRST_CRASH = 0.045;

  private final MarketCalendar calendar;
  private final RandomStream random;
  private LocalDate date;
  private int intradaySessions;
  private double price = 4000;
  private double variance = 0.015;
  private double intensity = BASE_INTENSITY;

  /** Starts with the first session on or after the given date. */
  public SimulatedMarket(MarketCalendar calendar, LocalDate firstDate, long seed) {
    this.calendar = calendar;
    date = firstDate.minusDays(1);
    random = new RandomStream(RandomStream.derive(seed, "simulated market"));
  }

  /** Leaves crashes to chance, with none in the third session. */
  public SimulatedMarket withoutEarlyCrash() {
    intradaySessions = FIRST_CRASH_SESSION;
    return this;
  }

  /**
   * The next session, in order: a tick a minute, indices every five, a chain every thirty, and the
   * close. The third such session has a crash.
   */
  public List<MarketEvent> nextSession() {
    MarketCalendar.Session session = nextDate();
    List<MarketEvent> events =
        new ArrayList<>(List.of(new MarketEvent.RateReport(session.open(), SimulatedChain.RATE)));
    trade(
        session,
        ++intradaySessions == FIRST_CRASH_SESSION,
        now -> {
          long minute = Duration.ofNanos(session.tradingNanos(now.time())).toMinutes();
          events.add(new MarketEvent.Tick(now.time(), now.spot(), Double.NaN));
          if (minute % INDEX_MINUTES == 0) {
            events.add(now.indices());
          }
          if (minute % CHAIN_MINUTES == 0) {
            events.add(now.quotes(calendar));
          }
        });
    events.add(close(session));
    return events;
  }

  /** The next session as a vendor reports it after the bell: a cheap history to warm up on. */
  public List<MarketEvent> nextDailyReport() {
    MarketCalendar.Session session = nextDate();
    TickTape tape = new TickTape();
    tape.begin(session);
    trade(
        session,
        false,
        now -> tape.add(new MarketEvent.Tick(now.time(), now.spot(), Double.NaN), stray -> {}));
    RealizedMeasures measures =
        tape.end(logPrice -> Double.NaN, stray -> {}).orElseThrow().measures().annualised(false);
    return List.of(
        new SimulatedChain(session.close(), price, variance, intensity).indices(),
        close(session),
        new MarketEvent.RealizedReport(
            session.close(), date, measures.variance(), measures.bipower(), measures.quarticity()));
  }

  private MarketCalendar.Session nextDate() {
    do {
      date = date.plusDays(1);
    } while (calendar.session(date).isEmpty());
    return calendar.session(date).orElseThrow();
  }

  private MarketEvent close(MarketCalendar.Session session) {
    return new MarketEvent.SessionClose(session.close(), date, price, Double.NaN);
  }

  private void trade(
      MarketCalendar.Session session, boolean crash, Consumer<SimulatedChain> everyMinute) {
    long minutes = Duration.ofNanos(session.tradingNanos(session.close())).toMinutes();
    double overnight = calendar.isRoundTheClock() ? 0 : OVERNIGHT_SHARE;
    // Where a session opens as the last one closes, that instant has had its tick.
    long first = calendar.startOf(session.date()).isAfter(session.open()) ? 1 : 0;
    for (long minute = first; minute <= minutes; minute++) {
      double fromMidday = (minute - 0.5) / minutes - 0.55;
      // The U shape of the day's variance is a parabola with a mean of one over the session.
      double busyness = 0.5 + 0.5 * fromMidday * fromMidday / (1.0 / 12 + 0.05 * 0.05);
      move(Units.SESSION * (minute == 0 ? overnight : (1 - overnight) * busyness / minutes));
      if (crash && minute == minutes / 3) {
        fall(FIRST_CRASH);
      }
      everyMinute.accept(
          new SimulatedChain(
              session.atTradingNanos(Duration.ofMinutes(minute).toNanos()),
              price,
              variance,
              intensity));
    }
  }

  private void move(double years) {
    double shock = random.normal();
    double varianceShock = LEVERAGE * shock + Math.sqrt(1 - LEVERAGE * LEVERAGE) * random.normal();
    double spread = LOG_VARIANCE_VOLATILITY * Math.sqrt(years);
    price *= PortableMath.exp(DRIFT * years + Math.sqrt(variance * years) * shock);
    variance += VARIANCE_SPEED * (MEAN_VARIANCE - variance) * years;
    variance *= PortableMath.exp(spread * varianceShock - spread * spread / 2);
    intensity += INTENSITY_SPEED * (BASE_INTENSITY - intensity) * years;
    if (random.uniform() < intensity * years) {
      fall(0.012 + 0.012 * random.exponential());
    }
  }

  private void fall(double size) {
    price *= PortableMath.exp(-size);
    variance += size * 0.8;
    intensity += EXCITATION;
  }
}
