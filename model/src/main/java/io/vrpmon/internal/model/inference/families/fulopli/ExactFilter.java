package io.vrpmon.internal.model.inference.families.fulopli;

import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.kernels.fulopli.lattice.LatticeFilter;
import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.inference.contract.Filter;
import io.vrpmon.internal.model.inference.contract.StateCloud;
import io.vrpmon.internal.model.market.journal.Observation;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The {@code exact} filter: it hands each session's data to {@link LatticeFilter}. */
final class ExactFilter implements Filter {
  /** Lighter points matter to a later crash, and to no published figure. */
  private static final double MIN_PUBLISHED_WEIGHT = 1e-9;

  /** Each point is published as these parts of its cell, in spacings of V and of lambda. */
  private static final double[][] PARTS = {
    {-0.4, -0.2}, {-0.2, 0.4}, {0, 0}, {0.2, -0.4}, {0.4, 0.2}
  };

  private final FulopLiModel model;
  private final QuotePricer pricer;
  private final LatticeFilter lattice;

  ExactFilter(FulopLiModel model, int limit) {
    this.model = model;
    pricer = new QuotePricer(model);
    lattice = new LatticeFilter(model.coefficients(), limit);
  }

  @Override
  public Step assimilate(Observation observation, long key) {
    RandomStream random = new RandomStream(key);
    if (lattice.isEmpty()) {
      double[] start = pricer.start(observation);
      lattice.start(start[0], start[1], random);
    }
    double logScore =
        lattice.step(
            observation.years(), observation.logReturn(), pricer.quotes(observation), random);
    return lattice.isEmpty()
        ? new Step(logScore, 0, 1)
        : new Step(logScore, lattice.jumpProbability(), lattice.effectiveSize());
  }

  /** The lattice is too coarse for quantiles, so each point is spread over its cell. */
  @Override
  public StateCloud posterior() {
    if (lattice.isEmpty()) {
      return new StateCloud(new double[][] {model.typicalState()}, new double[] {1});
    }
    double[][] state = lattice.state();
    int[] kept =
        IntStream.range(0, state[2].length)
            .filter(i -> state[2][i] > MIN_PUBLISHED_WEIGHT)
            .toArray();
    double total = Arrays.stream(kept).mapToDouble(i -> state[2][i]).reduce(0, Double::sum);
    double[] weights = new double[kept.length * PARTS.length];
    Arrays.setAll(weights, at -> state[2][kept[at / PARTS.length]] / total / PARTS.length);
    double[][] parts = new double[weights.length][2];
    for (int entry = 0; entry < 2; entry++) {
      double[] values = state[entry];
      spread(
          Arrays.stream(kept).mapToDouble(i -> values[i]).toArray(),
          Math.min(1, state[3][entry]),
          weights,
          entry,
          parts);
    }
    return new StateCloud(parts, weights);
  }

  /** Writes one entry of the parts, drawn in so that they keep the points' mean and variance. */
  private static void spread(
      double[] values, double spacing, double[] weights, int entry, double[][] parts) {
    double mean = 0;
    for (int at = 0; at < parts.length; at++) {
      parts[at][entry] =
          values[at / PARTS.length] * (1 + spacing * PARTS[at % PARTS.length][entry]);
      mean += weights[at] * parts[at][entry];
    }
    double ofPoints = 0;
    double ofParts = 0;
    for (int at = 0; at < parts.length; at++) {
      double gap = values[at / PARTS.length] - mean;
      ofPoints += weights[at] * gap * gap;
      ofParts += weights[at] * (parts[at][entry] - mean) * (parts[at][entry] - mean);
    }
    double shrink = ofParts > ofPoints ? Math.sqrt(ofPoints / ofParts) : 1;
    for (double[] part : parts) {
      part[entry] = mean + shrink * (part[entry] - mean);
    }
  }

  @Override
  public void save(StateWriter out) {
    out.writeList(Arrays.asList(lattice.state()), (row, writer) -> writer.writeDoubles(row));
  }

  @Override
  public void restore(StateReader in) {
    lattice.setState(in.readList(StateReader::readDoubles).toArray(double[][]::new));
  }
}
