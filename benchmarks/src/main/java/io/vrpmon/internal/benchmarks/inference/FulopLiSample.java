package io.vrpmon.internal.benchmarks.inference;

import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.model.inference.contract.Filter;
import io.vrpmon.internal.model.inference.contract.FilterSettings;
import io.vrpmon.internal.model.inference.contract.Model;
import io.vrpmon.internal.model.inference.contract.ModelDefinition;
import io.vrpmon.internal.model.inference.contract.StateCloud;
import io.vrpmon.internal.model.inference.families.ModelCatalog;
import io.vrpmon.internal.model.inference.parameters.Parameters;
import io.vrpmon.internal.model.market.journal.ImpliedVariance;
import io.vrpmon.internal.model.market.journal.Observation;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * A history simulated by {@code baselines/rbpf.c}, from Table 4 of Fulop and Li (2015).
 *
 * @param csv as the baseline writes and reads it
 * @param states the true variance and intensity of each day
 */
record FulopLiSample(String csv, List<Observation> history, List<double[]> states) {
  static final int DAYS = 4000;
  static final ModelDefinition DEFINITION = ModelCatalog.named("fulop-li");
  static final FilterSettings FILTER =
      DEFINITION.defaultFilter().withParticles(64).withJumpNodes(5);

  static final Parameters PARAMETERS =
      DEFINITION
          .defaults()
          .with(Map.of("mu", 0.05, "mu_J", -0.015, "sigma_J", 0.01, "rho", -0.7, "sigma_e", 0.06))
          .with(
              Map.of("kappa_v", 5.0, "theta_v", 0.015, "sigma_v", 2.5, "xi_1", 2.0, "mu_v", 0.015))
          .with(
              Map.of(
                  "kappa_lambda",
                  1.5,
                  "theta_lambda",
                  0.5,
                  "sigma_lambda",
                  0.35,
                  "xi_2",
                  2.0,
                  "beta",
                  1.0))
          .with(Map.of("mu_J_Q", -0.025, "mu_v_Q", 0.015, "gamma_v", -1.5, "gamma_lambda", -0.5));

  private static final double[] TENOR_DAYS = {365.0 / 12, 365.0 / 2, 365};

  static FulopLiSample parse(String csv) {
    List<Observation> history = new ArrayList<>();
    List<double[]> states = new ArrayList<>();
    for (String line : csv.lines().skip(1).toList()) {
      double[] row = Arrays.stream(line.split(",", -1)).mapToDouble(Double::parseDouble).toArray();
      List<ImpliedVariance> swaps =
          IntStream.range(0, TENOR_DAYS.length)
              .mapToObj(
                  i -> new ImpliedVariance(ImpliedVariance.Kind.SWAP, TENOR_DAYS[i], row[1 + i]))
              .toList();
      history.add(
          Observation.empty(LocalDate.EPOCH.plusDays(history.size()), Instant.EPOCH)
              .withReturn(row[0])
              .withImplied(swaps));
      states.add(new double[] {row[4], row[5]});
    }
    return new FulopLiSample(csv, history, states);
  }

  /** One whole likelihood, from the parameters on. */
  static double logLikelihood(List<Observation> history, FilterSettings filter, long seed) {
    return DEFINITION.build(PARAMETERS).filter(filter).logLikelihood(history, seed);
  }

  /** Root mean square errors of the filtered variance and intensity. */
  double[] filteringErrors() {
    Model model = DEFINITION.build(PARAMETERS);
    Filter filter = model.filter(FILTER);
    double[] squares = new double[2];
    for (int t = 0; t < history.size(); t++) {
      filter.assimilate(history.get(t), RandomStream.derive(0, t));
      StateCloud cloud = filter.posterior();
      squares[0] += Math.pow(cloud.mean(model::variance) - states.get(t)[0], 2);
      squares[1] += Math.pow(cloud.mean(model::intensity) - states.get(t)[1], 2);
    }
    return Arrays.stream(squares).map(sum -> Math.sqrt(sum / history.size())).toArray();
  }
}
