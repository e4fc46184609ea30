package io.vrpmon.internal.model.inference.paths;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.kernels.StandardNormal;
import io.vrpmon.internal.kernels.Weights;
import java.util.Arrays;

/**
 * A proposal for the next state, given the state before and the session's data. It is a mixture of
 * Laplace approximations in the factors' logarithms, with one case for each regime with and without
 * a jump. One thread may reuse an instance.
 */
public final class NextStateProposal {
  private static final int MAX_NEWTON_STEPS = 40;
  private static final double MAX_STEP = 1;

  /** Newton's method stops when its next step would be about this many standard deviations. */
  private static final double TOLERANCE = 0.15;

  /** This much probability is spread evenly over the cases, in case one was misjudged. */
  private static final double DEFENSIVE_SHARE = 0.04;

  /** Tails a little wider than the target's keep the weights bounded. */
  private static final double SD_INFLATION = 1.1;

  private final int factors;
  private final int casesPerRegime;
  private final boolean switching;
  private final Gaussian[] cases;
  private final double[] shares;

  public NextStateProposal(PathModel model) {
    factors = model.factors();
    casesPerRegime = model.jumps() ? 2 : 1;
    switching = model.regimes() > 1;
    cases = new Gaussian[casesPerRegime * model.regimes()];
    Arrays.setAll(cases, i -> new Gaussian());
    shares = new double[cases.length];
  }

  /**
   * Fits the mixture.
   *
   * @param trial scratch space whose positive factors are where the search begins
   * @return an approximation to the log predictive density of the data
   */
  public double fit(SessionDensity session, double[] before, double[] trial, Expansion scratch) {
    for (int c = 0; c < cases.length; c++) {
      setRegime(trial, c);
      shares[c] = cases[c].fit(session, before, trial, c % casesPerRegime == 1, scratch);
    }
    double evidence = Weights.normaliseLogs(shares, shares.length);
    for (int c = 0; c < cases.length; c++) {
      shares[c] += DEFENSIVE_SHARE * (1.0 / cases.length - shares[c]);
    }
    return evidence;
  }

  /** Draws the whole next state and returns its log importance weight. */
  public double draw(SessionDensity session, double[] before, double[] after, RandomStream random) {
    int chosen = 0;
    for (double left = random.uniform(); chosen < cases.length - 1 && left > shares[chosen]; ) {
      left -= shares[chosen++];
    }
    Gaussian drawn = cases[chosen];
    double second = factors == 2 ? SD_INFLATION * random.normal() / drawn.chol11 : 0;
    double first =
        drawn.mode0 + (SD_INFLATION * random.normal() - drawn.chol10 * second) / drawn.chol00;
    second += drawn.mode1;
    setFactors(after, first, second);
    setRegime(after, chosen);
    double density = 0;
    int regimeStart = chosen - chosen % casesPerRegime;
    for (int c = regimeStart; c < regimeStart + casesPerRegime; c++) {
      density += shares[c] * cases[c].density(first, second);
    }
    return session.logDensity(before, after, null) - PortableMath.log(density);
  }

  private void setRegime(double[] state, int chosen) {
    if (switching) {
      state[factors] = chosen < casesPerRegime ? 0 : 1;
    }
  }

  private void setFactors(double[] state, double logFirst, double logSecond) {
    state[0] = Math.max(LogNormalStep.FLOOR, PortableMath.exp(logFirst));
    if (factors == 2) {
      state[1] = Math.max(LogNormalStep.FLOOR, PortableMath.exp(logSecond));
    }
  }

  /**
   * One case's approximation: a mode, and the Cholesky factor of the precision there. If the model
   * has one factor, the second's entry is 1.
   */
  private final class Gaussian {
    private double mode0;
    private double mode1;
    private double chol00;
    private double chol10;
    private double chol11;

    /** Finds the mode by Newton's method, and returns the case's log evidence up to a constant. */
    double fit(
        SessionDensity session, double[] before, double[] trial, boolean jumped, Expansion at) {
      mode0 = PortableMath.log(trial[0]);
      mode1 = factors == 2 ? PortableMath.log(trial[1]) : 0;
      double logPeak = 0;
      double error = Double.POSITIVE_INFINITY;
      for (int n = 0; n < MAX_NEWTON_STEPS && error > TOLERANCE; n++) {
        logPeak = session.caseLogDensity(before, trial, jumped, at);
        chol00 = Math.sqrt(at.precision(2, 2));
        chol10 = at.precision(3, 2) / chol00;
        chol11 = factors == 2 ? Math.sqrt(at.precision(3, 3) - chol10 * chol10) : 1;
        double white0 = at.gradient(2) / chol00;
        double white1 = (at.gradient(3) - chol10 * white0) / chol11;
        logPeak += 0.5 * (white0 * white0 + white1 * white1);
        double step1 = white1 / chol11;
        double step0 = (white0 - chol10 * step1) / chol00;
        double damping = Math.min(1, MAX_STEP / Math.max(Math.abs(step0), Math.abs(step1)));
        mode0 += damping * step0;
        mode1 += damping * step1;
        setFactors(trial, mode0, mode1);
        error = 0.5 * (step0 * step0 * chol00 + step1 * step1 * chol11);
      }
      return logPeak - PortableMath.log(chol00 * chol11);
    }

    double density(double first, double second) {
      double white0 = (chol00 * (first - mode0) + chol10 * (second - mode1)) / SD_INFLATION;
      double density = StandardNormal.density(white0) * chol00 / SD_INFLATION;
      return factors == 1
          ? density
          : density
              * StandardNormal.density(chol11 * (second - mode1) / SD_INFLATION)
              * chol11
              / SD_INFLATION;
    }
  }
}
