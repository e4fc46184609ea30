package io.vrpmon.internal.model.inference.pricing;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.Trigonometry;
import io.vrpmon.internal.model.core.InvalidInputException;

/**
 * The transform E[(S / F)^z] = exp(A + B V) of the price S at one expiry T, where F is the forward
 * and V today's variance. This is the solution of Duffie, Pan and Singleton (2000), arranged so
 * that principal branches are right and nothing is divided by the vol-of-vol sigma. With the
 * symbols of {@link JumpDiffusion}:
 *
 * <pre>
 * b = kappa - rho sigma z      c = z (1 - z)      d = sqrt(b^2 + sigma^2 c)
 * q = c / (d + b)      w = (1 - exp(-d T)) / (2 d)      x = sigma^2 q w
 * B = c w / (x - 1)
 * A = kappa theta (-2 q w log(1 - x) / x - q T) + the jumps' part
 * </pre>
 */
final class AffineTransform {
  /** The constant A, split into its diffusion and jump parts, and the loading B on the variance. */
  record Exponent(Complex diffusion, Complex jumps, Complex loading) {}

  /** With speed and vol-of-vol both below this, the closed form cancels to noise. */
  private static final double DEGENERATE = 1e-3;

  /** Below this squared modulus, ratios that tend to 1 come from their series. */
  private static final double SERIES_LIMIT = 1e-4;

  private static final double[] DECAY_SERIES = {1, -0.5, 1.0 / 6, -1.0 / 24, 1.0 / 120, -1.0 / 720};
  private static final double[] LOG_SERIES = {1, 0.5, 1.0 / 3, 0.25, 0.2, 1.0 / 6, 1.0 / 7};
  private static final Complex ZERO = new Complex(0, 0);

  private final JumpDiffusion law;
  private final double years;
  private final double sigmaSquared;
  private final double meanPriceJump;

  AffineTransform(JumpDiffusion law, double years) {
    if (law.speed() < DEGENERATE && law.volOfVol() < DEGENERATE) {
      throw new InvalidInputException(
          "option prices need a risk-neutral kappa or a sigma of at least " + DEGENERATE);
    }
    this.law = law;
    this.years = years;
    sigmaSquared = law.volOfVol() * law.volOfVol();
    meanPriceJump = law.meanPriceJump();
  }

  /** The exponent at a z whose real part is from 0 to 1, other than 0 and 1 themselves. */
  Exponent at(Complex z) {
    Complex b = z.affine(-law.correlation() * law.volOfVol(), law.speed());
    Complex c = z.times(z.affine(-1, 1));
    Complex d = b.times(b).plus(c.times(sigmaSquared)).sqrt();
    // -q is the limit of B at long expiries; each form is free of cancellation where it is used.
    Complex q = b.re() >= 0 ? c.over(d.plus(b)) : d.minus(b).times(1 / sigmaSquared);
    Complex w = averageDecay(d.times(years)).times(years / 2);
    Complex qw = q.times(w);
    Complex x = qw.times(sigmaSquared);
    Complex diffusion = qw.times(logRatio(x)).times(2).minus(q.times(years)).times(law.inflow());
    Complex jumps = law.intensity() == 0 ? ZERO : jumps(z, c.times(w), q, qw);
    return new Exponent(diffusion, jumps, c.times(w).over(x.affine(1, -1)));
  }

  /**
   * The jumps' part of A: the intensity times the integral over the expiry of a jump's joint
   * transform, less the compensator. The normal return jump factors out, and the exponential
   * variance jump leaves an integral of 1 / (h - mu_v B) in closed form.
   */
  private Complex jumps(Complex z, Complex cw, Complex q, Complex qw) {
    double size = law.varianceJumpMean();
    Complex integral = new Complex(years, 0);
    if (size > 0) {
      Complex h = z.affine(-law.jumpSlope() * size, 1);
      Complex x = qw.times(sigmaSquared).minus(cw.times(size).over(h));
      integral = qw.times(logRatio(x)).over(h).affine(2 * size, years).over(h.plus(q.times(size)));
    }
    Complex returnJumpTransform =
        z.times(z.affine(law.jumpSd() * law.jumpSd() / 2, law.jumpMean())).exp();
    return returnJumpTransform
        .times(integral)
        .minus(z.affine(years * meanPriceJump, years))
        .times(law.intensity());
  }

  /**
   * An upper bound on A + B V for a real z outside (0, 1); infinite once that moment explodes. B
   * then grows with the expiry, so its last value bounds the integrand of A.
   */
  double logMomentBound(double z, double variance) {
    double b = law.speed() - law.correlation() * law.volOfVol() * z;
    double c = z * (1 - z);
    double dSquared = b * b + sigmaSquared * c;
    double halfAngle = Math.sqrt(Math.abs(dSquared)) * years / 2;
    double cotangent;
    if (halfAngle < DEGENERATE) {
      cotangent = 1;
    } else if (dSquared > 0) {
      cotangent = halfAngle * (2 / (1 - PortableMath.exp(-2 * halfAngle)) - 1);
    } else {
      cotangent = halfAngle * Trigonometry.cos(halfAngle) / Trigonometry.sin(halfAngle);
    }
    double denominator = b + 2 * cotangent / years;
    double loading = -c / denominator;
    // The exponential variance jump has this moment only while the margin is positive.
    double jumpMargin = 1 - law.varianceJumpMean() * (law.jumpSlope() * z + loading);
    if ((dSquared < 0 && halfAngle >= Math.PI) || denominator <= 0 || jumpMargin <= 0) {
      return Double.POSITIVE_INFINITY;
    }
    double bound = loading * (variance + law.inflow() * years);
    if (law.intensity() > 0) {
      double returnJumpTransform =
          PortableMath.exp(z * (law.jumpMean() + law.jumpSd() * law.jumpSd() * z / 2));
      bound += law.intensity() * years * (returnJumpTransform / jumpMargin - 1 - meanPriceJump * z);
    }
    return bound;
  }

  /** Computes (1 - exp(-x)) / x. */
  private static Complex averageDecay(Complex x) {
    return x.squaredModulus() < SERIES_LIMIT
        ? x.series(DECAY_SERIES)
        : x.times(-1).exp().affine(-1, 1).over(x);
  }

  /** Computes -log(1 - x) / x. */
  private static Complex logRatio(Complex x) {
    return x.squaredModulus() < SERIES_LIMIT
        ? x.series(LOG_SERIES)
        : x.affine(-1, 1).log().over(x).times(-1);
  }
}
