package io.vrpmon.internal.model.market.journal;

import io.vrpmon.internal.model.core.Checks;
import io.vrpmon.internal.model.core.Units;
import io.vrpmon.internal.model.market.agenda.Agenda;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/**
 * What is known of one session, at its close or part of the way through. Any part may be missing: a
 * number is then NaN and a list empty. Lists hold usable, finite figures only, and no tenor twice
 * for one kind.
 *
 * @param isFinal false for a nowcast, which filters branch on and then forget
 * @param sessions the share of a close-to-close session's usual variance that has elapsed; 1 when
 *     final
 * @param logReturn since the previous close
 * @param rate the riskless rate, an annual decimal
 * @param stale inputs that were expected and are missing or too old to use
 * @param prices where a closed session's return ends; no model reads them, but a corrected close
 *     needs them
 * @param timing how fresh a nowcast's inputs are; no model reads it
 * @param agenda the market's year and coming events, which the variance clock takes out for the
 *     models
 */
public record Observation(
    LocalDate date,
    Instant time,
    boolean isFinal,
    double sessions,
    double logReturn,
    double rate,
    RealizedMeasures realized,
    List<ImpliedVariance> implied,
    List<Cumulants> cumulants,
    List<OptionPrice> options,
    Set<Channel> stale,
    ClosingPrices prices,
    InputTiming timing,
    Agenda agenda)
    implements JournalEntry {

  public Observation {
    Checks.between(sessions, Double.MIN_NORMAL, 1, "the elapsed share of a session");
    implied = List.copyOf(implied);
    cumulants = List.copyOf(cumulants);
    options = List.copyOf(options);
    stale =
        Collections.unmodifiableSet(
            stale.isEmpty() ? EnumSet.noneOf(Channel.class) : EnumSet.copyOf(stale));
  }

  /** A closed session of which nothing is known yet. */
  public static Observation empty(LocalDate date, Instant time) {
    return new Observation(
        date,
        time,
        true,
        1,
        Double.NaN,
        Double.NaN,
        RealizedMeasures.NONE,
        List.of(),
        List.of(),
        List.of(),
        Set.of(),
        ClosingPrices.NONE,
        InputTiming.NONE,
        Agenda.NONE);
  }

  /** The length of the filter step. */
  public double years() {
    return sessions * Units.SESSION;
  }

  /** The log return less the riskless rate, where a rate is known. */
  public double excessReturn() {
    return Double.isNaN(rate) ? logReturn : logReturn - rate * years();
  }

  public boolean has(Channel channel) {
    return switch (channel) {
      case RETURN -> !Double.isNaN(logReturn);
      case REALIZED -> !Double.isNaN(realized.variance());
      case BIPOWER -> !Double.isNaN(realized.bipower());
      case IMPLIED -> !implied.isEmpty();
      case CUMULANTS -> !cumulants.isEmpty();
      case OPTIONS -> !options.isEmpty();
    };
  }

  public Observation withReturn(double value) {
    return new Observation(
        date, time, isFinal, sessions, value, rate, realized, implied, cumulants, options, stale,
        prices, timing, agenda);
  }

  public Observation withRealized(RealizedMeasures value) {
    return new Observation(
        date, time, isFinal, sessions, logReturn, rate, value, implied, cumulants, options, stale,
        prices, timing, agenda);
  }

  public Observation withImplied(List<ImpliedVariance> value) {
    return new Observation(
        date, time, isFinal, sessions, logReturn, rate, realized, value, cumulants, options, stale,
        prices, timing, agenda);
  }

  public Observation withCumulants(List<Cumulants> value) {
    return new Observation(
        date, time, isFinal, sessions, logReturn, rate, realized, implied, value, options, stale,
        prices, timing, agenda);
  }

  public Observation withOptions(List<OptionPrice> value) {
    return new Observation(
        date, time, isFinal, sessions, logReturn, rate, realized, implied, cumulants, value, stale,
        prices, timing, agenda);
  }

  public Observation withRate(double value) {
    return new Observation(
        date, time, isFinal, sessions, logReturn, value, realized, implied, cumulants, options,
        stale, prices, timing, agenda);
  }

  public Observation withStale(Set<Channel> value) {
    return new Observation(
        date, time, isFinal, sessions, logReturn, rate, realized, implied, cumulants, options,
        value, prices, timing, agenda);
  }

  public Observation withPrices(ClosingPrices value) {
    return new Observation(
        date, time, isFinal, sessions, logReturn, rate, realized, implied, cumulants, options,
        stale, value, timing, agenda);
  }

  public Observation withTiming(InputTiming value) {
    return new Observation(
        date, time, isFinal, sessions, logReturn, rate, realized, implied, cumulants, options,
        stale, prices, value, agenda);
  }

  public Observation withAgenda(Agenda value) {
    return new Observation(
        date, time, isFinal, sessions, logReturn, rate, realized, implied, cumulants, options,
        stale, prices, timing, value);
  }

  public Observation withTime(Instant value) {
    return new Observation(
        date, value, isFinal, sessions, logReturn, rate, realized, implied, cumulants, options,
        stale, prices, timing, agenda);
  }

  public Observation asNowcast(Instant at, double elapsed) {
    return new Observation(
        date, at, false, elapsed, logReturn, rate, realized, implied, cumulants, options, stale,
        prices, timing, agenda);
  }
}
