package io.vrpmon.internal.model.market.clock;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.StandardNormal;
import io.vrpmon.internal.model.core.FadingMoments;
import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.market.agenda.ScheduledEvent;
import io.vrpmon.internal.model.market.journal.Observation;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * What one kind of event adds to a session's variance: a posterior on a grid. With s the variance
 * of an ordinary session and s0 its value at the kind's first event, the event adds theta s0 (s /
 * s0)^beta. So beta is 0 for news of a fixed size, and 1 for news that grows with volatility.
 *
 * <p>Returns measure theta slowly: forty events leave an error of a fifth. The fall of implied
 * variance over an event measures the price of theta far better, and a prior ties the two together.
 */
final class KindVariance {
  private static final double[] BETAS = {0, 0.5, 1};

  /** The grid of log theta, which runs from a hundredth of a session to 400 sessions. */
  private static final double MIN_LOG_THETA = -4.5;

  private static final double STEP = 0.1;
  private static final int POINTS = 106;
  private static final double[] THETAS =
      IntStream.range(0, POINTS).mapToDouble(i -> PortableMath.exp(logTheta(i))).toArray();

  /** The prior of the log of expected over implied theta, in steps: near 0, but with wide tails. */
  private static final int MAX_SHIFT = 20;

  private static final double[] SHIFTS =
      IntStream.rangeClosed(-MAX_SHIFT, MAX_SHIFT)
          .mapToDouble(i -> 0.95 * bell(i * STEP + 0.03, 0.15) + 0.05 * bell(i * STEP, 0.7))
          .toArray();

  /** Evidence loses a factor of e in eight years. */
  private static final double MEMORY_DAYS = 2900;

  /** A squared return says this much of what it would if returns were normal. */
  private static final double RETURN_WEIGHT = 0.7;

  /** A wide posterior's mean is its upper tail's, so no more log variance than this raises it. */
  private static final double MAX_COUNTED_DOUBT = 0.5;

  private static final double PRIOR_REALIZED_EVENTS = 3;
  private static final double MAX_REALIZED_SPREAD = 1;

  private final boolean isClosure;
  private final double priorLogTheta;
  private final double priorSd;
  private final FadingMoments realizedExcess = new FadingMoments(40);

  /** Log-likelihoods of the expected and of the implied theta, for each beta in turn. */
  private double[] ofReturns = new double[BETAS.length * POINTS];

  private double[] ofQuotes = new double[BETAS.length * POINTS];
  private double reference = Double.NaN;
  private LocalDate lastLearned = LocalDate.EPOCH;

  /** For each beta, its probability times its estimate of theta. */
  private final double[] expected = new double[BETAS.length];

  private final double[] implied = new double[BETAS.length];
  private double impliedDoubt;

  KindVariance(String kind) {
    isClosure = ScheduledEvent.isClosure(kind);
    boolean earnings = ScheduledEvent.isEarnings(kind);
    priorLogTheta = PortableMath.log(isClosure ? 0.1 : earnings ? 8 : 0.3);
    priorSd = isClosure || earnings ? 1 : 1.5;
    summarise();
  }

  /** The variance that is expected of one, when an ordinary session has this variance. */
  double expected(double ordinary) {
    return mean(expected, ordinary);
  }

  /** No quote tells a weekend's variance from the count of sessions, so it has no premium. */
  double implied(double ordinary) {
    return mean(isClosure ? expected : implied, ordinary);
  }

  /** The posterior variance of the log of {@link #implied}. */
  double impliedDoubt() {
    return impliedDoubt;
  }

  double logRealized() {
    return realizedWeight() * realizedExcess.mean();
  }

  /** What is left of the deviation of log realized variance, beside an ordinary session's. */
  double realizedSpread(double ordinarySpread) {
    double extra = realizedExcess.sd() * realizedExcess.sd() - ordinarySpread * ordinarySpread;
    return Math.min(MAX_REALIZED_SPREAD, Math.sqrt(realizedWeight() * Math.max(0, extra)));
  }

  /**
   * Learns from a session that held this many of the kind.
   *
   * @param others the variance that the session had without them
   * @param fall of implied variance over the event, if a quote showed it
   */
  void learn(
      Observation session, int count, double ordinary, double others, Optional<Evidence> fall) {
    reference = Double.isNaN(reference) ? ordinary : reference;
    double kept =
        PortableMath.exp(
            -Math.max(0, lastLearned.until(session.date(), ChronoUnit.DAYS)) / MEMORY_DAYS);
    lastLearned = session.date();
    for (int b = 0; b < BETAS.length; b++) {
      double unit = unit(b, ordinary);
      for (int i = 0; i < POINTS; i++) {
        double variance = THETAS[i] * unit;
        int at = b * POINTS + i;
        ofReturns[at] =
            kept * ofReturns[at] + logLikelihood(session.logReturn(), others + count * variance);
        ofQuotes[at] =
            kept * ofQuotes[at]
                + (fall.isEmpty() ? 0 : fall.get().logLikelihood(variance, Evidence.EVENT_SPREAD));
      }
    }
    summarise();
  }

  void learnRealized(double excess) {
    if (Double.isFinite(excess)) {
      realizedExcess.add(excess);
    }
  }

  /** Normal, but a far return pulls on the variance no more than one of three deviations. */
  private static double logLikelihood(double logReturn, double variance) {
    if (Double.isNaN(logReturn)) {
      return 0;
    }
    double square = logReturn * logReturn / variance;
    double most = OrdinaryLevel.MAX_SQUARE;
    double misfit = square <= most ? square : most * (1 + PortableMath.log(square / most));
    return -RETURN_WEIGHT * (PortableMath.log(variance) + misfit) / 2;
  }

  private void summarise() {
    double[] returns = likelihoods(ofReturns);
    double[] quotes = likelihoods(ofQuotes);
    double total = 0;
    impliedDoubt = 0;
    for (int b = 0; b < BETAS.length; b++) {
      var underP = new LogMoments();
      var underQ = new LogMoments();
      for (int q = 0; q < POINTS; q++) {
        double weight = quotes[b * POINTS + q] * bell(logTheta(q) - priorLogTheta, priorSd);
        for (int p = Math.max(0, q - MAX_SHIFT); p < Math.min(POINTS, q + MAX_SHIFT + 1); p++) {
          double joint = weight * SHIFTS[p - q + MAX_SHIFT] * returns[b * POINTS + p];
          underP.add(joint, logTheta(p));
          underQ.add(joint, logTheta(q));
        }
      }
      total += underQ.mass;
      expected[b] = underP.mass * underP.estimate();
      implied[b] = underQ.mass * underQ.estimate();
      impliedDoubt += underQ.mass * underQ.variance();
    }
    for (int b = 0; b < BETAS.length; b++) {
      expected[b] /= total;
      implied[b] /= total;
    }
    impliedDoubt /= total;
  }

  /** A floor keeps some mass where returns and quotes contradict each other. */
  private static double[] likelihoods(double[] logs) {
    double highest = Arrays.stream(logs).max().orElseThrow();
    return Arrays.stream(logs)
        .map(log -> PortableMath.exp(Math.max(-300, log - highest)))
        .toArray();
  }

  private double mean(double[] thetas, double ordinary) {
    double sum = 0;
    for (int b = 0; b < BETAS.length; b++) {
      sum += thetas[b] * unit(b, ordinary);
    }
    return sum;
  }

  private double unit(int beta, double ordinary) {
    return Double.isNaN(reference)
        ? ordinary
        : reference * PortableMath.pow(ordinary / reference, BETAS[beta]);
  }

  private double realizedWeight() {
    return realizedExcess.count() / (realizedExcess.count() + PRIOR_REALIZED_EVENTS);
  }

  private static double logTheta(int point) {
    return MIN_LOG_THETA + STEP * point;
  }

  private static double bell(double gap, double sd) {
    return StandardNormal.density(gap / sd) / sd;
  }

  void save(StateWriter out) {
    out.writeDoubles(ofReturns).writeDoubles(ofQuotes).writeDouble(reference);
    realizedExcess.save(out.writeDate(lastLearned));
  }

  void restore(StateReader in) {
    ofReturns = in.readDoubles();
    ofQuotes = in.readDoubles();
    reference = in.readDouble();
    lastLearned = in.readDate();
    realizedExcess.restore(in);
    summarise();
  }

  /** Weighted sums of a logarithm. */
  private static final class LogMoments {
    private double mass;
    private double sum;
    private double squares;

    void add(double weight, double log) {
      mass += weight;
      sum += weight * log;
      squares += weight * log * log;
    }

    double variance() {
      return Math.max(0, squares / mass - (sum / mass) * (sum / mass));
    }

    double estimate() {
      return PortableMath.exp(sum / mass + Math.min(MAX_COUNTED_DOUBT, variance()) / 2);
    }
  }
}
