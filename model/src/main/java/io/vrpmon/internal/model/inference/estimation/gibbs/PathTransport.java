package io.vrpmon.internal.model.inference.estimation.gibbs;

import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.model.inference.paths.GaussianBlock;
import io.vrpmon.internal.model.inference.paths.LatentPath;
import io.vrpmon.internal.model.inference.paths.PathModel;
import io.vrpmon.internal.model.market.journal.Observation;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * Moves a latent path together with the parameters, which is a non-centred parameterisation.
 * Precise quotes fix the path given the parameters, and the parameters given the path, so a sampler
 * that updated each in turn would hardly move.
 *
 * <p>Here the jump times and the regimes stay as they are. The factors are kept as standardised
 * residuals from a normal approximation to their posterior, and are rebuilt from those residuals
 * under each new set of parameters. The parameters are nearly independent of the residuals.
 */
final class PathTransport {
  private static final int NEWTON_STEPS = 2;

  /**
   * Parameters with the path that goes with them.
   *
   * @param logDensity the joint log density of the parameters, the residuals, the jump times, the
   *     regimes and the data
   */
  record JointState(double[] position, LatentPath path, double logDensity) {}

  private final RestrictedSpace space;
  private final List<Observation> history;
  private final LatentPath reference;
  private final GaussianBlock block;
  private final boolean[] jumped;
  private final double[] residuals;
  private JointState current;

  /**
   * Takes the residuals of {@code path}, whose parameters are at {@code position}.
   *
   * @param reference the path from which each normal approximation starts. It must not change while
   *     draws are kept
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
    residuals = block.distances(1, path.states(), 0);
    current = jointState(position, path);
  }

  JointState current() {
    return current;
  }

  /**
   * Sets the residuals to zero. The density is then Laplace's approximation to the parameters'
   * marginal posterior.
   */
  void moveToMode() {
    Arrays.fill(residuals, 0);
    current = moveTo(current.position());
  }

  /** The path at the centre of the normal approximation, which makes a good reference. */
  LatentPath mode() {
    LatentPath mode = approximate(current.path().model(), current.path());
    block.place(new double[block.size()], 1, mode.states(), 0);
    return mode;
  }

  /**
   * The path with the same residuals under other parameters. The density is minus infinity if they
   * are impossible.
   */
  JointState moveTo(double[] position) {
    Optional<PathModel> model = space.model(position);
    if (model.isPresent()) {
      LatentPath path = approximate(model.get(), current.path());
      if (block.place(residuals, 1, path.states(), 0)) {
        return jointState(position, path);
      }
    }
    return new JointState(position, current.path(), Double.NEGATIVE_INFINITY);
  }

  private JointState jointState(double[] position, LatentPath path) {
    return new JointState(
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
