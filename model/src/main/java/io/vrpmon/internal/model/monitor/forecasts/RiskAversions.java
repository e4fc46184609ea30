package io.vrpmon.internal.model.monitor.forecasts;

import io.vrpmon.internal.kernels.StandardNormal;
import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.inference.contract.Model;
import io.vrpmon.internal.model.inference.contract.ModelDefinition;
import io.vrpmon.internal.model.inference.contract.StateFunction;
import io.vrpmon.internal.model.inference.filters.StratifiedStream;
import io.vrpmon.internal.model.inference.parameters.Parameters;
import io.vrpmon.internal.model.inference.sampling.Vectors;
import io.vrpmon.internal.model.monitor.outputs.Output;
import io.vrpmon.internal.model.monitor.outputs.Stamp;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;

/**
 * The bands of a model's measures of risk aversion. These rest mostly on parameters, so they use
 * the best that is known of those: posterior draws, else standard errors, else nothing.
 */
public final class RiskAversions {
  /** This many other parameter draws are enough for a 90% band. */
  private static final int ALTERNATIVES = 64;

  /** A measure's spread over states, or over parameters, is judged from this many of them. */
  private static final int PROBES = 32;

  /** Under this share of the spread from parameters, it matters little which state meets which. */
  private static final double MAX_STATE_SHARE = 0.25;

  private final List<StateFunction> measures;

  /** The measures under other plausible parameters. */
  private final List<List<StateFunction>> alternatives;

  private final boolean fromPosterior;

  private RiskAversions(Model point, List<Model> others, boolean fromPosterior) {
    measures = point.riskAversion();
    // A model leaves its measures out where they are undefined.
    alternatives =
        others.stream()
            .map(Model::riskAversion)
            .filter(own -> own.size() == measures.size())
            .toList();
    this.fromPosterior = fromPosterior;
  }

  public static RiskAversions fromDraws(Model point, List<Model> draws) {
    return new RiskAversions(point, draws, true);
  }

  /**
   * Takes the errors for independent and normal, and leaves out impossible values. Filters cannot
   * be run under such draws: without their correlations, they would misprice the market.
   */
  public static RiskAversions fromStandardErrors(
      ModelDefinition definition, Parameters values, Map<String, Double> sd) {
    Model point = definition.build(values);
    List<Model> others = new ArrayList<>();
    StratifiedStream random = new StratifiedStream(0);
    Map<String, Double> known = values.asMap();
    Map<String, int[]> ranks = new TreeMap<>();
    sd.forEach(
        (name, error) -> {
          if (error > 0 && known.containsKey(name)) {
            ranks.put(name, random.shuffledRanks(ALTERNATIVES));
          }
        });
    for (int i = 0; i < ALTERNATIVES && !ranks.isEmpty() && !point.riskAversion().isEmpty(); i++) {
      Parameters drawn = values;
      for (Map.Entry<String, int[]> parameter : ranks.entrySet()) {
        String name = parameter.getKey();
        double shock = StandardNormal.quantile((parameter.getValue()[i] + 0.5) / ALTERNATIVES);
        drawn = drawn.withNearest(name, values.get(name) + shock * sd.getOrDefault(name, 0.0));
      }
      ifPossible(definition, drawn).ifPresent(others::add);
    }
    return new RiskAversions(point, others, false);
  }

  private static Optional<Model> ifPossible(ModelDefinition definition, Parameters values) {
    try {
      return Optional.of(definition.build(values));
    } catch (InvalidInputException impossible) {
      return Optional.empty();
    }
  }

  /** Each measure at each of the horizons, by measure. */
  public List<Output.RiskAversion> at(Stamp stamp, List<Futures> horizons) {
    List<Output.RiskAversion> outputs = new ArrayList<>();
    for (int measure = 0; measure < measures.size(); measure++) {
      for (Futures futures : horizons) {
        outputs.add(summary(stamp, measure, futures));
      }
    }
    return outputs;
  }

  /**
   * Whether the state adds little to a measure's spread. The few draws that have a filter would
   * then give a rough band, and all the draws may share their states instead.
   */
  private static boolean restsOnParameters(
      ToDoubleFunction<double[]> own, List<ToDoubleFunction<double[]>> others, Futures futures) {
    double[] overStates = new double[PROBES];
    double[] overParameters = new double[PROBES];
    for (int i = 0; i < PROBES; i++) {
      overStates[i] = own.applyAsDouble(futures.stateAt((i + 0.5) / PROBES));
      overParameters[i] = others.get(i * others.size() / PROBES).applyAsDouble(futures.anyState());
    }
    return Vectors.sd(overStates) < MAX_STATE_SHARE * Vectors.sd(overParameters);
  }

  private Output.RiskAversion summary(Stamp stamp, int index, Futures futures) {
    ToDoubleFunction<double[]> own = measures.get(index).value();
    List<ToDoubleFunction<double[]>> others =
        alternatives.isEmpty()
            ? List.of(own)
            : alternatives.stream().map(measure -> measure.get(index).value()).toList();
    Draws draws;
    double mean;
    if (futures.isConstant(own)) {
      // No state is involved, so every draw counts, and not only those that have a filter.
      draws =
          Draws.of(
              others.stream()
                  .mapToDouble(other -> other.applyAsDouble(futures.anyState()))
                  .toArray());
      mean = fromPosterior ? draws.mean() : own.applyAsDouble(futures.anyState());
    } else if (alternatives.isEmpty()
        || (fromPosterior && !restsOnParameters(own, others, futures))) {
      draws =
          futures.of(
              priced ->
                  index < priced.riskAversion().size()
                      ? priced.riskAversion().get(index).value()
                      : own);
      mean = draws.mean();
    } else {
      draws = futures.ofEach(others);
      mean = fromPosterior ? draws.mean() : futures.of(priced -> own).mean();
    }
    // A band of no width would claim a certainty that nobody has.
    boolean hasBand = draws.quantile(0.95) - draws.quantile(0.05) > 1e-9 * Math.abs(mean);
    return new Output.RiskAversion(
        stamp,
        measures.get(index).name(),
        futures.horizonSessions(),
        mean,
        hasBand ? draws.quantile(0.05) : Double.NEGATIVE_INFINITY,
        draws.quantile(0.5),
        hasBand ? draws.quantile(0.95) : Double.POSITIVE_INFINITY);
  }
}
