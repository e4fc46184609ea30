package io.vrpmon.internal.model.inference.families.fulopli;

import static io.vrpmon.internal.model.inference.families.fulopli.PaperDesign.MODEL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.model.inference.contract.Filter;
import io.vrpmon.internal.model.inference.contract.FilterSettings;
import io.vrpmon.internal.model.inference.contract.StateCloud;
import io.vrpmon.internal.model.inference.filters.BootstrapProposal;
import io.vrpmon.internal.model.inference.filters.ParticleFilter;
import io.vrpmon.internal.model.inference.filters.Proposal;
import io.vrpmon.internal.model.inference.parameters.Parameters;
import io.vrpmon.internal.model.inference.sampling.Vectors;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.testing.Sample;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("statistical")
class ExactFilterTest {
  private record Joined(Proposal start, Proposal move) implements Proposal {
    @Override
    public int dimension() {
      return 2;
    }

    @Override
    public void initialise(double[][] states, Observation first, RandomStream random) {
      start.initialise(states, first, random);
    }

    @Override
    public void propagate(
        double[][] states, Observation day, RandomStream random, double[] weights, double[] jumps) {
      move.propagate(states, day, random, weights, jumps);
    }
  }

  private static FilterSettings exact(int points) {
    return FilterSettings.of(FulopLiFamily.EXACT, points);
  }

  private static double[] logLikelihoods(
      FulopLiModel model, int points, List<Observation> history, int seeds) {
    return IntStream.range(0, seeds)
        .mapToDouble(seed -> model.filter(exact(points)).logLikelihood(history, seed))
        .toArray();
  }

  /**
   * The particles share no code with the lattice's densities. The affine case spends its time at
   * both floors, and the others have a step with no spread or a jump with no size.
   */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "beta=1",
        "xi_1=1,xi_2=1,sigma_v=0.9,sigma_lambda=4,theta_v=0.006,theta_lambda=0.2,beta=0.3,sigma_e=0.2",
        "sigma_lambda=0",
        "rho=-1",
        "mu_v=0,theta_lambda=20"
      })
  void agreesWithManyParticles(String changes) {
    Parameters values = PaperDesign.PARAMETERS;
    for (String change : changes.split(",", -1)) {
      String[] parts = change.split("=", -1);
      values = values.with(parts[0], Double.parseDouble(parts[1]));
    }
    FulopLiModel model = new FulopLiModel(values);
    List<Observation> history = PaperDesign.thinned(Sample.of(model, 25, 4).history(), 0.8, 0.9);
    Proposal start = new ExactProposal(model);
    // Guided particles seldom reach the floor, and blind ones need a return with noise of its own.
    Proposal move = values.get("xi_1") == 1 ? new BootstrapProposal(model) : start;
    Filter particles =
        new ParticleFilter(new Joined(start, move), move.equals(start) ? 10_000 : 100_000);
    Filter lattice = model.filter(exact(2048));

    assertThat(lattice.logLikelihood(history, 1))
        .isCloseTo(particles.logLikelihood(history, 1), within(0.25));
    for (int entry : new int[] {0, 1}) {
      StateCloud expected = particles.posterior();
      double mean = expected.mean(state -> state[entry]);
      double sd = Math.sqrt(expected.mean(state -> Math.pow(state[entry] - mean, 2)));
      assertThat(lattice.posterior().mean(state -> state[entry]))
          .isCloseTo(mean, within(0.15 * sd));
      assertThat(lattice.posterior().mean(state -> state[entry] < mean + sd ? 1 : 0))
          .isCloseTo(expected.mean(state -> state[entry] < mean + sd ? 1 : 0), within(0.05));
    }
  }

  /** Sixteen points are far too few to hold the posterior, so the resampling has to be right. */
  @Test
  void theLikelihoodIsUnbiasedHoweverFewThePoints() {
    List<Observation> history = Sample.of(MODEL, 12, 2).history();
    double truth = MODEL.filter(exact(4096)).logLikelihood(history, 1);
    double[] ratios =
        Arrays.stream(logLikelihoods(MODEL, 16, history, 150))
            .map(estimate -> Math.exp(estimate - truth))
            .toArray();

    assertThat(Vectors.sd(ratios)).isBetween(0.02, 1.0);
    assertThat(Vectors.mean(ratios)).isCloseTo(1, within(4 * Vectors.sd(ratios) / Math.sqrt(150)));
  }

  @Test
  void aCrashLeavesLittleNoise() {
    List<Observation> history = new ArrayList<>(Sample.of(MODEL, 40, 3).history());
    history.set(30, history.get(30).withReturn(-0.09));
    history.set(31, history.get(31).withReturn(0.07));

    double[] found = logLikelihoods(MODEL, 2048, history, 6);

    assertThat(Vectors.sd(found)).isLessThan(0.2);
    assertThat(Vectors.mean(found))
        .isCloseTo(logLikelihoods(MODEL, 8192, history, 1)[0], within(0.3));
  }

  @Test
  void theDefaultFilterStartsFromTheSameLawWhenTheFirstQuotesLieInItsTail() {
    FulopLiModel busier = new FulopLiModel(PaperDesign.PARAMETERS.with("theta_lambda", 3));
    List<Observation> history = Sample.of(busier, 5, 1).history();

    assertThat(MODEL.filter(PaperDesign.FILTER).logLikelihood(history, 1))
        .isCloseTo(MODEL.filter(exact(2048)).logLikelihood(history, 1), within(1.0));
  }

  @Test
  void anEmptySessionScoresZeroAndFollowsTheDrift() {
    List<Observation> history = Sample.of(MODEL, 30, 3).history();
    Filter filter = MODEL.filter(exact(2048));
    filter.logLikelihood(history, 1);
    double v = filter.posterior().mean(MODEL::variance);
    double l = filter.posterior().mean(MODEL::intensity);

    Filter.Step step =
        filter.assimilate(history.get(0).withReturn(Double.NaN).withImplied(List.of()), 1);

    assertThat(step.logScore()).isZero();
    assertThat(step.jumpProbability()).isCloseTo(l / 252, withinPercentage(0.5));
    assertThat(filter.posterior().mean(MODEL::variance))
        .isCloseTo(v + (5 * (0.015 - v) + 0.015 * l) / 252, withinPercentage(0.02));
  }

  @Test
  void wildParametersGiveNeitherNaNNorAFalselyHighLikelihood() {
    RandomStream random = new RandomStream(2);
    List<Observation> history = PaperDesign.thinned(Sample.of(MODEL, 12, 3).history(), 0.7, 0.9);
    double truth = MODEL.filter(exact(512)).logLikelihood(history, 0);

    for (int draw = 0; draw < 40; draw++) {
      Parameters values = PaperDesign.wild(random);
      assertThat(new FulopLiModel(values).filter(exact(64)).logLikelihood(history, draw))
          .as("%s", values.asMap())
          .isNotNaN()
          .isLessThan(truth + 5);
    }
  }
}
