package io.vrpmon.internal.model.inference.families.desk;

import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.kernels.StandardNormal;
import io.vrpmon.internal.kernels.Weights;
import io.vrpmon.internal.kernels.desk.BranchLaw;
import io.vrpmon.internal.kernels.desk.Factor;
import io.vrpmon.internal.kernels.desk.GaussianBank;
import io.vrpmon.internal.kernels.desk.Reading;
import io.vrpmon.internal.kernels.desk.SessionLaw;
import io.vrpmon.internal.kernels.desk.SessionReadings;
import io.vrpmon.internal.kernels.desk.Slot;
import io.vrpmon.internal.model.inference.contract.StateCloud;
import io.vrpmon.internal.model.inference.sampling.Covariance;
import java.util.Arrays;

/**
 * An exact peer of {@code desk}'s filters: a particle filter that draws every branch, factor and
 * noise from equations 1 to 6, with no Kalman step and no quadrature.
 */
final class PlainParticles {
  /** After the factors come the excitation, and what the first and last sessions were. */
  private static final int EXCITATION = Slot.FACTORS;

  static final int FIRST_LOG_VARIANCE = EXCITATION + 1;
  static final int FIRST_JUMP = EXCITATION + 2;
  static final int LOG_VARIANCE = EXCITATION + 3;
  static final int JUMP = EXCITATION + 4;
  private static final int CARRIED = EXCITATION + 5;

  /** Rare branches are drawn more often than they occur, and weighed down. */
  private static final double[] PROPOSAL = {0.4, 0.3, 0.04, 0.14, 0.05, 0.05, 0.01, 0.01};

  private final RandomStream random = new RandomStream(7);
  private double[][] particles;
  private boolean isFirst = true;

  PlainParticles(GaussianBank start, int count) {
    double[] mean = MixtureCloud.mean(start, 0, 0);
    Covariance spread = new Covariance(MixtureCloud.covariance(start, 0, 0, 0));
    particles = new double[count][];
    for (int i = 0; i < count; i++) {
      double[] normals = new double[Slot.FACTORS];
      Arrays.setAll(normals, slot -> random.normal());
      double[] x = Arrays.copyOf(spread.correlate(normals), CARRIED + 1);
      for (int slot = 0; slot < Slot.FACTORS; slot++) {
        x[slot] += mean[slot];
      }
      x[EXCITATION] = start.excitation(0);
      particles[i] = x;
    }
  }

  /** Returns the log score. */
  double assimilate(SessionReadings seen) {
    double[] weights = new double[particles.length];
    for (int i = 0; i < particles.length; i++) {
      particles[i] = particles[i].clone();
      weights[i] = Math.log(move(particles[i], seen));
    }
    isFirst = false;
    double score = Weights.normaliseLogs(weights, weights.length) - Math.log(weights.length);
    particles = new StateCloud(particles, weights).resample(weights.length, 0.5);
    return score;
  }

  double mean(int entry) {
    return Arrays.stream(particles).mapToDouble(x -> x[entry]).average().orElseThrow();
  }

  double sd(int entry) {
    double mean = mean(entry);
    return Math.sqrt(
        Arrays.stream(particles)
            .mapToDouble(x -> Math.pow(x[entry] - mean, 2))
            .average()
            .orElseThrow());
  }

  private double move(double[] x, SessionReadings seen) {
    SessionLaw law = seen.law();
    int b = 0;
    for (double left = random.uniform() - PROPOSAL[0];
        left > 0 && b < PROPOSAL.length - 1;
        left -= PROPOSAL[b]) {
      b++;
    }
    BranchLaw branch = law.branches().get(b);
    double jumpChance = (law.baseIntensity() + x[EXCITATION]) * law.years();
    double weight = branch.share() * (branch.isJump() ? jumpChance : 1 - jumpChance) / PROPOSAL[b];
    double session = branch.sessionMean() + Math.sqrt(branch.sessionVariance()) * random.normal();
    double sd = Math.sqrt(Math.exp(logVariance(x) + session) / 252);
    double excess = seen.logReturn() - law.drift() + x[CARRIED];
    double shockVariance = branch.shockVariance() + (x[CARRIED] == 0 ? 0 : 1);
    boolean isRight = branch.close() == BranchLaw.Close.RIGHT;
    double shock = isRight ? excess / sd : random.normal();
    weight *=
        isRight
            ? normal(shock - branch.shockMean(), shockVariance) / sd
            : cauchy(excess / 0.1) / 0.1;
    x[CARRIED] = branch.close() == BranchLaw.Close.WRONG ? excess : 0;
    Reading realized = seen.realized();
    if (realized != null) {
      double rest = session + realized.shockLoading() * shock + branch.realizedMean();
      weight *= density(realized, x, rest, branch.realizedVariance());
    }
    double leverage = x[Slot.LEVERAGE];
    for (int slot = 0; slot < Slot.FACTORS; slot++) {
      Factor factor = law.factors().get(slot);
      x[slot] =
          factor.constant()
              + factor.persistence() * x[slot]
              + factor.leverage() * leverage * shock
              + factor.feedback() * session
              + (branch.isJump() ? factor.jump() : 0)
              + Math.sqrt(factor.varianceOn(branch)) * random.normal();
    }
    x[EXCITATION] =
        law.excitationPersistence() * x[EXCITATION]
            + branch.excitation()
            + law.shockExcitation() * Math.pow(shock - law.calmestShock(), 2);
    for (Reading quote : seen.quotes()) {
      weight *= density(quote, x, quote.excitationLoading() * x[EXCITATION], quote.variance());
    }
    x[LOG_VARIANCE] = logVariance(x);
    x[JUMP] = branch.isJump() ? 1 : 0;
    if (isFirst) {
      x[FIRST_LOG_VARIANCE] = x[LOG_VARIANCE];
      x[FIRST_JUMP] = x[JUMP];
    }
    return weight;
  }

  private static double logVariance(double[] x) {
    return x[Slot.FAST] + x[Slot.MEDIUM] + x[Slot.LEVEL] + x[Slot.MARKET];
  }

  private static double density(Reading reading, double[] x, double rest, double variance) {
    double error = reading.value() - rest;
    for (int slot = 0; slot < Slot.FACTORS; slot++) {
      error -= reading.loadings()[slot] * x[slot];
    }
    return (1 - reading.wrongChance()) * normal(error, variance)
        + reading.wrongChance() * cauchy(error);
  }

  private static double normal(double error, double variance) {
    return Math.exp(StandardNormal.logDensity(error, variance));
  }

  private static double cauchy(double error) {
    return 1 / (Math.PI * (1 + error * error));
  }
}
