package io.vrpmon.internal.model.inference.families.dufays;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.StandardNormal;
import io.vrpmon.internal.kernels.Weights;
import io.vrpmon.internal.kernels.heston.Branch;
import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.core.Units;
import io.vrpmon.internal.model.inference.contract.Filter;
import io.vrpmon.internal.model.inference.contract.FilterSettings;
import io.vrpmon.internal.model.inference.contract.StateCloud;
import io.vrpmon.internal.model.inference.pricing.JumpDiffusion;
import io.vrpmon.internal.model.market.journal.Channel;
import io.vrpmon.internal.model.market.journal.Observation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;

/**
 * The law that {@link DufaysFilter} samples, by quadrature. The state is one number, so the
 * trapezoid rule on an even grid of volatilities gives a likelihood with no Monte Carlo noise, and
 * keeps the far tails that a crash calls on. Each session takes a spacing that resolves both the
 * variance's step and the quotes, and grows its grid from near the mode until the density has died
 * away.
 */
final class VolatilityGrid implements Filter {
  /** The grid ends where the density is this far under its peak, in logs. */
  private static final double DEPTH = 24;

  /** In standard deviations of the narrowest integrand. The rule's error is then about 1e-4. */
  private static final double SPACING = 1.4;

  /** A smaller daily shock to volatility is blurred to about this, which bounds the work. */
  private static final double MIN_SHOCK = 0.001;

  private static final int POINTS_TO_INFLOW = 5;
  private static final double MIN_SPACING = 1e-4;
  private static final double MAX_VOLATILITY = 10;

  /** The step in volatility of the differences that give the quotes' slope and curvature. */
  private static final double BUMP = 0.004;

  private static final int NEWTON_STEPS = 2;
  private static final double MAX_NEWTON_STEP = 0.2;

  /** The first variances reach this many standard deviations up their lognormal law. */
  private static final double START_SDS = 5;

  /** A point of the next grid, with the log of its mass and the jump branch's share of that. */
  private record Node(double variance, double logMass, double jumpShare) {}

  /** A guess at the next mode in volatility, and the curvature of the quotes' log density there. */
  private record Guess(double volatility, double curvature) {}

  private final DufaysModel model;
  private final FilterSettings settings;
  private final PriceTable prices;

  /** In rising order. */
  private double[] variances;

  /** The logs of weights that sum to 1. */
  private double[] logWeights;

  private double spacing;

  VolatilityGrid(DufaysModel model, FilterSettings settings) {
    this.model = model;
    this.settings = settings;
    prices = new PriceTable(model.riskNeutral(), model.optionError());
    double typical = Math.max(model.typicalState()[0], MIN_SHOCK * MIN_SHOCK);
    double highest = Math.sqrt(typical * PortableMath.exp(START_SDS - 0.5));
    spacing = Math.min(shock(Units.SESSION), Math.sqrt(typical) / 8);
    variances = new double[(int) (highest / spacing)];
    Arrays.setAll(variances, i -> (i + 1) * spacing * (i + 1) * spacing);
    logWeights = new double[variances.length];
    for (int i = 0; i < variances.length; i++) {
      double z = PortableMath.log(variances[i] / typical) + 0.5;
      logWeights[i] = StandardNormal.logDensity(z, 1) + PortableMath.log(2.0 / (i + 1));
    }
  }

  /** The standard deviation of the move in volatility that a return leaves unexplained. */
  private double shock(double years) {
    JumpDiffusion law = model.physical();
    double unexplained = 1 - law.correlation() * law.correlation();
    return Math.max(MIN_SHOCK, law.volOfVol() * Math.sqrt(years * unexplained) / 2);
  }

  @Override
  public Step assimilate(Observation observation, long key) {
    Observation seen = model.reading(observation, settings);
    DoubleUnaryOperator quotes =
        seen.has(Channel.OPTIONS) ? prices.of(seen.options()) : model.curve().of(seen.implied());
    Branch calm = model.branch(false, seen.excessReturn(), seen.years());
    Branch jump = model.branch(true, seen.excessReturn(), seen.years());
    double shock = shock(seen.years());
    Guess guess = guess(calm, shock, quotes);
    spacing = spacingFor(guess, shock, calm);
    NextVariance next =
        new NextVariance(
            variances, logWeights, calm, jump, model.physical().varianceJumpMean(), spacing);
    List<Node> nodes = grow(next, quotes, guess.volatility);
    if (nodes.isEmpty()) {
      return new Step(Double.NEGATIVE_INFINITY, 0, 0);
    }
    double[] weights = new double[nodes.size()];
    Arrays.setAll(weights, i -> nodes.get(i).logMass);
    double logTotal = Weights.normaliseLogs(weights, weights.length);
    variances = new double[weights.length];
    logWeights = new double[weights.length];
    double jumped = 0;
    for (int i = 0; i < weights.length; i++) {
      variances[i] = nodes.get(i).variance;
      logWeights[i] = nodes.get(i).logMass - logTotal;
      jumped += weights[i] * nodes.get(i).jumpShare;
    }
    double ofNoReturn =
        seen.has(Channel.RETURN) ? 0 : StandardNormal.logDensity(0, calm.returnNoise());
    boolean sawAny =
        Stream.of(Channel.RETURN, Channel.IMPLIED, Channel.OPTIONS).anyMatch(seen::has);
    return new Step(sawAny ? logTotal - ofNoReturn : 0, Math.min(1, jumped), settings.particles());
  }

  /**
   * Near the floor a return's density changes as fast as the volatility itself, and the grid must
   * also resolve the volatility that one session's inflow leads to.
   */
  private static double spacingFor(Guess guess, double shock, Branch calm) {
    double usual = SPACING / Math.sqrt(2 / (shock * shock) + guess.curvature);
    double nearFloor = Math.max(guess.volatility / 2, Math.sqrt(calm.inflow())) / POINTS_TO_INFLOW;
    return Math.max(MIN_SPACING, Math.min(usual, Math.max(MIN_SHOCK, nearFloor)));
  }

  /** Newton's steps towards the mode, with the predicted volatility taken as normal. */
  private Guess guess(Branch calm, double shock, DoubleUnaryOperator quotes) {
    int mode = 0;
    for (int i = 1; i < logWeights.length; i++) {
      mode = logWeights[i] > logWeights[mode] ? i : mode;
    }
    double predicted = Math.sqrt(NextVariance.expected(calm, variances[mode]));
    double range = variances.length * spacing;
    double precision = 1 / (range * range / (8 * DEPTH) + shock * shock);
    DoubleUnaryOperator density = volatility -> quotes.applyAsDouble(volatility * volatility);
    double at = predicted;
    double curvature = 0;
    for (int step = 0; step < NEWTON_STEPS; step++) {
      double up = density.applyAsDouble(at + BUMP);
      double down = density.applyAsDouble(at - BUMP);
      curvature = Math.max(0, (2 * density.applyAsDouble(at) - up - down) / (BUMP * BUMP));
      double slope = (up - down) / (2 * BUMP) - precision * (at - predicted);
      double move = slope / (precision + curvature);
      at = Math.max(0, at + Math.max(-MAX_NEWTON_STEP, Math.min(move, MAX_NEWTON_STEP)));
    }
    return new Guess(Math.min(at, MAX_VOLATILITY), curvature);
  }

  /** The nodes that matter, in rising order; none if the session is impossible. */
  private List<Node> grow(NextVariance next, DoubleUnaryOperator quotes, double from) {
    int start = Math.max(1, (int) (from / spacing));
    List<Node> nodes = new ArrayList<>();
    double peak = Double.NEGATIVE_INFINITY;
    for (int index = start; index >= 0; index--) {
      Node node = node(next, quotes, index);
      nodes.add(node);
      peak = Math.max(peak, node.logMass);
      if (!(node.logMass > peak - DEPTH)) {
        break;
      }
    }
    Collections.reverse(nodes);
    for (int index = start + 1; index * spacing < MAX_VOLATILITY; index++) {
      Node node = node(next, quotes, index);
      nodes.add(node);
      peak = Math.max(peak, node.logMass);
      if (!(node.logMass > peak - DEPTH) && !mayJumpHigher(quotes, node.variance)) {
        break;
      }
    }
    double floor = peak - DEPTH;
    nodes.removeIf(node -> !(node.logMass > floor));
    return nodes;
  }

  /** A variance jump makes a second mode, if the quotes call for a higher variance still. */
  private boolean mayJumpHigher(DoubleUnaryOperator quotes, double variance) {
    return model.physical().varianceJumpMean() > 0
        && quotes.applyAsDouble(variance * (1 + BUMP)) > quotes.applyAsDouble(variance);
  }

  private Node node(NextVariance next, DoubleUnaryOperator quotes, int index) {
    double volatility = index * spacing;
    double variance = volatility * volatility;
    // The first point also takes the trapezoid rule's end correction, by Euler and Maclaurin.
    double width = 2 * volatility * spacing * (index == 1 ? 13.0 / 12 : 1);
    double logMass = index == 0 ? next.logMassAtZero() : next.logMass(variance, width);
    return new Node(variance, logMass + quotes.applyAsDouble(variance), next.jumpShare());
  }

  /** Evenly spaced quantiles, with each point's mass spread over its cell. */
  @Override
  public StateCloud posterior() {
    double[][] states = new double[settings.particles()][];
    int point = 0;
    double below = 0;
    double mass = PortableMath.exp(logWeights[0]);
    for (int i = 0; i < states.length; i++) {
      double level = (i + 0.5) / states.length;
      while (below + mass < level && point < variances.length - 1) {
        below += mass;
        mass = PortableMath.exp(logWeights[++point]);
      }
      double offset = variances[point] == 0 ? 0 : Math.min(1, (level - below) / mass) - 0.5;
      double volatility = Math.sqrt(variances[point]) + offset * spacing;
      states[i] = new double[] {volatility * volatility};
    }
    return StateCloud.equallyWeighted(states);
  }

  @Override
  public void save(StateWriter out) {
    out.writeDoubles(variances).writeDoubles(logWeights).writeDouble(spacing);
  }

  @Override
  public void restore(StateReader in) {
    variances = in.readDoubles();
    logWeights = in.readDoubles();
    spacing = in.readDouble();
  }
}
