package io.vrpmon.internal.model.inference.families.desk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.core.Units;
import io.vrpmon.internal.model.inference.contract.Filter;
import io.vrpmon.internal.model.inference.contract.Model;
import io.vrpmon.internal.model.inference.contract.ModelDefinition;
import io.vrpmon.internal.model.inference.contract.SessionPath;
import io.vrpmon.internal.model.inference.contract.StateCloud;
import io.vrpmon.internal.model.inference.contract.VarianceTerm;
import io.vrpmon.internal.model.inference.parameters.Parameters;
import io.vrpmon.internal.model.market.journal.ImpliedVariance;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.testing.Average;
import io.vrpmon.internal.testing.Sample;
import java.time.DayOfWeek;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DeskModelTest {
  private static final ModelDefinition DESK = new DeskFamily().definitions().get(0);
  private static final DeskModel MODEL = new DeskModel(DESK.defaults());
  private static final VarianceTerm MONTH = MODEL.term(30 / Units.DAYS_PER_YEAR);

  @ParameterizedTest
  @CsvSource({"5, 40000", "126, 8000"})
  void inATurbulentStateExpectedVarianceIsTheSimulatedMean(int sessions, int paths) {
    double[] start = MODEL.typicalState();
    Map.of("V", 0.2, "fast", 1.0, "lambda", 30.0, "stress", 0.05, "shock_scale", 2.0)
        .forEach((name, value) -> start[MODEL.stateNames().indexOf(name)] = value);
    Average simulated = new Average();
    RandomStream random = new RandomStream(1);
    SessionPath path = new SessionPath();
    for (int i = 0; i < paths; i++) {
      double[] state = start.clone();
      double sum = 0;
      for (int t = 0; t < sessions; t++) {
        MODEL.advance(state, random, path);
        sum += path.quadraticVariation();
      }
      simulated.add(sum / sessions);
    }
    assertThat(MODEL.term(sessions * Units.SESSION).at(start).expectedVariance())
        .isCloseTo(simulated.mean(), within(4 * simulated.standardError()));
  }

  @Test
  void theImpliedVariancesGradientMatchesFiniteDifferences() {
    DeskTerm term = MODEL.deskTerm(0.25);
    double[] slots = IntStream.range(0, Slot.COUNT).mapToDouble(i -> 0.1 * (i % 4)).toArray();
    slots[Slot.EXCITATION] = 10;
    double[] gradient = new double[Slot.COUNT];
    double value = term.logImplied(slots, 1.5, ImpliedVariance.Kind.SWAP, gradient);
    for (int i = 0; i < Slot.LASTING; i++) {
      double[] moved = slots.clone();
      moved[i] += 1e-6;
      assertThat(
              (term.logImplied(moved, 1.5, ImpliedVariance.Kind.SWAP, new double[Slot.COUNT])
                      - value)
                  / 1e-6)
          .isCloseTo(gradient[i], within(1e-5));
    }
  }

  /**
   * The filter's Kalman steps against plain simulation from the same starting cloud, on a fall of 1
   * to 4 standard deviations.
   */
  @ParameterizedTest
  @ValueSource(doubles = {1, 2.5, 4})
  void oneStepOnAReturnAgreesWithSimulation(double sigmas) {
    List<Observation> history = Sample.of(MODEL, 101, 1).history();
    Filter filter = MODEL.filter(DESK.defaultFilter());
    filter.logLikelihood(history.subList(0, 100), 0);
    StateCloud before = filter.posterior();
    double sd = Math.sqrt(before.mean(MODEL::variance) * Units.SESSION);
    double width = 0.3 * sd;
    int paths = 400_000;
    Average jumped = new Average();
    Average logVariance = new Average();
    RandomStream random = new RandomStream(2);
    SessionPath path = new SessionPath();
    for (int i = 0; i < paths; i++) {
      double[] state = before.states()[i % before.size()].clone();
      MODEL.advance(state, random, path);
      if (Math.abs(path.logReturn + sigmas * sd) < width / 2) {
        jumped.add(Math.min(1, path.jumps));
        logVariance.add(Math.log(state[Slot.MEDIUM]));
      }
    }
    Observation next = history.get(100);
    Filter.Step step =
        filter.assimilate(Observation.empty(next.date(), next.time()).withReturn(-sigmas * sd), 0);
    assertThat(step.logScore()).isCloseTo(Math.log(jumped.count() / (paths * width)), within(0.2));
    assertThat(step.jumpProbability()).isCloseTo(jumped.mean(), within(0.07));
    assertThat(filter.posterior().mean(state -> Math.log(state[Slot.MEDIUM])))
        .isCloseTo(logVariance.mean(), within(0.08));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.1, 10})
  void fromClosesAndOneIndexItFindsAMarketFarCalmerOrWilderThanItsOwn(double multiple) {
    Parameters values = DESK.defaults();
    Model other = DESK.build(values.with("base_variance", multiple * values.get("base_variance")));
    Sample sample = Sample.of(other, 750, 3);
    assertThat(trackingError(MODEL, sample)).isLessThan(1.3 * trackingError(other, sample));
  }

  private static double trackingError(Model model, Sample sample) {
    Filter filter = model.filter(DESK.defaultFilter().withParticles(32));
    Average errors = new Average();
    for (int t = 0; t < 750; t++) {
      Observation all = sample.history().get(t);
      filter.assimilate(seen(all, all.logReturn(), all.implied().get(0).variance()), 0);
      errors.add(
          Math.log(
              filter.posterior().mean(MODEL::variance) / model.variance(sample.states().get(t))));
    }
    return errors.rootMeanSquare();
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.1, 10})
  void theSameMarketAtAnotherScaleHasItsExpectedVarianceInProportion(double multiple) {
    assertThat(expectedVarianceAtScale(multiple) / multiple)
        .isCloseTo(expectedVarianceAtScale(1), withinPercentage(4));
  }

  private static double expectedVarianceAtScale(double multiple) {
    Filter filter = MODEL.filter(DESK.defaultFilter());
    for (Observation all : Sample.of(MODEL, 250, 2).history()) {
      filter.assimilate(
          seen(
              all,
              Math.sqrt(multiple) * all.logReturn(),
              multiple * all.implied().get(0).variance()),
          0);
    }
    return filter.posterior().mean(state -> MONTH.at(state).expectedVariance());
  }

  /** On a Thursday, whose 30 days hold about the usual number of weekdays. */
  @Test
  void onACrashDayImpliedVarianceStaysOnTheQuote() {
    List<Observation> history = Sample.of(MODEL, 110, 1).history();
    int day = 100;
    while (history.get(day).date().getDayOfWeek() != DayOfWeek.THURSDAY) {
      day++;
    }
    Filter filter = MODEL.filter(DESK.defaultFilter());
    filter.logLikelihood(history.subList(0, day), 0);
    double before = history.get(day - 1).implied().get(0).variance();
    filter.assimilate(
        seen(history.get(day), -4 * Math.sqrt(before * Units.SESSION), 2 * before), 0);
    assertThat(filter.posterior().mean(state -> MONTH.at(state).logContract()))
        .isCloseTo(2 * before, withinPercentage(2));
  }

  private static Observation seen(Observation day, double logReturn, double monthImplied) {
    return Observation.empty(day.date(), day.time())
        .withReturn(logReturn)
        .withImplied(
            List.of(new ImpliedVariance(ImpliedVariance.Kind.LOG_CONTRACT, 30, monthImplied)));
  }

  @Test
  void parametersThatExplodeOnlyAfterAMonthAreRefused() {
    Parameters values = DESK.defaults().with("excitation", 28);
    assertThat(new ExpectedVariance(Dynamics.of(values), 1.0 / 12).returnCovariance()).isFinite();
    assertThatThrownBy(() -> DESK.build(values))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("infinite");
  }

  @Test
  void explosiveExcitationIsRefused() {
    assertThatThrownBy(() -> DESK.build(DESK.defaults().with("excitation", 100)))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("excitation");
  }
}
