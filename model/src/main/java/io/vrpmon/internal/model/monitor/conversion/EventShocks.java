package io.vrpmon.internal.model.monitor.conversion;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.kernels.StandardNormal;
import io.vrpmon.internal.model.core.Units;
import io.vrpmon.internal.model.market.clock.ComingEvent;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The returns that scheduled events add to simulated paths. Each session's is logistic, whose
 * kurtosis of 4.2 allows for doubt about its size, and is independent of the path.
 */
public final class EventShocks {
  private static final double GOLDEN_RATIO = 0.6180339887498949;
  private static final double LOGISTIC_SCALE = Math.sqrt(3) / Math.PI;

  /** The smaller shocks, of which a year has some sixty, take one of these evenly spread draws. */
  private static final double[] TABLED =
      IntStream.range(0, 4096).mapToDouble(i -> logistic((i + 0.5) / 4096)).toArray();

  /** All the events of one session. */
  private record Shock(
      int session, double sd, double logRealized, double realizedSpread, long key) {}

  private final List<Shock> shocks = new ArrayList<>();
  private int largest;

  /** The events must be in the order of their sessions. */
  public EventShocks(List<ComingEvent> events, long key) {
    for (int i = 0; i < events.size(); ) {
      int session = events.get(i).sessions();
      double variance = 0;
      double logRealized = 0;
      double logVariance = 0;
      for (; i < events.size() && events.get(i).sessions() == session; i++) {
        variance += events.get(i).variance();
        logRealized += events.get(i).logRealized();
        logVariance += events.get(i).realizedSpread() * events.get(i).realizedSpread();
      }
      shocks.add(
          new Shock(
              session,
              Math.sqrt(variance),
              logRealized,
              Math.sqrt(logVariance),
              RandomStream.derive(key, session)));
      largest = Math.sqrt(variance) > shocks.get(largest).sd ? shocks.size() - 1 : largest;
    }
  }

  /** What they add to a path's log return. */
  double logReturn(int path) {
    double sum = 0;
    for (int i = 0; i < shocks.size(); i++) {
      sum += move(i, path);
    }
    return sum;
  }

  /** The mean of {@link #squares} over all of their sessions. */
  double meanSquares() {
    return shocks.stream().mapToDouble(shock -> shock.sd * shock.sd / Units.SESSION).sum();
  }

  /**
   * What they add to a path's sum of annualised squared returns, up to each session.
   *
   * @param meanSquare the path's own, which stands for its square in an event's session
   */
  public IntToDoubleFunction squares(int path, double meanSquare) {
    double ordinary = Math.sqrt(meanSquare * Units.SESSION);
    double[] sums = new double[shocks.size() + 1];
    for (int i = 0; i < shocks.size(); i++) {
      double move = move(i, path);
      sums[i + 1] = sums[i] + move * (move + 2 * ordinary) / Units.SESSION;
    }
    return session -> {
      int count = shocks.size();
      while (count > 0 && shocks.get(count - 1).session > session) {
        count--;
      }
      return sums[count];
    };
  }

  /** How many ordinary sessions' worth of realized variance they add to a path. */
  double realizedSessions(int path) {
    double sum = 0;
    for (int i = 0; i < shocks.size(); i++) {
      Shock shock = shocks.get(i);
      double noise =
          shock.realizedSpread == 0
              ? 0
              : shock.realizedSpread * StandardNormal.quantile(uniform(i, path));
      sum += shock.logRealized + noise == 0 ? 0 : PortableMath.exp(shock.logRealized + noise) - 1;
    }
    return sum;
  }

  double meanRealizedSessions() {
    return shocks.stream()
        .mapToDouble(
            shock ->
                PortableMath.exp(
                        shock.logRealized + shock.realizedSpread * shock.realizedSpread / 2)
                    - 1)
        .sum();
  }

  private double move(int shock, int path) {
    double uniform = uniform(shock, path);
    return shocks.get(shock).sd
        * (shock == largest ? logistic(uniform) : TABLED[(int) (uniform * TABLED.length)]);
  }

  private static double logistic(double uniform) {
    return LOGISTIC_SCALE * PortableMath.log(uniform / (1 - uniform));
  }

  /** Paths come in the order of their outcomes, so a lattice spreads the largest shock evenly. */
  private double uniform(int shock, int path) {
    long key = shocks.get(shock).key;
    if (shock != largest) {
      return new RandomStream(key + path).uniform();
    }
    double point = new RandomStream(key).uniform() + path * GOLDEN_RATIO;
    return Math.max(0x1p-40, point - Math.floor(point));
  }
}
