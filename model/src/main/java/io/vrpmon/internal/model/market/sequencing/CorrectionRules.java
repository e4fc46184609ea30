package io.vrpmon.internal.model.market.sequencing;

import io.vrpmon.internal.model.core.Checks;
import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.market.calendar.MarketCalendar;
import io.vrpmon.internal.model.market.events.MarketEvent;
import io.vrpmon.internal.model.market.journal.Channel;
import io.vrpmon.internal.model.market.journal.ClosingPrices;
import io.vrpmon.internal.model.market.journal.Correction;
import io.vrpmon.internal.model.market.journal.CorrectionEntry;
import io.vrpmon.internal.model.market.journal.ImpliedVariance;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.journal.RealizedMeasures;
import io.vrpmon.internal.model.market.journal.SessionCorrection;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** What a market's calendar and common sense have to say of a correction. */
public final class CorrectionRules {
  /**
   * One correction may cover twenty years of sessions. Its journal line then stays well within
   * Kafka's usual size limit.
   */
  public static final int MAX_SESSIONS = 5_040;

  /** No market quotes a price whose logarithm is larger in size than this. */
  private static final double MAX_LOG_PRICE = 100;

  private static final int MAX_CLOSURE_DAYS = 366;

  private CorrectionRules() {}

  /**
   * Throws {@link InvalidInputException} for a value that would be refused as an input too. How far
   * a value lies from its neighbours is not judged: someone has vouched for it.
   */
  public static void check(Correction correction, MarketCalendar calendar, Instant sent) {
    Checks.between(correction.sessions().size(), 1, MAX_SESSIONS, "a correction's sessions");
    LocalDate today = calendar.dateAt(sent);
    for (SessionCorrection session : correction.sessions()) {
      try {
        checkValues(session.values());
        if (session.date().isAfter(today)) {
          throw new InvalidInputException("that session has not begun");
        } else if (!session.givesValues() && !session.voidsAnything()) {
          throw new InvalidInputException("it gives no value and voids none");
        } else if (calendar.session(session.date()).isEmpty()
            && !session.givesClose()
            && !session.voidsAnything()) {
          throw new InvalidInputException("the market had no session then, and no close is given");
        }
      } catch (InvalidInputException e) {
        throw e.at("the correction of " + session.date());
      }
    }
  }

  /** The correction as the journal keeps it, with what it needs of the calendar. */
  public static CorrectionEntry entry(
      SequencerSettings settings,
      LocalDate open,
      Instant time,
      Correction correction,
      ClosingPrices lastClose) {
    Set<LocalDate> tradingDays = new TreeSet<>();
    List<SessionCorrection> timed = new ArrayList<>();
    for (SessionCorrection session : correction.sessions()) {
      timed.add(session.withValues(session.values().withTime(settings.finalAt(session.date()))));
      for (int step : new int[] {-1, 1}) {
        // The session itself, and enough on each side to show a gap that no return may span.
        Stream.iterate(session.date(), date -> date.plusDays(step))
            .limit(MAX_CLOSURE_DAYS)
            .filter(date -> settings.calendar().session(date).isPresent())
            .limit(ClosingPrices.MAX_MISSED_SESSIONS + 2)
            .forEach(tradingDays::add);
      }
    }
    return new CorrectionEntry(
        open, time, correction.withSessions(timed), List.copyOf(tradingDays), lastClose);
  }

  private static void checkValues(Observation values) {
    Instant time = values.date().atStartOfDay(ZoneOffset.UTC).toInstant();
    RealizedMeasures realized = values.realized();
    List<MarketEvent> inputs = new ArrayList<>();
    inputs.add(new MarketEvent.RateReport(time, Double.isNaN(values.rate()) ? 0 : values.rate()));
    if (values.has(Channel.RETURN)) {
      inputs.add(new MarketEvent.SessionClose(time, values.date(), Double.NaN, values.logReturn()));
    }
    if (values.has(Channel.REALIZED) || values.has(Channel.BIPOWER)) {
      inputs.add(
          new MarketEvent.RealizedReport(
              time, values.date(), realized.variance(), realized.bipower(), realized.quarticity()));
    }
    if (values.has(Channel.IMPLIED)) {
      inputs.add(new MarketEvent.ImpliedReport(time, values.implied(), Double.NaN));
    }
    for (MarketEvent input : inputs) {
      Plausibility.fault(input, time)
          .ifPresent(
              fault -> {
                throw new InvalidInputException(fault);
              });
    }
    Set<ImpliedVariance> contracts = new TreeSet<>(ImpliedVariance.BY_CONTRACT);
    contracts.addAll(values.implied());
    if (contracts.size() < values.implied().size()) {
      throw new InvalidInputException("it gives one tenor twice");
    }
    Checks.between(contracts.size(), 0, ImpliedMarket.MAX_TENORS, "its implied tenors");
    for (double logPrice : new double[] {values.prices().official(), values.prices().ticked()}) {
      if (!Double.isNaN(logPrice)) {
        Checks.between(logPrice, -MAX_LOG_PRICE, MAX_LOG_PRICE, "the log of a price");
      }
    }
    if (!(values.cumulants().stream()
            .allMatch(
                one ->
                    one.days() > 0
                        && Double.isFinite(
                            one.days()
                                + one.second()
                                + one.third()
                                + one.secondError()
                                + one.thirdError()))
        && values.options().stream()
            .allMatch(
                one ->
                    Double.isFinite(
                        one.days()
                            + one.strike()
                            + one.forward()
                            + one.discount()
                            + one.call()
                            + one.volatility())))) {
      throw new InvalidInputException("a cumulant or an option's figure is not a finite number");
    }
  }
}
