package io.vrpmon.internal.model.inference.pricing;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.Trigonometry;
import io.vrpmon.internal.model.core.Checks;
import java.util.Arrays;

/**
 * Prices calls of one expiry at many strikes and spot variances, by the integral of Lewis (2001)
 * along Re z = 1/2. The transform is evaluated once for each node, and its exponential once for
 * each node and variance. A strike then adds only two multiplications.
 *
 * <p>The integral is taken by the trapezoid rule. By Poisson's summation formula, the rule's error
 * is the sum of the prices at log strikes whole periods away, where a period is 2 pi over the step.
 * Their intrinsic values form a geometric series, which is subtracted exactly. What remains is far
 * out of the money, and Chernoff's bound gives the shortest period that makes it negligible.
 */
public final class FourierPricer {
  /**
   * The error allowed for each tail's aliasing and for truncating the integral, as a share of the
   * forward.
   */
  private static final double TOLERANCE = 2e-10;

  /** Only a law so near a point mass that its transform hardly decays needs this many nodes. */
  private static final int MAX_NODES = 200_000;

  /**
   * Chernoff's bound is tried at moments up to this order, each {@link #MOMENT_GROWTH} times the
   * last.
   */
  private static final double MAX_MOMENT = 4096;

  private static final double MOMENT_GROWTH = 1.25;

  private final AffineTransform transform;
  private final double tolerance;

  /** Takes the risk-neutral law and the time to expiry. */
  public FourierPricer(JumpDiffusion law, double years) {
    this(law, years, TOLERANCE);
  }

  /** Takes another tolerance, as a share of the forward. A looser one needs fewer nodes. */
  public FourierPricer(JumpDiffusion law, double years, double tolerance) {
    this.tolerance = tolerance;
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
    double logTolerance = PortableMath.log(tolerance) - Math.max(highest, 0) / 2;
    double maxVariance = Arrays.stream(variances).max().orElse(0);
    double period =
        Math.max(
            tailDistance(1, maxVariance, logTolerance) - lowest,
            tailDistance(-1, maxVariance, logTolerance) + highest);
    double[][] calls = integrals(variances, logStrikes, 2 * Math.PI / period, logTolerance);
    double aliasedIntrinsic = 1 / (PortableMath.exp(period / 2) - 1);
    for (double[] row : calls) {
      for (int k = 0; k < row.length; k++) {
        double call = 1 + (1 + moneyness[k]) * aliasedIntrinsic - Math.sqrt(moneyness[k]) * row[k];
        row[k] = Math.min(1, Math.max(call, Math.max(0, 1 - moneyness[k])));
      }
    }
    return calls;
  }

  /** The distance in log strike, on one side, beyond which damped option prices are negligible. */
  private double tailDistance(int side, double variance, double logTolerance) {
    double best = -2 * logTolerance;
    for (double s = 1; s < MAX_MOMENT; s *= MOMENT_GROWTH) {
      double distance = (transform.logMomentBound(0.5 + side * s, variance) - logTolerance) / s;
      if (!(distance < best)) {
        break;
      }
      best = distance;
    }
    return best;
  }

  private double[][] integrals(
      double[] variances, double[] logStrikes, double step, double logTolerance) {
    int strikes = logStrikes.length;
    double[][] sums = new double[variances.length][strikes];
    double[] stepCos = new double[strikes];
    double[] stepSin = new double[strikes];
    double[] cos = new double[strikes];
    double[] sin = new double[strikes];
    Arrays.setAll(stepCos, k -> Trigonometry.cos(step * logStrikes[k]));
    Arrays.setAll(stepSin, k -> Trigonometry.sin(step * logStrikes[k]));
    Arrays.fill(cos, 1);
    boolean moreNodesMatter = true;
    for (int node = 0; moreNodesMatter && node < MAX_NODES; node++) {
      double u = node * step;
      AffineTransform.Exponent exponent = transform.at(new Complex(0.5, u));
      Complex constant = exponent.diffusion().plus(exponent.jumps());
      double weight = (node == 0 ? 0.5 : 1) * step / (Math.PI * (u * u + 0.25));
      // The rest of the integral is under |transform| / (pi u). Jumps can only shrink the modulus,
      // but not steadily, so they are left out of this test.
      double cutoff = logTolerance + PortableMath.log(1 + Math.PI * u) - exponent.diffusion().re();
      moreNodesMatter = false;
      for (int v = 0; v < variances.length; v++) {
        Complex loaded = exponent.loading().times(variances[v]);
        if (loaded.re() > cutoff || node == 0) {
          moreNodesMatter = true;
          Complex term = loaded.plus(constant).exp().times(weight);
          double[] row = sums[v];
          for (int k = 0; k < strikes; k++) {
            row[k] = Math.fma(term.re(), cos[k], Math.fma(term.im(), sin[k], row[k]));
          }
        }
      }
      for (int k = 0; k < strikes; k++) {
        // The next node's cosine and sine follow by rotation, which is cheaper than computing them.
        double nextCos = cos[k] * stepCos[k] - sin[k] * stepSin[k];
        sin[k] = sin[k] * stepCos[k] + cos[k] * stepSin[k];
        cos[k] = nextCos;
      }
    }
    return sums;
  }
}
