package io.vrpmon.internal.model.inference.estimation.population;

import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.model.inference.estimation.Fit;
import io.vrpmon.internal.model.inference.estimation.likelihood.ParameterPoint;
import io.vrpmon.internal.model.inference.sampling.ChainStatistics;
import io.vrpmon.internal.model.inference.sampling.MixtureFit;
import io.vrpmon.internal.model.inference.sampling.StudentMixture;
import io.vrpmon.internal.model.inference.sampling.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The states of parallel chains, sweep by sweep, and the rule for when there are enough. */
public final class ParallelChains {
  /** More chains than this are too short to judge singly, and are joined into groups. */
  private static final int MAX_JUDGED_SINGLY = 16;

  private static final int GROUPS = 8;

  private final List<List<ParameterPoint>> sweeps;

  public ParallelChains(List<ParameterPoint> first) {
    sweeps = new ArrayList<>();
    sweeps.add(first);
  }

  private ParallelChains(ParallelChains whole, int from) {
    sweeps = whole.sweeps.subList(from, whole.length());
  }

  public void add(List<ParameterPoint> sweep) {
    sweeps.add(List.copyOf(sweep));
  }

  public int length() {
    return sweeps.size();
  }

  public List<ParameterPoint> current() {
    return sweeps.get(length() - 1);
  }

  /**
   * A view that leaves out the first {@code burnIn} share of the sweeps. It is valid until the next
   * sweep is added.
   */
  ParallelChains after(double burnIn) {
    return new ParallelChains(this, (int) (burnIn * length()));
  }

  /** Every state, one chain after another. */
  public List<ParameterPoint> points() {
    return join(0, current().size(), 0, length()).toList();
  }

  /**
   * The traces by which the run is judged. A group holds its chains' first halves and then their
   * second halves, so that a split R-hat still sees a drift.
   */
  public ParameterPoint[][] traces() {
    int count = current().size();
    int groups = count > MAX_JUDGED_SINGLY ? GROUPS : count;
    int size = count / groups;
    int half = length() / 2;
    ParameterPoint[][] traces = new ParameterPoint[groups][];
    for (int g = 0; g < groups; g++) {
      int first = g * count / groups;
      traces[g] =
          Stream.concat(join(first, size, 0, half), join(first, size, half, length()))
              .toArray(ParameterPoint[]::new);
    }
    return traces;
  }

  /** The effective sample size of each coordinate. */
  double[] effectiveSizes() {
    return eachCoordinate(ChainStatistics::effectiveSize);
  }

  public StudentMixture fitMixture(StudentMixture previous, RandomStream random) {
    List<double[]> positions = points().stream().map(ParameterPoint::position).toList();
    return MixtureFit.of(positions, Vectors.mean(effectiveSizes()), previous, random);
  }

  /**
   * The share of the wanted effective draws that the chains hold. It reaches 1, and the run may
   * stop, only once the chains also agree by R-hat.
   */
  double completeness(double effectiveDraws) {
    double share = Arrays.stream(effectiveSizes()).min().orElseThrow() / effectiveDraws;
    // The margin allows for R-hat differing a little on the parameters' own scale.
    boolean mixed =
        Arrays.stream(eachCoordinate(ChainStatistics::rHat))
            .allMatch(r -> r <= Fit.MAX_R_HAT - 0.02);
    return mixed ? share : Math.min(0.9, share);
  }

  private double[] eachCoordinate(ToDoubleFunction<double[][]> statistic) {
    ParameterPoint[][] traces = traces();
    return IntStream.range(0, current().get(0).position().length)
        .mapToObj(
            i ->
                Arrays.stream(traces)
                    .map(t -> Arrays.stream(t).mapToDouble(p -> p.position()[i]).toArray())
                    .toArray(double[][]::new))
        .mapToDouble(statistic)
        .toArray();
  }

  private Stream<ParameterPoint> join(int firstChain, int chains, int from, int to) {
    return IntStream.range(firstChain, firstChain + chains)
        .boxed()
        .flatMap(c -> sweeps.subList(from, to).stream().map(sweep -> sweep.get(c)));
  }
}
