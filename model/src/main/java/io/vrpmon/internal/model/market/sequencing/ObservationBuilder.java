package io.vrpmon.internal.model.market.sequencing;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.market.events.MarketEvent;
import io.vrpmon.internal.model.market.journal.Channel;
import io.vrpmon.internal.model.market.journal.ClosingPrices;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.journal.RealizedMeasures;
import io.vrpmon.internal.model.market.realized.TickTape;
import java.time.Instant;
import java.time.LocalDate;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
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
  private final TickTape tape;
  private final ImpliedMarket implied;
  private final Set<Channel> expected = EnumSet.noneOf(Channel.class);
  private final Set<Channel> expectedIntraday = EnumSet.noneOf(Channel.class);
  private DayInputs day;
  private PreviousClose previous = PreviousClose.NONE;
  private double rate = Double.NaN;

  ObservationBuilder(SequencerSettings settings, LocalDate date) {
    this(settings, new DayInputs(date, settings), new TickTape(), new ImpliedMarket(settings));
    tape.begin(day.session);
  }

  private ObservationBuilder(
      SequencerSettings settings, DayInputs day, TickTape tape, ImpliedMarket implied) {
    this.settings = settings;
    this.day = day;
    this.tape = tape;
    this.implied = implied;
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

  /** Takes an event of the current day. */
  void accept(MarketEvent event, Sequencer.Listener out) {
    if (event instanceof MarketEvent.Tick tick) {
      if (!tape.add(tick, stray -> reject(stray, out))) {
        out.outsideHours(tick);
      }
      noteActivity(tick);
    } else if (event instanceof MarketEvent.ImpliedReport report) {
      implied
          .accept(report)
          .ifPresent(
              fault -> out.rejected(new Rejection(report, Rejection.Kind.IMPOSSIBLE, fault)));
      noteActivity(report);
      if (!report.variances().isEmpty()) {
        expected.add(Channel.IMPLIED);
      }
    } else if (event instanceof MarketEvent.OptionQuotes quotes) {
      implied.accept(quotes);
      noteActivity(quotes);
      expected.add(Channel.IMPLIED);
    } else if (event instanceof MarketEvent.RateReport report) {
      rate = report.rate();
    } else if (event instanceof MarketEvent.SessionClose close) {
      acceptClose(close, out);
    } else if (event instanceof MarketEvent.RealizedReport report) {
      acceptRealized(report, out);
    }
  }

  /** Whether a feed that used to be live has sent nothing for too long after the open. */
  boolean isOverdue(Instant now) {
    return !expectedIntraday.isEmpty() && isOld(day.open(), now);
  }

  Observation nowcast(Instant now) {
    Optional<TickTape.Reading> ticks = tape.read(now, previous::returnToTick);
    Instant priced = ticks.map(TickTape.Reading::time).filter(time -> isOld(time, now)).orElse(now);
    double overnight = settings.overnightShare();
    double elapsed = 1 - (1 - overnight) * (1 - tape.elapsed(priced));
    Observation seen =
        observe(
                now,
                ticks.map(this::tickReturn).orElse(Double.NaN),
                ticks.map(this::ownMeasures).orElse(RealizedMeasures.NONE),
                now)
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
    return seen.withStale(stale);
  }

  /**
   * Ends the day, and gives its observation if it was a session.
   *
   * @param evenIfEmpty whether a calendar session of which nothing is known counts
   */
  Optional<Observation> close(boolean evenIfEmpty, Sequencer.Listener out) {
    Optional<TickTape.Reading> ticks =
        tape.end(previous::returnToTick, stray -> reject(stray, out));
    ticks.ifPresent(reading -> out.measured(day.date, tickReturn(reading), reading.measures()));
    boolean official = !Double.isNaN(day.closingReturn);
    double logReturn =
        official ? day.closingReturn : ticks.map(this::tickReturn).orElse(Double.NaN);
    Observation seen = observe(day.finalAt, logReturn, closingMeasures(ticks), day.close);
    boolean known =
        day.journaled
            || day.hasClose()
            || ticks.isPresent()
            || Stream.of(Channel.values()).anyMatch(seen::has);
    if (!day.isSession() || !(known || evenIfEmpty)) {
      return Optional.empty();
    }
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
    previous = new PreviousClose(day.date, new ClosingPrices(day.closingLogPrice, ticked));
    return Optional.of(seen.withStale(stale).withPrices(previous.prices()));
  }

  void save(StateWriter out) {
    day.save(out);
    tape.save(out);
    implied.save(out);
    previous.save(out);
    out.writeDouble(rate);
    out.writeList(expected, (channel, to) -> to.writeText(channel.name()));
    out.writeList(expectedIntraday, (channel, to) -> to.writeText(channel.name()));
  }

  static ObservationBuilder restore(SequencerSettings settings, StateReader in) {
    DayInputs day = DayInputs.restore(settings, in);
    ObservationBuilder observer =
        new ObservationBuilder(
            settings, day, TickTape.restore(day.session, in), ImpliedMarket.restore(settings, in));
    observer.previous = PreviousClose.restore(in);
    observer.rate = in.readDouble();
    observer.expected.addAll(in.readList(from -> Channel.valueOf(from.readText())));
    observer.expectedIntraday.addAll(in.readList(from -> Channel.valueOf(from.readText())));
    return observer;
  }

  private void noteActivity(MarketEvent event) {
    day.live = day.live || (!event.time().isBefore(day.open()) && event.time().isBefore(day.close));
  }

  private void acceptClose(MarketEvent.SessionClose close, Sequencer.Listener out) {
    if (day.hasClose()) {
      out.rejected(
          new Rejection(close, Rejection.Kind.DUPLICATE, day.date + " already has a close"));
      return;
    }
    boolean priced = !Double.isNaN(close.price());
    double logPrice =
        priced ? PortableMath.log(close.price()) : previous.prices().official() + close.logReturn();
    double logReturn =
        Double.isNaN(close.logReturn()) ? previous.returnToOfficial(logPrice) : close.logReturn();
    if (Math.abs(logReturn) > Plausibility.LARGEST_LOG_RETURN) {
      out.rejected(
          new Rejection(
              close,
              Rejection.Kind.IMPOSSIBLE,
              "the close of "
                  + close.price()
                  + " is over seven times, or under a seventh of, the one before"));
      return;
    }
    day.closingLogPrice = logPrice;
    day.closingReturn = logReturn;
  }

  /** Vendors send variance and bipower in one report or in two. */
  private void acceptRealized(MarketEvent.RealizedReport report, Sequencer.Listener out) {
    if (!day.isSession()) {
      out.rejected(
          new Rejection(
              report,
              Rejection.Kind.NO_SESSION,
              day.date + " has no close and is not a session of this market"));
    } else if (!Double.isNaN(day.vendorVariance + report.variance())
        || !Double.isNaN(day.vendorBipower + report.bipower())) {
      out.rejected(
          new Rejection(
              report, Rejection.Kind.DUPLICATE, day.date + " already has this realized measure"));
    } else {
      day.vendorVariance = given(day.vendorVariance, report.variance());
      day.vendorBipower = given(day.vendorBipower, report.bipower());
      day.vendorQuarticity = given(day.vendorQuarticity, report.quarticity());
    }
  }

  /** Variance and bipower come from one source, since their difference is read as jumps. */
  private RealizedMeasures closingMeasures(Optional<TickTape.Reading> ticks) {
    boolean ownWins =
        settings.realizedSource() == SequencerSettings.Source.OWN
            || Double.isNaN(day.vendorVariance);
    double overnight =
        ticks.map(reading -> reading.measures().overnightReturn()).orElse(Double.NaN);
    return ticks
        .map(this::ownMeasures)
        .filter(own -> ownWins && own.coverage() >= MIN_COVERAGE && !Double.isNaN(own.variance()))
        .orElse(
            new RealizedMeasures(
                day.vendorVariance,
                day.vendorBipower,
                day.vendorQuarticity,
                Double.NaN,
                overnight,
                0,
                1));
  }

  private RealizedMeasures ownMeasures(TickTape.Reading ticks) {
    return Double.isNaN(ticks.measures().variance())
        ? RealizedMeasures.NONE
        : ticks.measures().annualised(settings.subsampling());
  }

  private double tickReturn(TickTape.Reading ticks) {
    return previous.returnToTick(ticks.logPrice());
  }

  private Observation observe(
      Instant time, double logReturn, RealizedMeasures realized, Instant current) {
    return implied.addTo(
        new Observation(
            day.date,
            time,
            true,
            1,
            logReturn,
            rate,
            realized,
            List.of(),
            List.of(),
            List.of(),
            Set.of(),
            ClosingPrices.NONE),
        current);
  }

  private boolean isOld(Instant time, Instant now) {
    return time.plus(settings.staleAfter()).isBefore(now);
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

  private static double given(double first, double second) {
    return Double.isNaN(first) ? second : first;
  }
}
