package io.vrpmon.internal.model.market.corrections;

import io.vrpmon.internal.model.market.journal.Channel;
import io.vrpmon.internal.model.market.journal.ClosingPrices;
import io.vrpmon.internal.model.market.journal.Cumulants;
import io.vrpmon.internal.model.market.journal.ImpliedVariance;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.journal.RealizedMeasures;
import io.vrpmon.internal.model.market.journal.SessionCorrection;
import io.vrpmon.internal.model.market.journal.SessionCorrection.Input;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Puts a correction's values into one session, as if its feeds had sent them. The return also
 * depends on the session before, and is left to {@link ClosedSessions}.
 */
final class CorrectedValues {
  /** Cumulants that miss their log contract by more than this share did not come from it. */
  private static final double SKEW_TOLERANCE = 1e-9;

  private CorrectedValues() {}

  static Observation of(Observation old, SessionCorrection correction) {
    Observation kept = withoutVoided(old, correction);
    Observation given = correction.values();
    List<ImpliedVariance> implied = implied(kept.implied(), given.implied());
    Observation corrected =
        kept.withPrices(
                new ClosingPrices(
                    either(given.prices().official(), kept.prices().official()),
                    either(given.prices().ticked(), kept.prices().ticked()),
                    given.prices().adjustment() == 0
                        ? old.prices().adjustment()
                        : given.prices().adjustment()))
            .withAgenda(given.agenda().isListed() ? given.agenda() : old.agenda())
            .withRate(either(given.rate(), kept.rate()))
            .withRealized(realized(kept.realized(), given.realized()))
            .withImplied(implied)
            .withCumulants(
                given.has(Channel.CUMULANTS)
                    ? given.cumulants()
                    : cumulants(kept.cumulants(), old.implied(), implied))
            .withOptions(given.has(Channel.OPTIONS) ? given.options() : kept.options());
    Set<Channel> stale = EnumSet.noneOf(Channel.class);
    for (Channel channel : Channel.values()) {
      boolean wasStale = old.stale().contains(channel);
      if (channel == Channel.RETURN
          ? wasStale
          : !corrected.has(channel) && (wasStale || old.has(channel))) {
        stale.add(channel);
      }
    }
    return corrected.withStale(stale);
  }

  private static Observation withoutVoided(Observation old, SessionCorrection correction) {
    Observation kept =
        old.withImplied(
            old.implied().stream()
                .filter(one -> !correction.voidedTenors().contains(one.days()))
                .toList());
    for (Input input : correction.voided()) {
      RealizedMeasures realized = kept.realized();
      kept =
          switch (input) {
            case CLOSE -> kept.withPrices(kept.prices().at(Double.NaN, kept.prices().ticked()));
            case RETURN -> kept.withPrices(ClosingPrices.NONE);
            case REALIZED ->
                kept.withRealized(
                    reported(
                        Double.NaN,
                        isMeasured(realized) ? Double.NaN : realized.bipower(),
                        Double.NaN,
                        realized));
            case BIPOWER -> kept.withRealized(withBipower(realized, Double.NaN));
            case IMPLIED -> kept.withImplied(List.of());
            case CUMULANTS -> kept.withCumulants(List.of());
            case OPTIONS -> kept.withOptions(List.of());
            case RATE -> kept.withRate(Double.NaN);
            case SESSION -> kept;
          };
    }
    return kept;
  }

  /** Variance and bipower come from one source, since their difference is read as jumps. */
  private static RealizedMeasures realized(RealizedMeasures old, RealizedMeasures given) {
    if (isMeasured(given)) {
      return new RealizedMeasures(
          given.variance(),
          given.bipower(),
          given.quarticity(),
          given.jumpStatistic(),
          either(given.overnightReturn(), old.overnightReturn()),
          given.returns(),
          given.coverage());
    }
    if (Double.isNaN(given.variance())) {
      return withBipower(old, either(given.bipower(), old.bipower()));
    }
    RealizedMeasures vendors = isMeasured(old) ? RealizedMeasures.NONE : old;
    return reported(
        given.variance(),
        either(given.bipower(), vendors.bipower()),
        either(given.quarticity(), vendors.quarticity()),
        Double.isNaN(given.overnightReturn()) ? old : given);
  }

  /** Whether the measures were taken from ticks, and not reported by a vendor. */
  private static boolean isMeasured(RealizedMeasures realized) {
    return realized.returns() > 0;
  }

  private static RealizedMeasures reported(
      double variance, double bipower, double quarticity, RealizedMeasures overnight) {
    return new RealizedMeasures(
        variance, bipower, quarticity, Double.NaN, overnight.overnightReturn(), 0, 1);
  }

  private static RealizedMeasures withBipower(RealizedMeasures old, double bipower) {
    return Double.compare(bipower, old.bipower()) == 0
        ? old
        : new RealizedMeasures(
            old.variance(),
            bipower,
            old.quarticity(),
            Double.NaN,
            old.overnightReturn(),
            old.returns(),
            old.coverage());
  }

  /**
   * Each given figure replaces its own tenor or, failing that, one that measures the same thing.
   */
  private static List<ImpliedVariance> implied(
      List<ImpliedVariance> old, List<ImpliedVariance> given) {
    List<ImpliedVariance> curve = new ArrayList<>(old);
    for (ImpliedVariance figure : given) {
      boolean known =
          old.stream().anyMatch(one -> ImpliedVariance.BY_CONTRACT.compare(one, figure) == 0);
      curve.removeIf(
          one ->
              known ? ImpliedVariance.BY_CONTRACT.compare(one, figure) == 0 : one.rivals(figure));
    }
    curve.addAll(given);
    curve.sort(ImpliedVariance.BY_CONTRACT);
    return curve;
  }

  /** Cumulants that were worked out from a skewness and a log contract follow that contract. */
  private static List<Cumulants> cumulants(
      List<Cumulants> old, List<ImpliedVariance> oldCurve, List<ImpliedVariance> curve) {
    if (old.size() != 1) {
      return old;
    }
    Cumulants only = old.get(0);
    Optional<ImpliedVariance> before = logContract(oldCurve, only.days());
    Optional<ImpliedVariance> after = logContract(curve, only.days());
    if (before.isEmpty() || before.equals(after)) {
      return old;
    }
    double contract = before.get().variance() * only.years();
    if (Math.abs((only.second() + only.third() / 3) / contract - 1) > SKEW_TOLERANCE) {
      return old;
    }
    double skewness = only.third() / (only.second() * Math.sqrt(only.second()));
    return after.flatMap(figure -> Cumulants.of(figure, skewness)).stream().toList();
  }

  private static Optional<ImpliedVariance> logContract(List<ImpliedVariance> curve, double days) {
    return curve.stream()
        .filter(one -> one.kind() == ImpliedVariance.Kind.LOG_CONTRACT && one.days() == days)
        .findFirst();
  }

  private static double either(double preferred, double other) {
    return Double.isNaN(preferred) ? other : preferred;
  }
}
