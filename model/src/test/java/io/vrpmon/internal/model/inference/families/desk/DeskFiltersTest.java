package io.vrpmon.internal.model.inference.families.desk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.vrpmon.internal.kernels.desk.GaussianBank;
import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.core.Units;
import io.vrpmon.internal.model.inference.contract.Filter;
import io.vrpmon.internal.model.inference.contract.ModelDefinition;
import io.vrpmon.internal.model.inference.contract.SmoothedSession;
import io.vrpmon.internal.model.inference.contract.StateCloud;
import io.vrpmon.internal.model.inference.contract.VarianceTerm;
import io.vrpmon.internal.model.inference.families.ModelCatalog;
import io.vrpmon.internal.model.market.journal.ImpliedVariance;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.journal.RealizedMeasures;
import io.vrpmon.internal.testing.Sample;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DeskFiltersTest {
  private static final ModelDefinition DESK = ModelCatalog.named("desk");
  private static final DeskModel MODEL = new DeskModel(DESK.defaults());
  private static final VarianceTerm MONTH = MODEL.term(30 / Units.DAYS_PER_YEAR);
  private static final int WARM_UP = 300;

  /** Closes and a 30-day quote, simulated. */
  private static final List<Observation> HISTORY =
      Sample.of(MODEL, WARM_UP + 30, 5).history().stream()
          .map(s -> s.withRealized(RealizedMeasures.NONE).withImplied(s.implied().subList(0, 1)))
          .toList();

  private static Observation withQuoteTimes(Observation session, double multiple) {
    return session.withImplied(
        session.implied().stream()
            .map(q -> new ImpliedVariance(q.kind(), q.days(), q.variance() * multiple))
            .toList());
  }

  private static double impliedSd(Observation session) {
    return Math.sqrt(session.implied().get(0).variance() * Units.SESSION);
  }

  private static Filter after(String kind, List<Observation> history) {
    Filter filter = MODEL.filter(DESK.filter(kind));
    filter.logLikelihood(history, 1);
    return filter;
  }

  private static double expectedVolatility(Filter filter) {
    return Math.sqrt(filter.posterior().mean(state -> MONTH.at(state).expectedVariance()));
  }

  /** The history through the given session after the warm-up, with the first of those changed. */
  private static List<Observation> changed(int through, UnaryOperator<Observation> change) {
    List<Observation> history = new ArrayList<>(HISTORY.subList(0, WARM_UP + through));
    history.set(WARM_UP, change.apply(history.get(WARM_UP)));
    return history;
  }

  /** Five simulated sessions, from the first that may or may not be a jump. */
  @Tag("statistical")
  @Test
  void allThreeFiltersAgreeWithPlainParticles() {
    List<Observation> full =
        Sample.of(MODEL, 2000, 6).history().stream()
            .map(session -> session.withImplied(session.implied().subList(0, 1)))
            .toList();
    MixtureKalmanFilter warm = MixtureKalmanFilter.merging(MODEL, 2);
    warm.logLikelihood(full.subList(0, WARM_UP), 0);
    GaussianBank start = new GaussianBank(1);
    int next = WARM_UP;
    do {
      start.merge(warm.belief());
    } while (Math.abs(warm.assimilate(full.get(next++), 0).jumpProbability() - 0.5) > 0.25);
    List<Observation> days = full.subList(next - 1, next + 4);
    PlainParticles exact = new PlainParticles(start, 300_000);
    List<Filter> filters =
        List.of(
            startedAt(start, "particle"),
            startedAt(start, "gaussian-sum"),
            startedAt(start, "practical"));

    for (int t = 0; t < days.size(); t++) {
      double score = exact.assimilate(MODEL.measurement().read(days.get(t)));
      for (Filter filter : filters) {
        Filter.Step step = filter.assimilate(days.get(t), t);
        // Merging blurs a doubtful jump, which shows in the next score and narrows the band.
        boolean merges = filter == filters.get(1);
        assertThat(step.logScore()).isCloseTo(score, within(merges ? 1 : 0.15));
        assertThat(step.jumpProbability()).isCloseTo(exact.mean(PlainParticles.JUMP), within(0.04));
        assertLogVariance(
            filter.posterior(), exact, PlainParticles.LOG_VARIANCE, merges ? 0.3 : 0.15);
      }
    }
    SmoothedSession first = filters.get(2).smoothed().get(0);
    assertThat(exact.mean(PlainParticles.FIRST_JUMP)).isBetween(0.1, 0.9);
    assertThat(first.jumpProbability())
        .isCloseTo(exact.mean(PlainParticles.FIRST_JUMP), within(0.05));
    assertLogVariance(first.states(), exact, PlainParticles.FIRST_LOG_VARIANCE, 0.15);
  }

  /** The tolerance is in the exact posterior's standard deviations. */
  private static void assertLogVariance(
      StateCloud cloud, PlainParticles exact, int entry, double tolerance) {
    double mean = cloud.mean(state -> Math.log(MODEL.variance(state)));
    double sd = Math.sqrt(cloud.mean(state -> Math.pow(Math.log(MODEL.variance(state)) - mean, 2)));
    assertThat(mean).isCloseTo(exact.mean(entry), within(tolerance * exact.sd(entry)));
    assertThat(sd).isCloseTo(exact.sd(entry), within(tolerance / 1.5 * exact.sd(entry)));
  }

  private static Filter startedAt(GaussianBank start, String kind) {
    int size = 256;
    Filter filter = MODEL.filter(DESK.filter(kind).withParticles(size));
    StateWriter out = new StateWriter();
    if (kind.equals("practical")) {
      GaussianBank copies = new GaussianBank(size);
      copies.repeat(start, size);
      copies.weighEqually();
      out.writeDoubles(copies.pack()).writeDoubles(copies.pack());
      out.writeList(List.<WindowSession>of(), WindowSession::save);
    } else {
      out.writeDouble(DeskState.NO_DAY).writeDoubles(start.pack());
    }
    filter.restore(new StateReader(out.toBytes()));
    return filter;
  }

  @ParameterizedTest
  @CsvSource({"particle, 4000", "particle, 0.0001", "gaussian-sum, 4000", "practical, 4000"})
  void aWildQuoteIsPassedOver(String kind, double multiple) {
    double wild = expectedVolatility(after(kind, changed(1, s -> withQuoteTimes(s, multiple))));
    double blind = expectedVolatility(after(kind, changed(1, s -> s.withImplied(List.of()))));
    assertThat(wild).isCloseTo(blind, withinPercentage(2));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e4, 1e-4, 0})
  void aWildRealizedVarianceIsPassedOver(double multiple) {
    List<Observation> history =
        changed(
            1,
            s ->
                s.withRealized(
                    RealizedMeasures.of(multiple * s.implied().get(0).variance(), Double.NaN)));
    assertThat(expectedVolatility(after("particle", history)))
        .isCloseTo(expectedVolatility(after("particle", changed(1, s -> s))), withinPercentage(2));
  }

  @ParameterizedTest
  @CsvSource({"particle, 0.1", "particle, -0.1", "gaussian-sum, -0.1", "practical, -0.1"})
  void aCloseTenPerCentOffIsForgottenInAMonth(String kind, double error) {
    List<Observation> history = changed(22, s -> s.withReturn(s.logReturn() + error));
    Observation next = history.get(WARM_UP + 1);
    history.set(WARM_UP + 1, next.withReturn(next.logReturn() - error));
    assertThat(expectedVolatility(after(kind, history)))
        .isCloseTo(expectedVolatility(after(kind, changed(22, s -> s))), withinPercentage(2));
  }

  /** On 19 October 1987 the index fell by a fifth and implied volatility rose fourfold. */
  @ParameterizedTest
  @ValueSource(strings = {"particle", "gaussian-sum", "practical"})
  void aCrashThatTheQuoteConfirmsIsBelievedAtOnce(String kind) {
    Filter filter = after(kind, HISTORY.subList(0, WARM_UP));
    Observation crash = withQuoteTimes(HISTORY.get(WARM_UP), 16).withReturn(Math.log(0.77));
    assertThat(filter.assimilate(crash, 1).jumpProbability()).isGreaterThan(0.9);
    assertThat(filter.posterior().mean(state -> MONTH.at(state).swapRate()))
        .isCloseTo(crash.implied().get(0).variance(), withinPercentage(10));
  }

  @ParameterizedTest
  @ValueSource(doubles = {-3.5, 3.5})
  void aLargeMoveOfEitherSignMultipliesTheIntensity(double deviations) {
    Filter filter = after("particle", HISTORY.subList(0, WARM_UP));
    Observation before = HISTORY.get(WARM_UP - 1);
    Observation moved =
        HISTORY
            .get(WARM_UP)
            .withImplied(before.implied())
            .withReturn(deviations * impliedSd(before));
    double calm = filter.posterior().mean(MODEL::intensity);
    filter.assimilate(withQuoteTimes(moved, deviations < 0 ? 1.4 : 0.9), 1);
    assertThat(filter.posterior().mean(MODEL::intensity)).isGreaterThan(2.5 * calm);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.1, 6})
  void theSameMarketAtAnotherScaleHasItsVolatilityInProportion(double multiple) {
    List<Observation> scaled =
        HISTORY.stream()
            .map(s -> withQuoteTimes(s, multiple * multiple).withReturn(s.logReturn() * multiple))
            .toList();
    assertThat(expectedVolatility(after("particle", scaled)) / multiple)
        .isCloseTo(expectedVolatility(after("particle", HISTORY)), withinPercentage(3));
  }

  @Test
  void aFactorThatNoInputMeasuresStaysAtItsPrior() {
    StateCloud cloud = after("particle", HISTORY).posterior();
    for (String name : List.of("scale", "slope", "short_slope")) {
      int entry = MODEL.stateNames().indexOf(name);
      assertThat(cloud.mean(state -> state[entry])).as(name).isCloseTo(0, within(1e-12));
    }
  }

  /** The quote doubles with no move in the price, and only the next quotes say whether it did. */
  @Test
  void thePracticalFilterRevisesAQuoteThatTheNextOnesContradict() {
    List<Observation> history = changed(4, s -> withQuoteTimes(s, 4));
    double atTheTime = expectedVolatility(after("practical", history.subList(0, WARM_UP + 1)));
    double clean = expectedVolatility(after("practical", HISTORY.subList(0, WARM_UP + 1)));
    List<SmoothedSession> window = after("practical", history).smoothed();
    StateCloud revised = window.get(window.size() - 4).states();

    assertThat(atTheTime).isGreaterThan(1.3 * clean);
    assertThat(Math.sqrt(revised.mean(state -> MONTH.at(state).expectedVariance())))
        .isCloseTo(clean, withinPercentage(10));
  }
}
