package io.vrpmon.internal.model.inference.families.desk;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.Rows;
import io.vrpmon.internal.kernels.desk.SessionLaw;
import io.vrpmon.internal.kernels.desk.Slot;
import io.vrpmon.internal.model.core.Units;
import io.vrpmon.internal.model.inference.families.desk.ExpectedGrowth.Ahead;
import io.vrpmon.internal.model.inference.families.desk.ExpectedGrowth.ByJump;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Expected variance under P over one horizon, as a function of the factors (equation 8). Far
 * sessions differ little from their neighbours, so they are summed in blocks that grow by half.
 */
final class ExpectedVariance {
  /** The recursion is run at these leverages, and a cubic through them serves in between. */
  static final double[] LEVERAGES = {-0.2, 0.2, 0.6, 1};

  /** The cubic is not trusted further than this beyond its ends. */
  private static final double MAX_EXTRAPOLATION = 0.3;

  private static final Rows ROWS = Rows.fastest();

  /** Annualised averages over the horizon. */
  record Parts(double diffusion, double jumps) {
    double total() {
      return diffusion + jumps;
    }
  }

  /** By leverage, then by block. A block's mean includes its share of the horizon. */
  private final Ahead[][] blocks = new Ahead[LEVERAGES.length][];

  private final ByJump diffusion;
  private final ByJump jumps;
  private final double usualExcitation;

  ExpectedVariance(Dynamics dynamics, double sessions) {
    Arrays.setAll(blocks, i -> blocks(new ExpectedGrowth(dynamics, LEVERAGES[i], 0), sessions));
    ExpectedGrowth any = new ExpectedGrowth(dynamics, 0, 0);
    diffusion = any.diffusion();
    jumps = any.jumpVariation();
    usualExcitation = dynamics.usualExcitation();
  }

  /** The sessions of a horizon, each mean multiplied by the session's share of the horizon. */
  static List<Ahead> shares(ExpectedGrowth growth, double sessions) {
    double horizon = Math.max(1, sessions);
    List<Ahead> shares = new ArrayList<>();
    for (Ahead one : growth.sessions(ExpectedGrowth.VARIANCE, (int) Math.ceil(horizon - 1e-9))) {
      double share = Math.min(1, horizon - shares.size()) / horizon;
      shares.add(
          new Ahead(
              one.logMean() + PortableMath.log(share),
              one.loadings(),
              one.excitationLoading(),
              one.intensity(),
              one.intensitySlope()));
    }
    return shares;
  }

  private static Ahead[] blocks(ExpectedGrowth growth, double sessions) {
    List<Ahead> shares = shares(growth, sessions);
    List<Ahead> blocks = new ArrayList<>();
    for (int from = 0; from < shares.size(); ) {
      int to = Math.min(shares.size(), from + 1 + from / 2);
      blocks.add(sum(shares.subList(from, to)));
      from = to;
    }
    return blocks.toArray(Ahead[]::new);
  }

  private static Ahead sum(List<Ahead> sessions) {
    double total = 0;
    for (Ahead one : sessions) {
      total += PortableMath.exp(one.logMean());
    }
    double[] loadings = new double[Slot.FACTORS];
    double excitationLoading = 0;
    double intensity = 0;
    double intensitySlope = 0;
    for (Ahead one : sessions) {
      double weight = PortableMath.exp(one.logMean()) / total;
      for (int slot = 0; slot <= Slot.MARKET; slot++) {
        loadings[slot] += weight * one.loadings()[slot];
      }
      excitationLoading += weight * one.excitationLoading();
      intensity += weight * one.intensity();
      intensitySlope += weight * one.intensitySlope();
    }
    return new Ahead(
        PortableMath.log(total), loadings, excitationLoading, intensity, intensitySlope);
  }

  /** Lagrange's weights of the four leverages in the cubic at this one. */
  static double[] leverageWeights(double leverage) {
    double held =
        Math.max(
            LEVERAGES[0] - MAX_EXTRAPOLATION, Math.min(LEVERAGES[3] + MAX_EXTRAPOLATION, leverage));
    double a = (held - LEVERAGES[0]) / (LEVERAGES[1] - LEVERAGES[0]);
    double b = a - 1;
    double c = a - 2;
    double d = a - 3;
    return new double[] {-b * c * d / 6, a * c * d / 2, -a * b * d / 2, a * b * c / 6};
  }

  Parts at(double[] factors, double excitation) {
    double[] weights = leverageWeights(factors[Slot.LEVERAGE]);
    double excess = excitation - usualExcitation;
    double diffusive = 0;
    double squaredJumps = 0;
    for (int b = 0; b < blocks[0].length; b++) {
      double exponent = 0;
      double intensity = 0;
      for (int leverage = 0; leverage < weights.length; leverage++) {
        Ahead block = blocks[leverage][b];
        exponent += weights[leverage] * (block.logMean() + block.excitationLoading() * excess);
        intensity += weights[leverage] * (block.intensity() + block.intensitySlope() * excess);
      }
      for (int slot = 0; slot <= Slot.MARKET; slot++) {
        exponent += blocks[1][b].loadings()[slot] * factors[slot];
      }
      double spot = PortableMath.exp(exponent);
      double chance = chance(intensity);
      diffusive += spot * diffusion.at(chance);
      squaredJumps += spot * jumps.at(chance);
    }
    return new Parts(diffusive, squaredJumps);
  }

  /**
   * {@link #at} for many states, bit for bit. Each loop is short so that the compiler vectorises
   * it.
   */
  Parts[] atEach(StateRows states) {
    int count = states.count;
    double[] excess = new double[count];
    Arrays.setAll(excess, i -> states.excitation[i] - usualExcitation);
    double[] exponent = Rows.row(count);
    double[] spot = Rows.row(count);
    double[] chance = new double[count];
    double[] diffusive = new double[count];
    double[] squaredJumps = new double[count];
    for (int b = 0; b < blocks[0].length; b++) {
      Arrays.fill(exponent, 0);
      Arrays.fill(chance, 0);
      for (int leverage = 0; leverage < LEVERAGES.length; leverage++) {
        Ahead block = blocks[leverage][b];
        double[] weights = states.leverageWeights[leverage];
        addLine(exponent, weights, block.logMean(), block.excitationLoading(), excess);
        addLine(chance, weights, block.intensity(), block.intensitySlope(), excess);
      }
      for (int slot = 0; slot <= Slot.MARKET; slot++) {
        addScaled(exponent, blocks[1][b].loadings()[slot], states.ofVariance[slot]);
      }
      ROWS.exp(spot, exponent, count);
      toChances(chance);
      addLine(diffusive, spot, diffusion.without(), diffusion.gain(), chance);
      addLine(squaredJumps, spot, jumps.without(), jumps.gain(), chance);
    }
    Parts[] parts = new Parts[count];
    Arrays.setAll(parts, i -> new Parts(diffusive[i], squaredJumps[i]));
    return parts;
  }

  private static void addLine(
      double[] to, double[] weights, double level, double slope, double[] x) {
    for (int i = 0; i < x.length; i++) {
      to[i] += weights[i] * (level + slope * x[i]);
    }
  }

  /** Unlike {@link Rows#addScaled}, this rounds the product, as {@link #at} does. */
  private static void addScaled(double[] to, double factor, double[] x) {
    for (int i = 0; i < x.length; i++) {
      to[i] += factor * x[i];
    }
  }

  private static void toChances(double[] intensities) {
    for (int i = 0; i < intensities.length; i++) {
      intensities[i] = chance(intensities[i]);
    }
  }

  private static double chance(double intensity) {
    return Math.max(0, Math.min(SessionLaw.MAX_JUMP_CHANCE, intensity * Units.SESSION));
  }

  /** Many states, with what {@link #atEach} reads of them laid out in rows for vector loops. */
  static final class StateRows {
    final int count;

    /** By state, then by slot. */
    final double[][] factors;

    final double[] excitation;

    /** The factors of log variance, by slot and then by state. */
    final double[][] ofVariance;

    /** By node of the cubic in the leverage, then by state. */
    final double[][] leverageWeights;

    StateRows(DeskState layout, double[][] states) {
      count = states.length;
      factors = new double[count][];
      excitation = new double[count];
      ofVariance = new double[Slot.MARKET + 1][count];
      leverageWeights = new double[LEVERAGES.length][count];
      for (int i = 0; i < count; i++) {
        factors[i] = layout.factors(states[i]);
        excitation[i] = layout.excitation(states[i]);
        for (int slot = 0; slot <= Slot.MARKET; slot++) {
          ofVariance[slot][i] = factors[i][slot];
        }
        double[] weights = ExpectedVariance.leverageWeights(factors[i][Slot.LEVERAGE]);
        for (int node = 0; node < weights.length; node++) {
          leverageWeights[node][i] = weights[node];
        }
      }
    }
  }
}
