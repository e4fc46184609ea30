package io.vrpmon.internal.model.monitor.forecasts;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.model.inference.contract.Model;
import io.vrpmon.internal.model.inference.contract.SessionPath;
import io.vrpmon.internal.model.inference.contract.StateCloud;
import io.vrpmon.internal.model.inference.contract.VarianceTerm;
import io.vrpmon.internal.model.monitor.outputs.Target;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;

/**
 * Simulated futures at one horizon.
 *
 * @param riskAversion one entry for each of the model's measures
 */
public record Forecast(int horizonSessions, Map<Target, Draws> targets, List<Draws> riskAversion) {
  public static final List<Integer> HORIZONS = List.of(1, 5, 22);

  /** The tenor of the premium that is forecast and that alerts watch. */
  public static final int PREMIUM_DAYS = 30;

  private static final double MAX_STANDARD_ERRORS = 6;

  public Draws of(Target target) {
    return Objects.requireNonNull(targets.get(target));
  }

  /**
   * Simulates the model from the filtered state, one forecast for each of {@link #HORIZONS}. Every
   * other path stops at each horizon: the one-session tails, where value at risk is read, need the
   * most paths and cost the least.
   *
   * @param expectedVariance the exact expected quadratic variation, annualised, by horizon
   */
  public static List<Forecast> simulate(
      Model model,
      VarianceTerm premium,
      StateCloud cloud,
      IntToDoubleFunction expectedVariance,
      RealizedScale scale,
      int paths,
      long key) {
    RandomStream random = new RandomStream(key);
    double[][] states = cloud.resample(paths, random.uniform());
    Arrays.setAll(states, i -> states[i].clone());
    double[] returns = new double[paths];
    double[] realized = new double[paths];
    double[] variation = new double[paths];
    double noise = scale.noise();
    double ratio = scale.ratio() * PortableMath.exp(-noise * noise / 2);
    SessionPath path = new SessionPath();
    List<Forecast> forecasts = new ArrayList<>();
    int alive = paths;
    int elapsed = 0;
    for (int horizon : HORIZONS) {
      for (; elapsed < horizon; elapsed++) {
        for (int i = 0; i < alive; i++) {
          model.advance(states[i], random, path);
          returns[i] += path.logReturn;
          variation[i] += path.quadraticVariation();
          realized[i] +=
              Double.isNaN(path.realizedVariance) || !scale.hasSeenAny()
                  ? ratio * path.quadraticVariation() * PortableMath.exp(noise * random.normal())
                  : path.realizedVariance;
        }
      }
      double correction =
          correction(
              Arrays.copyOf(variation, alive), horizon * expectedVariance.applyAsDouble(horizon));
      forecasts.add(
          collect(
              model,
              premium,
              horizon,
              Arrays.copyOf(states, alive),
              returns,
              realized,
              correction));
      alive /= 2;
      for (int i = 0; i < alive; i++) {
        int kept = 2 * i + random.below(2);
        states[i] = states[kept];
        returns[i] = returns[kept];
        variation[i] = variation[kept];
        realized[i] = realized[kept];
      }
    }
    return forecasts;
  }

  /**
   * Rare jumps make a simulated mean noisy. Quadratic variation's mean is known exactly and shares
   * that noise, so their ratio corrects the mean of realized variance. A gap too wide to be noise
   * is a term that the model's prices leave out.
   */
  private static double correction(double[] variation, double exactMean) {
    double sum = 0;
    double squares = 0;
    for (double value : variation) {
      sum += value;
      squares += (value - exactMean) * (value - exactMean);
    }
    double mean = sum / variation.length;
    return mean > 0
            && Math.abs(mean - exactMean)
                <= MAX_STANDARD_ERRORS * Math.sqrt(squares) / variation.length
        ? exactMean / mean
        : 1;
  }

  private static Forecast collect(
      Model model,
      VarianceTerm premium,
      int horizon,
      double[][] states,
      double[] returns,
      double[] realizedSums,
      double correction) {
    double[] realized = new double[states.length];
    Arrays.setAll(realized, i -> realizedSums[i] / horizon);
    return new Forecast(
        horizon,
        Map.of(
            Target.RETURN, Draws.of(Arrays.copyOf(returns, states.length)),
            Target.SPOT_VARIANCE, Draws.of(states, model::variance),
            Target.REALIZED_VARIANCE, Draws.of(realized).withMeanTimes(correction),
            Target.PREMIUM, Draws.of(states, state -> premium.at(state).premium())),
        model.riskAversion().stream().map(measure -> Draws.of(states, measure.value())).toList());
  }

  Forecast withRealizedTimes(double factor) {
    return with(Target.REALIZED_VARIANCE, of(Target.REALIZED_VARIANCE).times(factor));
  }

  Forecast with(Target target, Draws draws) {
    Map<Target, Draws> changed = new EnumMap<>(targets);
    changed.put(target, draws);
    return new Forecast(horizonSessions, changed, riskAversion);
  }

  /** The weighted mixture of several models' forecasts at one horizon. */
  public static Forecast mixture(List<Forecast> parts, double[] weights) {
    Map<Target, Draws> mixed = new EnumMap<>(Target.class);
    for (Target target : Target.values()) {
      mixed.put(
          target, Draws.mixture(parts.stream().map(part -> part.of(target)).toList(), weights));
    }
    return new Forecast(parts.get(0).horizonSessions, mixed, List.of());
  }
}
