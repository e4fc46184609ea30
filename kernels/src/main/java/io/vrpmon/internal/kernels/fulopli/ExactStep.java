package io.vrpmon.internal.kernels.fulopli;

import static io.vrpmon.internal.kernels.fulopli.Coefficients.FLOOR;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.kernels.StandardNormal;
import io.vrpmon.internal.kernels.fulopli.Coefficients.Diffusion;

/**
 * One step of the exact particle filter that Fulop and Li (2015, section 3.3) compare against. A
 * particle is a point. It draws a variance jump from the exponential law, then whether it jumps and
 * where it lands from a Kalman update. The weight undoes that update's approximation, so the
 * likelihood estimate is unbiased for the Euler model.
 */
public final class ExactStep {
  /** A weight this far above a perfect fit is rounding error from a state of absurd size. */
  private static final double MAX_LOG_GAIN = 30;

  private final Coefficients model;
  private final double compensator;
  private final boolean reportsDrawnJumps;
  private final QuoteLikelihood likelihood;

  /** One particle's two branches, without and with a jump. Weights are logarithms. */
  private final Gaussians branches = new Gaussians(2);

  /** Each particle reports either the jump that it drew, as 0 or 1, or the chance it had. */
  public ExactStep(Coefficients model, boolean reportsDrawnJumps) {
    this.reportsDrawnJumps = reportsDrawnJumps;
    this.model = model;
    compensator = model.compensator();
    likelihood = new QuoteLikelihood(model.measurementSd());
  }

  /**
   * Moves the particles in place.
   *
   * @param states the variances and the intensities
   * @param logReturn NaN if missing
   */
  public void propagate(
      double[][] states,
      double years,
      double logReturn,
      Quotes quotes,
      RandomStream random,
      double[] logWeights,
      double[] jumpProbabilities) {
    double[] v = states[0];
    double[] l = states[1];
    // The weights correct for any expansion of the quotes' density. One that allows for a jump's
    // full variance stays near the quotes.
    double jumpMean = model.varianceJumpMean();
    predict(0, average(v), average(l), 0, years, logReturn);
    branches.pvv[0] += jumpMean * jumpMean;
    likelihood.fit(quotes, branches, 0);
    for (int i = 0; i < v.length; i++) {
      predict(0, v[i], l[i], 0, years, logReturn);
      predict(1, v[i], l[i], jumpMean * random.exponential(), years, logReturn);
      update(0);
      update(1);
      double logMass = PortableMath.logSumExp(branches.weight[0], branches.weight[1]);
      double chance = PortableMath.exp(branches.weight[1] - logMass);
      int b = random.uniform() < chance ? 1 : 0;
      jumpProbabilities[i] = reportsDrawnJumps ? b : chance;
      double z = random.normal();
      double sd = Math.sqrt(branches.pvv[b]);
      double loadingOnZ = sd > 0 ? branches.pvl[b] / sd : 0;
      double ownSd = Math.sqrt(Math.max(branches.pll[b] - loadingOnZ * loadingOnZ, 0));
      double nextV = branches.v[b] + sd * z;
      double nextL = branches.l[b] + loadingOnZ * z + ownSd * random.normal();
      v[i] = Math.max(nextV, FLOOR);
      l[i] = Math.max(nextL, FLOOR);
      double logWeight =
          logMass + likelihood.exact(quotes, v[i], l[i]) - likelihood.at(nextV, nextL);
      logWeights[i] = logWeight < likelihood.maxLogDensity + MAX_LOG_GAIN ? logWeight : Double.NaN;
    }
  }

  /** The law of the next state given the return and the jump, which is exactly Gaussian. */
  private void predict(int jump, double v, double l, double size, double years, double logReturn) {
    Diffusion variance = model.variance();
    Diffusion intensity = model.intensity();
    double chance = Coefficients.jumpChance(l, years);
    double logWeight = PortableMath.log(jump == 1 ? chance : 1 - chance);
    double shock = 0;
    double explained = 0;
    if (!Double.isNaN(logReturn)) {
      double mean =
          (model.drift() - v / 2 - compensator * l) * years + jump * model.returnJumpMean();
      double total = v * years + jump * model.returnJumpSd() * model.returnJumpSd();
      logWeight += StandardNormal.logDensity(logReturn - mean, total);
      shock = model.correlation() * Math.sqrt(v * years) * (logReturn - mean) / total;
      explained = model.correlation() * model.correlation() * v * years / total;
    }
    double scaleV = variance.scale(v);
    double scaleL = intensity.scale(l);
    branches.weight[jump] = logWeight;
    branches.v[jump] = variance.step(v, years, shock) + size;
    branches.l[jump] = intensity.step(l, years, 0) + jump * model.excitation();
    branches.pvv[jump] =
        scaleV * scaleV * variance.unitVariance(years) * Math.max(1 - explained, 0);
    branches.pvl[jump] = 0;
    branches.pll[jump] = scaleL * scaleL * intensity.unitVariance(years);
  }

  /** The Kalman update on the quotes, as F13 of the default filter, for a diagonal covariance. */
  private void update(int b) {
    QuoteLikelihood q = likelihood;
    double pvv = branches.pvv[b];
    double pll = branches.pll[b];
    double dv = branches.v[b] - q.originV;
    double dl = branches.l[b] - q.originL;
    double sv = q.gv - dv * q.jvv - dl * q.jvl;
    double sl = q.gl - dv * q.jvl - dl * q.jll;
    double det = 1 + pvv * q.jvv + pll * q.jll + pvv * pll * q.determinant();
    branches.pvv[b] = pvv * (1 + pll * q.jll) / det;
    branches.pvl[b] = -pvv * pll * q.jvl / det;
    branches.pll[b] = pll * (1 + pvv * q.jvv) / det;
    double moveV = branches.pvv[b] * sv + branches.pvl[b] * sl;
    double moveL = branches.pvl[b] * sv + branches.pll[b] * sl;
    branches.weight[b] +=
        q.at(branches.v[b], branches.l[b]) + (moveV * sv + moveL * sl - PortableMath.log(det)) / 2;
    branches.v[b] += moveV;
    branches.l[b] += moveL;
  }

  /**
   * The mean of the finite values. A particle that overflowed has no weight, and must not spoil the
   * rest.
   */
  private static double average(double[] values) {
    double sum = 0;
    int count = 0;
    for (double value : values) {
      if (Double.isFinite(value)) {
        sum += value;
        count++;
      }
    }
    return sum / count;
  }
}
