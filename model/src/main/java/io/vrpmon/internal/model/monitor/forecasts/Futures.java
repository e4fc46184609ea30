package io.vrpmon.internal.model.monitor.forecasts;

import io.vrpmon.internal.model.inference.contract.StateCloud;
import io.vrpmon.internal.model.inference.contract.VarianceTerm;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/** Weighted states at one horizon, from the filtered state under each draw of the parameters. */
public final class Futures {
  /** A band is read from at most this many states. */
  private static final int BAND_DRAWS = 1024;

  /** A function of the state, under the parameters that the state was filtered and moved with. */
  public interface Figure {
    ToDoubleFunction<double[]> under(PricedModel parameters);
  }

  /** The states of one model in one replicate. */
  record Part(PricedModel parameters, double[][] states, double[] weights, byte replicate) {}

  private final int horizonSessions;
  private final List<Part> parts;
  private final double[][] states;
  private final double[] weights;
  private final byte[] replicates;

  Futures(int horizonSessions, List<Part> parts) {
    this.horizonSessions = horizonSessions;
    this.parts = parts;
    int size = parts.stream().mapToInt(part -> part.states.length).sum();
    states = new double[size][];
    weights = new double[size];
    replicates = new byte[size];
    int at = 0;
    for (Part part : parts) {
      int count = part.states.length;
      System.arraycopy(part.states, 0, states, at, count);
      System.arraycopy(part.weights, 0, weights, at, count);
      Arrays.fill(replicates, at, at + count, part.replicate);
      at += count;
    }
  }

  /** The present. */
  public static Futures now(List<FilteredDraw> draws) {
    int most = BAND_DRAWS / draws.size();
    return new Futures(0, draws.stream().map(draw -> present(draw, most)).toList());
  }

  private static Part present(FilteredDraw draw, int most) {
    StateCloud cloud = draw.cloud();
    if (cloud.size() > most || Arrays.stream(cloud.weights()).anyMatch(weight -> weight == 0)) {
      cloud = StateCloud.equallyWeighted(cloud.resample(most, 0.5));
    }
    return new Part(draw.priced(), cloud.states(), cloud.weights(), (byte) 0);
  }

  int horizonSessions() {
    return horizonSessions;
  }

  double[] anyState() {
    return states[0];
  }

  /** The state at this share of the way through them all. */
  double[] stateAt(double share) {
    return states[(int) (share * states.length)];
  }

  public Draws of(Figure figure) {
    double[] values = new double[states.length];
    int i = 0;
    for (Part part : parts) {
      ToDoubleFunction<double[]> function = figure.under(part.parameters);
      for (double[] state : part.states) {
        values[i++] = function.applyAsDouble(state);
      }
    }
    return Draws.ofFinite(values, weights, replicates);
  }

  /** The premium over the horizon that the function picks for each draw of the parameters. */
  public Draws premia(Function<PricedModel, VarianceTerm> term) {
    double[] values = new double[states.length];
    int at = 0;
    for (Part part : parts) {
      double[] premia = term.apply(part.parameters).premia(part.states);
      System.arraycopy(premia, 0, values, at, premia.length);
      at += premia.length;
    }
    return Draws.ofFinite(values, weights, replicates);
  }

  /** Gives the states these functions in turn. */
  Draws ofEach(List<ToDoubleFunction<double[]>> functions) {
    double[] values = new double[states.length];
    Arrays.setAll(values, i -> functions.get(i % functions.size()).applyAsDouble(states[i]));
    return Draws.ofFinite(values, weights, replicates);
  }

  /** Whether a function is the same at every state, apart from rounding. */
  boolean isConstant(ToDoubleFunction<double[]> function) {
    double first = function.applyAsDouble(anyState());
    return Arrays.stream(states)
        .allMatch(
            state -> Math.abs(function.applyAsDouble(state) - first) <= 1e-9 * Math.abs(first));
  }
}
