package io.vrpmon.internal.model.inference.pricing;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.Trigonometry;
import io.vrpmon.internal.model.core.Checks;
import java.util.Arrays;

/**
 * Calls of one expiry at many strikes and spot variances, by the integral of Lewis (2001) along Re
 * z = 1/2. The transform is evaluated once a node, its exponential once a node and variance, and a
 * strike adds two multiplications.
 *
 * <p>The rule is the trapezoid. By Poisson's summation formula its error is the sum of the prices
 * at log strikes whole periods away, a period being 2 pi over the step. Their intrinsic values form
 * a geometric series, which is taken off exactly. What remains is far out of the money, and
 * Chernoff's bound gives the shortest period that makes it negligible.
 */
public final class FourierPricer {
  /** For each tail's aliasing and for truncation, as a share of the forward. */
  private static final double TOLERANCE = 2e-10;

  /** Reached only by laws so near a point mass that the transform hardly decays. */
  private static final int MAX_NODES = 200_000;

  private static final double MAX_MOMENT = 4096;
  private static final double MOMENT_GROWTH = 1.25;

  private final AffineTransform transform;

  /** The law is the risk-neutral one. */
  public FourierPricer(JumpDiffusion law, double years) {
    transform = new AffineTransform(law, Checks.positive(years, "the time to expiry"));
  }

  /**
   * Undiscounted calls as shares of the forward, by variance and then strike.
   *
   * @param moneyness strikes over the forward
   */
  public double[][] calls(double[] variances, double[] moneyness) {
    double[] logStrikes = new double[moneyness.length];
    Arrays.setAll(logStrikes, k -> PortableMath.log(Checks.positive(moneyness[k], "a strike")));
    double lowest = Arrays.stream(logStrikes).min().orElse(0);
    double highest = Arrays.stream(logStrikes).max().orElse(0);
    double logTolerance = PortableMath.log(TOLERANCE) - Math.max(highest, 0) / 2;
    double widest = Arrays.stream(variances).max().orElse(0);
    double period =
        Math.max(
            reach(1, widest, logTolerance) - lowest, reach(-1, widest, logTolerance) + highest);
    double[][] calls = integrals(variances, logStrikes, 2 * Math.PI / period, logTolerance);
    double images = 1 / (PortableMath.exp(period / 2) - 1);
    for (double[] row : calls) {
      for (int k = 0; k < row.length; k++) {
        double call = 1 + (1 + moneyness[k]) * images - Math.sqrt(moneyness[k]) * row[k];
        row[k] = Math.min(1, Math.max(call, Math.max(0, 1 - moneyness[k])));
      }
    }
    return calls;
  }

  /** The distance in log strike, on one side, beyond which damped option prices are negligible. */
  private double reach(int side, double variance, double logTolerance) {
    double best = -2 * logTolerance;
    for (double s = 1; s < MAX_MOMENT; s *= MOMENT_GROWTH) {
      double reach = (transform.logMomentBound(0.5 + side * s, variance) - logTolerance) / s;
      if (!(reach < best)) {
        break;
      }
      best = reach;
    }
    return best;
  }

  private double[][] integrals(
      double[] variances, double[] logStrikes, double step, double logTolerance) {
    int strikes = logStrikes.length;
    double[][] sums = new double[variances.length][strikes];
    double[] turnCos = new double[strikes];
    double[] turnSin = new double[strikes];
    double[] cos = new double[strikes];
    double[] sin = new double[strikes];
    Arrays.setAll(turnCos, k -> Trigonometry.cos(step * logStrikes[k]));
    Arrays.setAll(turnSin, k -> Trigonometry.sin(step * logStrikes[k]));
    Arrays.fill(cos, 1);
    boolean open = true;
    for (int node = 0; open && node < MAX_NODES; node++) {
      double u = node * step;
      AffineTransform.Exponent exponent = transform.at(new Complex(0.5, u));
      Complex constant = exponent.diffusion().plus(exponent.jumps());
      double weight = (node == 0 ? 0.5 : 1) * step / (Math.PI * (u * u + 0.25));
      // The rest of the integral is under |transform| / (pi u). Jumps can only shrink the modulus,
      // but not steadily, so they are left out of this test.
      double cutoff = logTolerance + PortableMath.log(1 + Math.PI * u) - exponent.diffusion().re();
      open = false;
      for (int v = 0; v < variances.length; v++) {
        Complex loaded = exponent.loading().times(variances[v]);
        if (loaded.re() > cutoff || node == 0) {
          open = true;
          Complex term = loaded.plus(constant).exp().times(weight);
          double[] row = sums[v];
          for (int k = 0; k < strikes; k++) {
            row[k] = Math.fma(term.re(), cos[k], Math.fma(term.im(), sin[k], row[k]));
          }
        }
      }
      for (int k = 0; k < strikes; k++) {
        double turned = cos[k] * turnCos[k] - sin[k] * turnSin[k];
        sin[k] = sin[k] * turnCos[k] + cos[k] * turnSin[k];
        cos[k] = turned;
      }
    }
    return sums;
  }
}
