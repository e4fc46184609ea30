package io.vrpmon.internal.model.monitor.fold;

import io.vrpmon.internal.model.core.Units;
import io.vrpmon.internal.model.inference.contract.Model;
import io.vrpmon.internal.model.inference.contract.StateCloud;
import io.vrpmon.internal.model.inference.contract.StateFunction;
import io.vrpmon.internal.model.inference.contract.VarianceTerm;
import io.vrpmon.internal.model.monitor.forecasts.Draws;
import io.vrpmon.internal.model.monitor.outputs.Output;
import io.vrpmon.internal.model.monitor.outputs.Stamp;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Prices a filtered state's premium at each horizon, under one parameter set. */
final class PremiumCurve {
  private final List<Horizon> horizons;

  /** A published premium with the draws behind its band. */
  record Point(Output.Premium premium, Draws draws) {}

  /**
   * With posterior draws, {@code uncertain} has a term for each, and the band shows parameter
   * uncertainty too.
   */
  private record Horizon(int days, VarianceTerm term, List<VarianceTerm> uncertain) {}

  PremiumCurve(Model model, List<Model> drawn, List<Integer> horizonDays) {
    horizons =
        horizonDays.stream()
            .map(
                days -> {
                  double years = days / Units.DAYS_PER_YEAR;
                  VarianceTerm term = model.term(years);
                  return new Horizon(
                      days,
                      term,
                      drawn.isEmpty()
                          ? List.of(term)
                          : drawn.stream().map(other -> other.term(years)).toList());
                })
            .toList();
  }

  List<Point> at(Stamp stamp, StateCloud cloud, double[][] states) {
    return horizons.stream()
        .map(
            horizon -> {
              double[] premia = new double[states.length];
              Arrays.setAll(
                  premia,
                  i -> horizon.uncertain.get(i % horizon.uncertain.size()).at(states[i]).premium());
              Draws draws = Draws.of(premia);
              VarianceTerm.Rates mean = meanRates(horizon.term, cloud);
              return new Point(
                  new Output.Premium(
                      stamp,
                      horizon.days,
                      mean.expectedVariance(),
                      mean.swapRate(),
                      mean.logContract(),
                      draws.band(mean.premium()),
                      mean.diffusionP() - mean.diffusionQ(),
                      mean.jumpP() - mean.jumpQ(),
                      means(horizon.term.details(), cloud)),
                  draws);
            })
        .toList();
  }

  /** Throws {@link ArithmeticException} if a rate is not finite, or no variance is priced. */
  static VarianceTerm.Rates meanRates(VarianceTerm term, StateCloud cloud) {
    double diffusionP = 0;
    double jumpP = 0;
    double diffusionQ = 0;
    double jumpQ = 0;
    double logContract = 0;
    for (int i = 0; i < cloud.size(); i++) {
      double weight = cloud.weights()[i];
      if (weight > 0) {
        VarianceTerm.Rates rates = term.at(cloud.states()[i]);
        diffusionP += weight * rates.diffusionP();
        jumpP += weight * rates.jumpP();
        diffusionQ += weight * rates.diffusionQ();
        jumpQ += weight * rates.jumpQ();
        logContract += weight * rates.logContract();
      }
    }
    if (!(Double.isFinite(diffusionP + jumpP + diffusionQ + jumpQ + logContract)
        && diffusionQ + jumpQ > 0)) {
      throw new ArithmeticException("an expected variance is not a positive number");
    }
    return new VarianceTerm.Rates(diffusionP, jumpP, diffusionQ, jumpQ, logContract);
  }

  /** Posterior means by name. One that is undefined for this state is left out. */
  static Map<String, Double> means(List<StateFunction> functions, StateCloud cloud) {
    Map<String, Double> means = new LinkedHashMap<>();
    functions.forEach(function -> means.put(function.name(), cloud.mean(function.value())));
    means.values().removeIf(mean -> !Double.isFinite(mean));
    return means;
  }
}
