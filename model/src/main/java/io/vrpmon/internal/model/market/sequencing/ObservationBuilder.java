package io.vrpmon.internal.model.market.sequencing;

import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.market.agenda.NoticeBoard;
import io.vrpmon.internal.model.market.events.MarketEvent;
import io.vrpmon.internal.model.market.events.RateCurve;
import io.vrpmon.internal.model.market.journal.Channel;
import io.vrpmon.internal.model.market.journal.ClosingPrices;
import io.vrpmon.internal.model.market.journal.InputTiming;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.journal.RealizedMeasures;
import io.vrpmon.internal.model.market.realized.TickTape;
import io.vrpmon.internal.model.market.sequencing.ClosingFigures.Close;
import io.vrpmon.internal.model.market.sequencing.CrossCheck.Prices;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Gathers a day's evidence from every source, and says what has been observed. */
final class ObservationBuilder {
  /** Ticks that span less of a session's variance than this do not measure the session. */
  private static final double MIN_COVERAGE = 0.5;

  /** The elapsed share of a nowcast at the very open of a market with no overnight variance. */
  private static final double MIN_ELAPSED = 1e-6;

  private final SequencerSettings settings;
  private final NoticeBoard notices;
  private final TickTape tape;
  private final ImpliedMarket implied;
  private final CrossCheck check;

  /** The channels that closed sessions, and nowcasts, have had before, and so should have. */
  private final Set<Channel> expected = EnumSet.noneOf(Channel.class);

  private final Set<Channel> expectedIntraday = EnumSet.noneOf(Channel.class);
  private DayInputs day;
  private PreviousClose previous = PreviousClose.NONE;
  private UnconfirmedClose unconfirmed = UnconfirmedClose.NONE;
  private double rate = Double.NaN;
  private Instant rateTime = Instant.MIN;

  ObservationBuilder(SequencerSettings settings, NoticeBoard notices, LocalDate date) {
    this.settings = settings;
    this.notices = notices;
    day = new DayInputs(date, settings);
    tape = new TickTape();
    check = new CrossCheck();
    implied = new ImpliedMarket(settings, check);
    tape.begin(day.session);
  }

  /** Continues from what {@link #save} wrote in the given format. */
  ObservationBuilder(SequencerSettings settings, NoticeBoard notices, int format, StateReader in) {
    this.settings = settings;
    this.notices = notices;
    day = DayInputs.restore(settings, format, in);
    tape = TickTape.restore(day.session, format, in);
    check = new CrossCheck();
    implied = ImpliedMarket.restore(settings, check, format, in);
    previous = PreviousClose.restore(in);
    rate = in.readDouble();
    expected.addAll(in.readList(from -> Channel.valueOf(from.readText())));
    expectedIntraday.addAll(in.readList(from -> Channel.valueOf(from.readText())));
    if (format > 1) {
      rateTime = in.readInstant();
      implied.accept(RateCurve.restore(in));
      unconfirmed = UnconfirmedClose.restore(in);
      check.restore(in);
    }
  }

  DayInputs day() {
    return day;
  }

  PreviousClose previous() {
    return previous;
  }

  /** Takes later returns from a corrected close. */
  void continueFrom(PreviousClose corrected) {
    previous = corrected.usableOn(day.date, settings.calendar());
  }

  void begin(LocalDate date) {
    day = new DayInputs(date, settings);
    previous = previous.usableOn(date, settings.calendar());
    tape.begin(day.session);
    implied.endDay();
  }

  /** Takes an event of the current day. One that comes late never replaces a newer one. */
  void accept(MarketEvent event, Sequencer.Listener out) {
    if (event instanceof MarketEvent.Tick tick) {
      acceptTick(tick, out);
      noteActivity(tick);
    } else if (event instanceof MarketEvent.ImpliedReport report) {
      implied.accept(report, () -> prices(tape.read(start()::returnToTick)), rate, out);
      noteActivity(report);
      if (!report.variances().isEmpty()) {
        expected.add(Channel.IMPLIED);
      }
    } else if (event instanceof MarketEvent.OptionQuotes quotes) {
      implied.accept(quotes);
      noteActivity(quotes);
      expected.add(Channel.IMPLIED);
    } else if (event instanceof MarketEvent.RateReport report) {
      if (!report.time().isBefore(rateTime)) {
        rate = report.rate();
        rateTime = report.time();
        implied.accept(report.curve());
      }
    } else if (event instanceof MarketEvent.SessionClose close) {
      out.held(close);
      day.add(close, out);
    } else if (event instanceof MarketEvent.RealizedReport report) {
      out.held(report);
      day.add(report, out);
    }
  }

  /** Whether a feed that used to be live has sent nothing for too long after the open. */
  boolean isOverdue(Instant now) {
    return !expectedIntraday.isEmpty() && isOld(day.open(), now);
  }

  Observation nowcast(Instant now) {
    Optional<TickTape.Reading> ticks = tape.read(now, start()::returnToTick);
    Instant priced = ticks.map(TickTape.Reading::time).filter(time -> isOld(time, now)).orElse(now);
    double overnight = settings.overnightShare();
    double elapsed = 1 - (1 - overnight) * (1 - tape.elapsed(priced));
    RealizedMeasures realized = ticks.map(this::ownMeasures).orElse(RealizedMeasures.NONE);
    Observation seen =
        withoutLoneLeap(observe(now, prices(ticks).logReturn(), realized, now))
            .asNowcast(now, Math.max(MIN_ELAPSED, elapsed));
    // A daily figure stamped at the bell is no intraday feed.
    Set<Channel> stale =
        missing(seen, now.isBefore(day.close) ? expectedIntraday : new HashSet<>(expectedIntraday));
    // Measures need several bars, so only silent ticks make them stale.
    stale.removeAll(List.of(Channel.REALIZED, Channel.BIPOWER));
    if (!isOld(day.open(), now)) {
      stale.clear();
    }
    if (priced.isBefore(now) || (ticks.isEmpty() && stale.contains(Channel.RETURN))) {
      stale.addAll(List.of(Channel.RETURN, Channel.REALIZED));
    }
    return seen.withStale(stale).withTiming(timing(seen, ticks));
  }

  /**
   * Ends the day, and gives its observation if it was a session.
   *
   * @param evenIfEmpty whether a calendar session of which nothing is known counts
   */
  Optional<Observation> close(boolean evenIfEmpty, Sequencer.Listener out) {
    Optional<TickTape.Reading> ticks = tape.end(start()::returnToTick, stray -> reject(stray, out));
    ticks.ifPresent(reading -> out.measured(day.date, tickReturn(reading), reading.measures()));
    previous = unconfirmed.baseFor(day, previous, settings.calendar());
    var figures = new ClosingFigures(day, start(), check, prices(ticks), out);
    implied.decideHeld(figures.prices(), rate, out);
    Observation seen =
        observe(day.finalAt, prices(ticks).logReturn(), RealizedMeasures.NONE, day.close);
    seen = seen.withRealized(closingMeasures(ticks, figures.chooseRealized(seen.implied())));
    Close close = figures.chooseClose(seen.realized().variance(), seen.implied());
    if (!day.closes.isEmpty()) {
      Close last = figures.lastClose();
      unconfirmed =
          close.isKnown()
              ? UnconfirmedClose.NONE
              : new UnconfirmedClose(day.date, last.logPrice(), last.logReturn());
    }
    boolean official = !Double.isNaN(close.logReturn());
    seen = official ? seen.withReturn(close.logReturn()) : withoutLoneLeap(seen);
    boolean known =
        day.journaled || ticks.isPresent() || Stream.of(Channel.values()).anyMatch(seen::has);
    // An official close makes a session even where the calendar has none.
    if (!close.isKnown() && (day.session == null || !(known || evenIfEmpty))) {
      return Optional.empty();
    }
    check.learn(seen);
    Set<Channel> stale = missing(seen, expected);
    boolean cutShort = ticks.filter(reading -> isOld(reading.time(), day.close)).isPresent();
    if ((cutShort && !official) || previous.skipsSessions(day.date, settings.calendar())) {
      stale.add(Channel.RETURN);
    }
    double ticked =
        ticks
            .filter(reading -> !(cutShort && official))
            .map(TickTape.Reading::logPrice)
            .orElse(Double.NaN);
    double adjustment = previous.adjustment(day.date, notices);
    previous = new PreviousClose(day.date, new ClosingPrices(close.logPrice(), ticked));
    return Optional.of(
        seen.withStale(stale)
            .withPrices(
                new ClosingPrices(
                    close.logPrice(), ticked, Double.isNaN(adjustment) ? 0 : adjustment)));
  }

  void save(StateWriter out) {
    day.save(out);
    tape.save(out);
    implied.save(out);
    previous.save(out);
    out.writeDouble(rate);
    out.writeList(expected, (channel, to) -> to.writeText(channel.name()));
    out.writeList(expectedIntraday, (channel, to) -> to.writeText(channel.name()));
    out.writeInstant(rateTime);
    implied.curve().save(out);
    unconfirmed.save(out);
    check.save(out);
  }

  private void noteActivity(MarketEvent event) {
    day.live = day.live || (!event.time().isBefore(day.open()) && event.time().isBefore(day.close));
  }

  private void acceptTick(MarketEvent.Tick tick, Sequencer.Listener out) {
    TickTape.Fate fate = tape.add(tick, stray -> reject(stray, out));
    if (fate == TickTape.Fate.HELD) {
      out.held(tick);
    } else if (fate == TickTape.Fate.OUT_OF_ORDER) {
      String fault =
          "the return of " + tick.time() + " came after later ones; only a price can be put back";
      out.rejected(new Rejection(tick, Rejection.Kind.LATE, fault));
    }
  }

  private Prices prices(Optional<TickTape.Reading> ticks) {
    return ticks
        .map(reading -> new Prices(tickReturn(reading), ownMeasures(reading).variance()))
        .orElse(new Prices(Double.NaN, Double.NaN));
  }

  /** Leaves out a return of the ticks that is too large to believe with no close to confirm it. */
  private Observation withoutLoneLeap(Observation seen) {
    RealizedMeasures realized = seen.realized();
    if (check.believesAlone(seen.logReturn(), realized.variance(), seen.implied())) {
      return seen;
    }
    return seen.withReturn(Double.NaN).withRealized(withOvernight(realized, Double.NaN));
  }

  /** Variance and bipower come from one source, since their difference is read as jumps. */
  private RealizedMeasures closingMeasures(
      Optional<TickTape.Reading> ticks, RealizedMeasures vendor) {
    boolean ownWins =
        settings.realizedSource() == SequencerSettings.Source.OWN
            || Double.isNaN(vendor.variance());
    double overnight =
        ticks.map(reading -> reading.measures().overnightReturn()).orElse(Double.NaN);
    return ticks
        .map(this::ownMeasures)
        .filter(own -> ownWins && own.coverage() >= MIN_COVERAGE && !Double.isNaN(own.variance()))
        .orElse(withOvernight(vendor, overnight));
  }

  private static RealizedMeasures withOvernight(RealizedMeasures measures, double overnight) {
    return new RealizedMeasures(
        measures.variance(),
        measures.bipower(),
        measures.quarticity(),
        measures.jumpStatistic(),
        overnight,
        measures.returns(),
        measures.coverage());
  }

  private RealizedMeasures ownMeasures(TickTape.Reading ticks) {
    return Double.isNaN(ticks.measures().variance())
        ? RealizedMeasures.NONE
        : ticks.measures().annualised(settings.subsampling());
  }

  private double tickReturn(TickTape.Reading ticks) {
    return start().returnToTick(ticks.logPrice());
  }

  /** Where the day's return starts: the previous close, after any split, dividend or roll. */
  private PreviousClose start() {
    return previous.carriedTo(day.date, notices);
  }

  private Observation observe(
      Instant time, double logReturn, RealizedMeasures realized, Instant current) {
    return implied.addTo(
        Observation.empty(day.date, time)
            .withReturn(logReturn)
            .withRate(rate)
            .withRealized(realized),
        oldestCurrent(current));
  }

  private InputTiming timing(Observation seen, Optional<TickTape.Reading> ticks) {
    Map<Channel, Double> ages = new EnumMap<>(Channel.class);
    for (Channel channel : Channel.values()) {
      if (seen.has(channel)) {
        Instant source =
            switch (channel) {
              case RETURN, REALIZED, BIPOWER -> ticks.orElseThrow().time();
              case IMPLIED, CUMULANTS, OPTIONS -> implied.timeOf(channel, seen);
            };
        // Whole milliseconds, so that a file's nanoseconds and a topic's microseconds agree.
        ages.put(channel, source.until(seen.time(), ChronoUnit.MILLIS) / 1e3);
      }
    }
    return new InputTiming(ages, false);
  }

  private boolean isOld(Instant time, Instant now) {
    return time.isBefore(oldestCurrent(now));
  }

  /** The time of the oldest input that is not stale yet. A lunch break does not count. */
  private Instant oldestCurrent(Instant now) {
    Duration limit = settings.staleAfter();
    return day.session == null ? now.minus(limit) : day.session.before(now, limit);
  }

  /** The usual channels that an observation lacks. Those it has become usual. */
  private static Set<Channel> missing(Observation seen, Set<Channel> usual) {
    Set<Channel> missing = EnumSet.noneOf(Channel.class);
    for (Channel channel : Channel.values()) {
      if (seen.has(channel)) {
        usual.add(channel);
      } else if (usual.contains(channel)) {
        missing.add(channel);
      }
    }
    return missing;
  }

  private static void reject(MarketEvent.Tick stray, Sequencer.Listener out) {
    String print =
        Double.isNaN(stray.price())
            ? "the return of " + stray.logReturn()
            : "the print of " + stray.price();
    out.rejected(
        new Rejection(
            stray,
            Rejection.Kind.STRAY_PRINT,
            print + " at " + stray.time() + " is far from the market, which did not follow it"));
  }
}
