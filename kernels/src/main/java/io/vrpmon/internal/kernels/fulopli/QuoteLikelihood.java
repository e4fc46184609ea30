package io.vrpmon.internal.kernels.fulopli;

import io.vrpmon.internal.kernels.PortableMath;
import java.util.Arrays;

/**
 * The log density of a step's quotes as one quadratic in the state, shared by all branches: {@code
 * value + g.d - d'Jd / 2}, where d is the state less the origin. These are equations F11 and F12 of
 * {@code docs/models/fulop-li-filter.md}.
 *
 * <p>The quotes pin every plausible branch to nearly the same rates, so one tangent to the
 * logarithm serves them all, and a branch costs the same for any number of tenors. The tangent is
 * taken at the posterior, by Gauss-Newton steps, which keeps it accurate on a day when rates
 * double.
 */
final class QuoteLikelihood {
  /**
   * A tangent serves rates within this relative distance. Its error is half the distance squared.
   */
  private static final double TANGENT_TOLERANCE = 0.02;

  private static final int MAX_STEPS = 8;

  /**
   * A lognormal error skews a rate's posterior: its mean exceeds its mode by this times its
   * relative variance. Without the correction, the filter finds too little variance and too much
   * intensity.
   */
  private static final double SKEW = 1.5;

  /** One step moves a tangent to no less than this share of its rate. */
  private static final double MIN_RATE_RATIO = 0.25;

  /** The log density of quotes with no error. */
  double maxLogDensity;

  double originV;
  double originL;
  double value;
  double gv;
  double gl;
  double jvv;
  double jvl;
  double jll;

  private final double precision;
  private final double logNormaliser;
  private double[] tangentRate = new double[0];
  private double[] logTangentRate = new double[0];
  private double priorVv;
  private double priorVl;
  private double priorLl;
  private double posteriorVv;
  private double posteriorVl;
  private double posteriorLl;

  QuoteLikelihood(double measurementSd) {
    precision = 1 / (measurementSd * measurementSd);
    logNormaliser = PortableMath.log(precision / (2 * Math.PI)) / 2;
  }

  /** Expands about the posterior mean of one Gaussian, starting from the quotes themselves. */
  void fit(Quotes quotes, Gaussians prior, int i) {
    if (tangentRate.length < quotes.size) {
      tangentRate = Arrays.copyOf(tangentRate, quotes.size);
      logTangentRate = Arrays.copyOf(logTangentRate, quotes.size);
    }
    for (int q = 0; q < quotes.size; q++) {
      tangentRate[q] = quotes.rows[q * Quotes.STRIDE + Quotes.RATE];
      logTangentRate[q] = quotes.rows[q * Quotes.STRIDE + Quotes.LOG_RATE];
    }
    maxLogDensity = quotes.size * logNormaliser;
    originV = prior.v[i];
    originL = prior.l[i];
    priorVv = prior.pvv[i];
    priorVl = prior.pvl[i];
    priorLl = prior.pll[i];
    expand(quotes);
    for (int step = 0; step < MAX_STEPS; step++) {
      double v = originV + (posteriorVv * gv + posteriorVl * gl);
      double l = originL + (posteriorVl * gv + posteriorLl * gl);
      if (!moveTo(quotes, v, l)) {
        return;
      }
    }
  }

  /**
   * Moves the tangents to the rates at this state, unless all are within the tolerance already.
   * Returns whether they moved.
   */
  boolean moveTo(Quotes quotes, double v, double l) {
    boolean far = false;
    for (int q = 0; q < quotes.size; q++) {
      far |= Math.abs(quotes.rate(q, v, l) - tangentRate[q]) > TANGENT_TOLERANCE * tangentRate[q];
    }
    if (far) {
      for (int q = 0; q < quotes.size; q++) {
        tangentRate[q] = Math.max(quotes.rate(q, v, l), MIN_RATE_RATIO * tangentRate[q]);
        logTangentRate[q] = PortableMath.log(tangentRate[q]);
      }
      expand(quotes);
    }
    return far;
  }

  /**
   * The determinant of J. With a single quote it is zero, and rounding must not make it negative.
   */
  double determinant() {
    return Math.max(jvv * jll - jvl * jvl, 0);
  }

  /** The quadratic's value at a state: q(x) of F12. */
  double at(double v, double l) {
    double dv = v - originV;
    double dl = l - originL;
    return value + dv * (gv - dv * jvv / 2 - dl * jvl) + dl * (gl - dl * jll / 2);
  }

  /** The log density of the quotes' logarithms at a state, without the quadratic approximation. */
  double exact(Quotes quotes, double v, double l) {
    double squares = 0;
    for (int q = 0; q < quotes.size; q++) {
      double error =
          quotes.rows[q * Quotes.STRIDE + Quotes.LOG_RATE] - PortableMath.log(quotes.rate(q, v, l));
      squares += error * error;
    }
    return maxLogDensity - precision * squares / 2;
  }

  /** Computes F11 and F12 at the present tangents. */
  private void expand(Quotes quotes) {
    findCurvature(quotes);
    double squares = 0;
    double scoreV = 0;
    double scoreL = 0;
    for (int q = 0; q < quotes.size; q++) {
      int at = q * Quotes.STRIDE;
      double slope = 1 / tangentRate[q];
      double hv = quotes.rows[at + Quotes.ON_VARIANCE] * slope;
      double hl = quotes.rows[at + Quotes.ON_INTENSITY] * slope;
      double relativeVariance =
          hv * (hv * posteriorVv + 2 * hl * posteriorVl) + hl * hl * posteriorLl;
      double modelled = logTangentRate[q] + (quotes.rate(q, originV, originL) * slope - 1);
      double error = quotes.rows[at + Quotes.LOG_RATE] - modelled + SKEW * relativeVariance;
      double tangentError = quotes.rows[at + Quotes.LOG_RATE] - logTangentRate[q];
      // The skew moves the gradient three times as far as it moves the value.
      squares += error * error - 2 * tangentError * relativeVariance;
      scoreV += hv * error;
      scoreL += hl * error;
    }
    value = maxLogDensity - precision * squares / 2;
    gv = precision * scoreV;
    gl = precision * scoreL;
  }

  /** Computes J of F12, and the reference branch's posterior covariance P* that F11 needs. */
  private void findCurvature(Quotes quotes) {
    double vv = 0;
    double vl = 0;
    double ll = 0;
    for (int q = 0; q < quotes.size; q++) {
      double slope = 1 / tangentRate[q];
      double hv = quotes.rows[q * Quotes.STRIDE + Quotes.ON_VARIANCE] * slope;
      double hl = quotes.rows[q * Quotes.STRIDE + Quotes.ON_INTENSITY] * slope;
      vv += hv * hv;
      vl += hv * hl;
      ll += hl * hl;
    }
    jvv = precision * vv;
    jvl = precision * vl;
    jll = precision * ll;
    double detP = priorVv * priorLl - priorVl * priorVl;
    double inverseDet =
        1 / (priorVv * jvv + priorVl * (2 * jvl) + priorLl * jll + detP * determinant() + 1);
    posteriorVv = (detP * jll + priorVv) * inverseDet;
    posteriorVl = (priorVl - detP * jvl) * inverseDet;
    posteriorLl = (detP * jvv + priorLl) * inverseDet;
  }
}
