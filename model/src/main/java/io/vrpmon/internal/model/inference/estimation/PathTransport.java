package io.vrpmon.internal.model.inference.estimation;

import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.model.inference.paths.GaussianBlock;
import io.vrpmon.internal.model.inference.paths.LatentPath;
import io.vrpmon.internal.model.inference.paths.PathModel;
import io.vrpmon.internal.model.market.journal.Observation;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * Carries a latent path along with the parameters. Precise quotes fix the path given the parameters
 * and the parameters given the path, so that updating each in turn hardly moves. Here the jump
 * times and regimes are held, and the factors as standardised distances from a normal approximation
 * to their posterior, of which the parameters are nearly independent.
 */
final class PathTransport {
  private static final int NEWTON_STEPS = 2;

  /**
   * Parameters with the path that goes with them.
   *
   * @param logDensity of the parameters, what is held, and the data
   */
  record Placed(double[] position, LatentPath path, double logDensity) {}

  private final RestrictedSpace space;
  private final List<Observation> history;
  private final LatentPath reference;
  private final GaussianBlock block;
  private final boolean[] jumped;
  private final double[] distances;
  private Placed held;

  /**
   * Takes hold of a path.
   *
   * @param reference where approximations start; it must not change while draws are kept
   */
  PathTransport(
      RestrictedSpace space,
      List<Observation> history,
      LatentPath reference,
      double[] position,
      LatentPath path,
      RandomStream random) {
    this.space = space;
    this.history = history;
    this.reference = reference;
    block = new GaussianBlock(path.model().factors(), history.size());
    jumped = path.drawJumps(random);
    approximate(path.model(), path);
    distances = block.distances(1, path.states(), 0);
    held = placed(position, path);
  }

  Placed held() {
    return held;
  }

  /**
   * Holds the approximation's centre instead, which turns the density into Laplace's of the
   * parameters.
   */
  void centre() {
    Arrays.fill(distances, 0);
    held = carry(held.position());
  }

  /** The centre of the approximation, which makes a good reference. */
  LatentPath mode() {
    LatentPath mode = approximate(held.path().model(), held.path());
    block.place(new double[block.size()], 1, mode.states(), 0);
    return mode;
  }

  /** The held path at other parameters. Their density is minus infinity if they are impossible. */
  Placed carry(double[] position) {
    Optional<PathModel> model = space.model(position);
    if (model.isPresent()) {
      LatentPath path = approximate(model.get(), held.path());
      if (block.place(distances, 1, path.states(), 0)) {
        return placed(position, path);
      }
    }
    return new Placed(position, held.path(), Double.NEGATIVE_INFINITY);
  }

  private Placed placed(double[] position, LatentPath path) {
    return new Placed(
        position,
        path,
        space.logPrior(position) + path.given(jumped).logDensity(0) - block.logScale());
  }

  /** Fits the block to a model, in the regimes of the given path. */
  private LatentPath approximate(PathModel model, LatentPath regimes) {
    LatentPath path = regimes.under(model, model.densities(history));
    for (int t = 1; t <= history.size(); t++) {
      System.arraycopy(reference.states()[t], 0, path.states()[t], 0, model.factors());
    }
    LatentPath conditional = path.given(jumped);
    for (int step = 0; step < NEWTON_STEPS; step++) {
      if (step > 0) {
        block.place(new double[block.size()], 1, path.states(), 0);
      }
      block.fit(conditional, 0, history.size());
    }
    return path;
  }
}
