package io.vrpmon.internal.replay.backtest.risk;

import io.vrpmon.internal.kernels.StandardNormal;
import io.vrpmon.internal.model.monitor.outputs.Output;
import java.time.LocalDate;
import java.util.List;

/**
 * How often losses passed value at risk. The tests need returns that do not overlap, and are NaN
 * beyond one session.
 *
 * @param ratePValue Kupiec's (1995) test of their number
 * @param clusteringPValue Christoffersen's (1998) test that one does not make the next more likely
 * @param shortfallRatio their mean loss over the mean expected shortfall of the same days
 */
public record Exceptions(
    int horizon,
    double confidence,
    int count,
    int seen,
    double ratePValue,
    double clusteringPValue,
    double shortfallRatio) {

  /** A forecast's tail and the loss that followed. */
  public record Trial(LocalDate date, Output.TailRisk risk, double loss) {
    public boolean isException() {
      return loss > risk.valueAtRisk();
    }
  }

  public static Exceptions of(List<Trial> trials, int horizon, double confidence) {
    List<Trial> passed = trials.stream().filter(Trial::isException).toList();
    int seen = passed.size();
    int quiet = trials.size() - seen;
    double rate =
        logLikelihood(seen, quiet)
            - seen * StrictMath.log(1 - confidence)
            - quiet * StrictMath.log(confidence);
    double shortfall =
        passed.stream().mapToDouble(Trial::loss).sum()
            / passed.stream().mapToDouble(trial -> trial.risk().expectedShortfall()).sum();
    return new Exceptions(
        horizon,
        confidence,
        trials.size(),
        seen,
        horizon == 1 ? pValue(rate) : Double.NaN,
        horizon == 1 ? pValue(clustering(trials)) : Double.NaN,
        shortfall);
  }

  public double expected() {
    return count * (1 - confidence);
  }

  private static double clustering(List<Trial> trials) {
    int[][] moves = new int[2][2];
    for (int i = 1; i < trials.size(); i++) {
      moves[trials.get(i - 1).isException() ? 1 : 0][trials.get(i).isException() ? 1 : 0]++;
    }
    return logLikelihood(moves[0][1], moves[0][0])
        + logLikelihood(moves[1][1], moves[1][0])
        - logLikelihood(moves[0][1] + moves[1][1], moves[0][0] + moves[1][0]);
  }

  /** The binomial log-likelihood of the counts, at the rate that they themselves show. */
  private static double logLikelihood(double hits, double misses) {
    return hits == 0 || misses == 0
        ? 0
        : hits * StrictMath.log(hits / (hits + misses))
            + misses * StrictMath.log(misses / (hits + misses));
  }

  /**
   * The p-value of a likelihood-ratio test with one degree of freedom, where twice the log ratio is
   * a squared standard normal.
   */
  private static double pValue(double logRatio) {
    return 2 * StandardNormal.cdf(-Math.sqrt(Math.max(0, 2 * logRatio)));
  }
}
