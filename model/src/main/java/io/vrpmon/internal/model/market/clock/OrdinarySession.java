package io.vrpmon.internal.model.market.clock;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.model.core.Black;
import io.vrpmon.internal.model.market.agenda.Agenda;
import io.vrpmon.internal.model.market.journal.Cumulants;
import io.vrpmon.internal.model.market.journal.ImpliedVariance;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.journal.OptionPrice;
import io.vrpmon.internal.model.market.journal.RealizedMeasures;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleBinaryOperator;

/**
 * Rewrites an observation as the models expect one: of a year with 252 sessions and no events. A
 * session keeps its variance, so prices of variance, which are by the calendar year, are rescaled.
 */
final class OrdinarySession {
  /** Events take at most this share of a quote. */
  static final double MAX_EVENT_SHARE = 0.9;

  /** Prices say next to nothing of ordinary days in a session whose news is this much larger. */
  private static final double MAX_READ_RATIO = 2;

  /** A quote shorter than this is left out if it is mostly the price of events. */
  private static final double MIN_KEPT_DAYS = 20;

  private OrdinarySession() {}

  /**
   * Takes out of the return and the realized measures the events that the session has held.
   *
   * @param ordinary the variance of a whole session without them
   */
  static Observation withoutPast(Observation seen, List<ComingEvent> held, double ordinary) {
    double all = 0;
    double announced = 0;
    double logRealized = 0;
    for (ComingEvent event : held) {
      all += event.variance();
      announced += event.isClosure() ? 0 : event.variance();
      logRealized += event.logRealized();
    }
    if (announced > MAX_READ_RATIO * ordinary) {
      return seen.withReturn(Double.NaN).withRealized(RealizedMeasures.NONE);
    }
    double soFar = ordinary * seen.sessions();
    double shrink = Math.sqrt(soFar / (soFar + all));
    double factor = PortableMath.exp(-logRealized);
    RealizedMeasures measures = seen.realized();
    return seen.withReturn(shrink * seen.logReturn())
        .withRealized(
            new RealizedMeasures(
                factor * measures.variance(),
                factor * measures.bipower(),
                factor * factor * measures.quarticity(),
                measures.jumpStatistic(),
                shrink * measures.overnightReturn(),
                measures.returns(),
                measures.coverage()));
  }

  /**
   * Takes the coming events, and the length of the market's year, out of the prices of variance.
   */
  static Observation withoutFuture(Observation seen, List<ComingEvent> coming) {
    double year = seen.agenda().yearScale();
    DoubleBinaryOperator left =
        (total, days) ->
            1 - Math.min(MAX_EVENT_SHARE, ComingEvent.impliedWithin(coming, days) / total);
    List<ImpliedVariance> implied = new ArrayList<>();
    for (ImpliedVariance quote : seen.implied()) {
      double share = left.applyAsDouble(quote.variance() * quote.years(), quote.days());
      if (share >= 0.5 || quote.days() >= MIN_KEPT_DAYS || seen.implied().size() == 1) {
        implied.add(
            new ImpliedVariance(quote.kind(), quote.days(), quote.variance() * share / year));
      }
    }
    return seen.withAgenda(Agenda.NONE)
        .withImplied(implied)
        .withCumulants(
            seen.cumulants().stream()
                .map(one -> scaled(one, left.applyAsDouble(one.second(), one.days()), year))
                .toList())
        .withOptions(
            seen.options().stream()
                .map(
                    one ->
                        scaled(
                            one,
                            left.applyAsDouble(
                                    one.volatility() * one.volatility() * one.years(), one.days())
                                / year))
                .toList());
  }

  /** An event is as likely to raise the price as to lower it, so it has no third cumulant. */
  private static Cumulants scaled(Cumulants one, double share, double year) {
    double cubed = year * Math.sqrt(year);
    return new Cumulants(
        one.days(),
        one.second() * share / year,
        one.third() / cubed,
        one.secondError() / year,
        one.thirdError() / cubed);
  }

  private static OptionPrice scaled(OptionPrice one, double factor) {
    double volatility = one.volatility() * Math.sqrt(factor);
    double outOfTheMoney =
        Black.price(
            PortableMath.log(one.strike() / one.forward()), volatility * Math.sqrt(one.years()));
    double call =
        one.discount()
            * (one.forward() * outOfTheMoney + Math.max(0, one.forward() - one.strike()));
    return new OptionPrice(
        one.days(), one.strike(), one.forward(), one.discount(), call, volatility);
  }
}
