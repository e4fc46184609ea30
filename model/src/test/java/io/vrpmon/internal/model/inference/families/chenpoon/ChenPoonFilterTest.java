package io.vrpmon.internal.model.inference.families.chenpoon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.kernels.StandardNormal;
import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.inference.contract.Filter;
import io.vrpmon.internal.model.inference.contract.FilterSettings;
import io.vrpmon.internal.model.inference.contract.SessionPath;
import io.vrpmon.internal.model.inference.families.ModelCatalog;
import io.vrpmon.internal.model.inference.filters.ParticleFilter;
import io.vrpmon.internal.model.inference.filters.Proposal;
import io.vrpmon.internal.model.inference.parameters.Parameters;
import io.vrpmon.internal.model.market.journal.Cumulants;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.testing.Sample;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("statistical")
class ChenPoonFilterTest {
  /** Table 2's process jumps once in thirty years; this one about once a month. */
  private static final Parameters LIVELY =
      ModelCatalog.named("chen-poon").defaults().with("theta_lambda", 8);

  /** The oracle draws jumps and factors blindly, so it needs cumulants that say little. */
  @Test
  void adaptedProposalGivesABlindFiltersLikelihood() {
    ChenPoonModel model =
        new ChenPoonModel(
            LIVELY.with(
                Map.of(
                    "sigma_22", 0.004, "sigma_23", 0.004, "sigma_32", 0.004, "sigma_33", 0.004)));
    List<Observation> history =
        Sample.of(model, 30, 6).history().stream().map(day -> day.withReturn(Double.NaN)).toList();
    OversampledJumps adapted = new OversampledJumps(model, false);
    Proposal blind =
        new Proposal() {
          @Override
          public int dimension() {
            return 2;
          }

          @Override
          public void initialise(double[][] states, Observation first, RandomStream random) {
            adapted.initialise(states, first, random);
          }

          @Override
          public void propagate(
              double[][] states, Observation seen, RandomStream random, double[] out, double[] p) {
            for (int i = 0; i < out.length; i++) {
              double[] x = {states[0][i], states[1][i]};
              model.advance(x, random, new SessionPath());
              states[0][i] = x[0];
              states[1][i] = x[1];
              for (Cumulants one : seen.cumulants().subList(1, 3)) {
                CumulantMeasurement.Tenor tenor = model.measurement().tenor(one.days());
                out[i] +=
                    StandardNormal.logDensity(one.second() - tenor.second().at(x[0], x[1]), 1.6e-5)
                        + StandardNormal.logDensity(
                            one.third() - tenor.third().at(x[0], x[1]), 1.6e-5);
              }
            }
          }
        };
    assertThat(new ParticleFilter(adapted, 20_000).logLikelihood(history, 1))
        .isCloseTo(new ParticleFilter(blind, 40_000).logLikelihood(history, 1), within(0.3));
  }

  /** One step from a known state, against the simulator's own frequency of such returns. */
  @ParameterizedTest
  @ValueSource(doubles = {-0.06, 0, 0.05})
  void returnDensityMatchesTheSimulator(double logReturn) {
    ChenPoonModel model = new ChenPoonModel(LIVELY);
    RandomStream random = new RandomStream(7);
    SessionPath path = new SessionPath();
    int hits = 0;
    int draws = 1_000_000;
    for (int i = 0; i < draws; i++) {
      model.advance(new double[] {0.04, 60}, random, path);
      hits += Math.abs(path.logReturn - logReturn) < 0.002 ? 1 : 0;
    }
    double[][] states = new double[2][20_000];
    Arrays.fill(states[0], 0.04);
    Arrays.fill(states[1], 60);
    double[] logWeights = new double[20_000];
    Observation day = Observation.empty(LocalDate.EPOCH, Instant.EPOCH).withReturn(logReturn);
    new OversampledJumps(model, false)
        .propagate(states, day, random, logWeights, new double[20_000]);
    assertThat(Arrays.stream(logWeights).map(Math::exp).average().orElseThrow())
        .isCloseTo(hits / 0.004 / draws, withinPercentage(8));
  }

  @Test
  void aCrashOnACalmDayIsAJumpThatExcitesTheIntensity() {
    ChenPoonModel model = new ChenPoonModel(ModelCatalog.named("chen-poon").defaults());
    List<Observation> history = Sample.of(model, 21, 8).history();
    Filter filter = model.filter(FilterSettings.of(FilterSettings.PARTICLE, 1000));
    filter.logLikelihood(history.subList(0, 20), 1);
    Observation crash =
        model
            .observe(
                new double[] {0.12, 25}, new SessionPath(), history.get(20), new RandomStream(1))
            .withReturn(-0.23);
    assertThat(filter.assimilate(crash, 2).jumpProbability()).isGreaterThan(0.99);
    assertThat(filter.posterior().mean(model::intensity)).isCloseTo(25, within(2.0));
  }

  @Test
  void smoothingBeatsFilteringAndItsBandsCoverTheTruth() {
    ChenPoonModel model = new ChenPoonModel(LIVELY);
    Sample sample = Sample.of(model, 400, 9);
    double[][][] paths = model.smooth(sample.history(), 1000, 99, 1);
    Filter filter = model.filter(FilterSettings.of(FilterSettings.PARTICLE, 1000));
    double filtered = 0;
    double smoothed = 0;
    int covered = 0;
    for (int t = 0; t < 400; t++) {
      int session = t;
      double truth = sample.states().get(t)[0];
      double[] draws =
          Arrays.stream(paths).mapToDouble(path -> path[session][0]).sorted().toArray();
      filter.assimilate(sample.history().get(t), t);
      filtered += Math.pow(filter.posterior().mean(model::variance) - truth, 2);
      smoothed += Math.pow(Arrays.stream(draws).average().orElseThrow() - truth, 2);
      covered += draws[4] <= truth && truth <= draws[94] ? 1 : 0;
    }
    assertThat(smoothed).isLessThan(0.9 * filtered);
    assertThat(covered / 400.0).isBetween(0.85, 0.95);
  }

  @Test
  void smoothingPieceByPieceChangesNoBit() {
    ChenPoonModel model = new ChenPoonModel(LIVELY);
    List<Observation> history = Sample.of(model, 50, 10).history();
    assertThat(new BackwardSmoother(model, history, 100, 7, 1).draw(3))
        .isDeepEqualTo(new BackwardSmoother(model, history, 100, 1).draw(3));
  }

  @ParameterizedTest
  @CsvSource({"gamma_Jx, 40", "gamma_Jlambda, -0.2", "kappa_lambda, 2", "eta_u, 1.5"})
  void parametersThatDefineNoProcessAreRefusedByName(String name, double value) {
    assertThatThrownBy(() -> new ChenPoonModel(LIVELY.with(name, value)))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(name);
  }
}
