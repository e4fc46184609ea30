package io.vrpmon.internal.model.inference.estimation;

import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.kernels.StandardNormal;
import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.inference.contract.Filter;
import io.vrpmon.internal.model.inference.contract.FilterSettings;
import io.vrpmon.internal.model.inference.contract.Model;
import io.vrpmon.internal.model.inference.contract.ModelDefinition;
import io.vrpmon.internal.model.inference.contract.SessionPath;
import io.vrpmon.internal.model.inference.contract.VarianceTerm;
import io.vrpmon.internal.model.inference.filters.ParticleFilter;
import io.vrpmon.internal.model.inference.filters.Proposal;
import io.vrpmon.internal.model.inference.parameters.DefaultFit;
import io.vrpmon.internal.model.inference.parameters.EstimationMethod;
import io.vrpmon.internal.model.inference.parameters.ParameterSpec;
import io.vrpmon.internal.model.inference.parameters.Prior;
import io.vrpmon.internal.model.inference.sampling.Vectors;
import io.vrpmon.internal.model.market.journal.Channel;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.testing.Sample;
import java.util.Arrays;
import java.util.List;
import java.util.Set;

/**
 * A hidden AR(1) series seen through unit noise. The samplers get a bootstrap particle filter; the
 * exact posterior comes from the Kalman filter on a grid.
 */
record NoisyAutoregression(double level, double persistence, double shock)
    implements Model, Proposal {
  /** A filter that favours large shocks and adds 7 besides, so that its likelihood is biased. */
  static final String BIASED = "biased";

  static final ModelDefinition DEFINITION =
      new ModelDefinition(
          "ar",
          "ar",
          List.of(
              ParameterSpec.real("level", -2, Prior.normal(0, 2))
                  // Of no help here, but the posterior must not change for it.
                  .pinnedAs(p -> 1 + p.get("shock"), p -> p.get("persistence")),
              ParameterSpec.between("persistence", -0.5, -1, 1, Prior.uniform(-1, 1)),
              ParameterSpec.nonNegative("shock", 3, Prior.normal(0.5, 1))),
          List.of(Set.of(Channel.RETURN)),
          List.of(FilterSettings.of(FilterSettings.PARTICLE, 48)),
          EstimationMethod.PMCMC,
          DefaultFit.UNKNOWN,
          p -> new NoisyAutoregression(p.get("level"), p.get("persistence"), p.get("shock")));
  static final List<Observation> HISTORY =
      Sample.of(new NoisyAutoregression(1, 0.7, 0.9), 70, 3).history();

  NoisyAutoregression {
    if (level > 2 && persistence < 0) {
      throw new InvalidInputException("a joint restriction, as real models have");
    }
  }

  record Exact(double logEvidence, double[] means, double[] sds) {}

  /** The midpoint rule, with the priors' densities written out. */
  static Exact exact(List<Observation> history) {
    int cells = 60;
    double mass = 0;
    double[] first = new double[3];
    double[] second = new double[3];
    for (int n = 0; n < cells * cells * cells; n++) {
      double[] x = {
        -4 + 10 * (n % cells + 0.5) / cells,
        -1 + 2 * (n / cells % cells + 0.5) / cells,
        3 * (n / cells / cells + 0.5) / cells
      };
      if (x[0] <= 2 || x[1] >= 0) {
        double prior =
            StandardNormal.density(x[0] / 2)
                / 2
                * 0.5
                * StandardNormal.density(x[2] - 0.5)
                / StandardNormal.cdf(0.5);
        double weight = prior * Math.exp(new NoisyAutoregression(x[0], x[1], x[2]).kalman(history));
        mass += weight;
        Arrays.setAll(first, i -> first[i] + weight * x[i]);
        Arrays.setAll(second, i -> second[i] + weight * x[i] * x[i]);
      }
    }
    double[] means = Vectors.times(1 / mass, first);
    double[] sds = Vectors.times(1 / mass, second);
    Arrays.setAll(sds, i -> Math.sqrt(sds[i] - means[i] * means[i]));
    double possibleShare = 1 - 0.5 * StandardNormal.cdf(-1);
    return new Exact(Math.log(mass * 60 / Math.pow(cells, 3) / possibleShare), means, sds);
  }

  private double kalman(List<Observation> history) {
    double mean = 0;
    double variance = 0;
    double sum = 0;
    for (Observation day : history) {
      mean *= persistence;
      variance = persistence * persistence * variance + shock * shock;
      double error = day.logReturn() - level - mean;
      sum += StandardNormal.logDensity(error, variance + 1);
      variance /= variance + 1;
      mean += variance * error;
    }
    return sum;
  }

  @Override
  public Filter filter(FilterSettings settings) {
    double biasPerSession = settings.kind().equals(BIASED) ? 0.1 + 0.06 * shock : 0;
    return new ParticleFilter(new Biased(this, biasPerSession), settings.particles());
  }

  private record Biased(Proposal proposal, double bias) implements Proposal {
    @Override
    public int dimension() {
      return 1;
    }

    @Override
    public void initialise(double[][] states, Observation first, RandomStream random) {
      proposal.initialise(states, first, random);
    }

    @Override
    public void propagate(
        double[][] states,
        Observation day,
        RandomStream random,
        double[] logWeights,
        double[] jumps) {
      proposal.propagate(states, day, random, logWeights, jumps);
      Arrays.setAll(logWeights, i -> logWeights[i] + bias);
    }
  }

  @Override
  public int dimension() {
    return 1;
  }

  @Override
  public void initialise(double[][] states, Observation first, RandomStream random) {
    Arrays.fill(states[0], 0);
  }

  @Override
  public void propagate(
      double[][] states,
      Observation day,
      RandomStream random,
      double[] logWeights,
      double[] jumps) {
    for (int i = 0; i < logWeights.length; i++) {
      states[0][i] = persistence * states[0][i] + shock * random.normal();
      double error = day.logReturn() - level - states[0][i];
      logWeights[i] = -0.5 * error * error - StandardNormal.LOG_SQRT_2PI;
    }
  }

  @Override
  public void advance(double[] state, RandomStream random, SessionPath path) {
    state[0] = persistence * state[0] + shock * random.normal();
  }

  @Override
  public Observation observe(
      double[] state, SessionPath path, Observation blank, RandomStream random) {
    return blank.withReturn(level + state[0] + random.normal());
  }

  @Override
  public List<String> stateNames() {
    return List.of("x");
  }

  @Override
  public double[] typicalState() {
    return new double[1];
  }

  @Override
  public double variance(double[] state) {
    return 1;
  }

  @Override
  public double intensity(double[] state) {
    return 0;
  }

  @Override
  public VarianceTerm term(double years) {
    return state -> new VarianceTerm.Rates(1, 0, 1, 0, 1);
  }
}
