package io.vrpmon.internal.model.monitor.forecasts;

import io.vrpmon.internal.model.inference.contract.StateCloud;
import io.vrpmon.internal.model.inference.contract.StateFunction;
import io.vrpmon.internal.model.inference.contract.VarianceTerm;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** One set of parameter values, and the state as filtered under them. For one thread. */
public final class FilteredDraw {
  private final PricedModel priced;
  private final StateCloud cloud;

  /** Alerts, premia and forecasts ask for the same terms. */
  private final Map<VarianceTerm, VarianceTerm.Rates> meanRates = new HashMap<>();

  public FilteredDraw(PricedModel priced, StateCloud cloud) {
    this.priced = priced;
    this.cloud = cloud;
  }

  public PricedModel priced() {
    return priced;
  }

  public StateCloud cloud() {
    return cloud;
  }

  /** Throws {@link ArithmeticException} if a rate is not finite, or no variance is priced. */
  public VarianceTerm.Rates meanRates(VarianceTerm term) {
    return meanRates.computeIfAbsent(term, this::average);
  }

  private VarianceTerm.Rates average(VarianceTerm term) {
    double diffusionP = 0;
    double jumpP = 0;
    double diffusionQ = 0;
    double jumpQ = 0;
    double logContract = 0;
    int[] weighty = IntStream.range(0, cloud.size()).filter(i -> cloud.weights()[i] > 0).toArray();
    VarianceTerm.Rates[] each =
        term.atEach(
            Arrays.stream(weighty).mapToObj(i -> cloud.states()[i]).toArray(double[][]::new));
    for (int i = 0; i < each.length; i++) {
      double weight = cloud.weights()[weighty[i]];
      diffusionP += weight * each[i].diffusionP();
      jumpP += weight * each[i].jumpP();
      diffusionQ += weight * each[i].diffusionQ();
      jumpQ += weight * each[i].jumpQ();
      logContract += weight * each[i].logContract();
    }
    if (!(Double.isFinite(diffusionP + jumpP + diffusionQ + jumpQ + logContract)
        && diffusionQ + jumpQ > 0)) {
      throw new ArithmeticException("an expected variance is not a positive number");
    }
    return new VarianceTerm.Rates(diffusionP, jumpP, diffusionQ, jumpQ, logContract);
  }

  /** Posterior means by name. One that is undefined for this state is left out. */
  public Map<String, Double> means(List<StateFunction> functions) {
    Map<String, Double> means = new LinkedHashMap<>();
    functions.forEach(function -> means.put(function.name(), cloud.mean(function.value())));
    means.values().removeIf(mean -> !Double.isFinite(mean));
    return means;
  }
}
