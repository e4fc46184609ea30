package io.vrpmon.internal.model.inference.estimation.gibbs;

import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.inference.estimation.Estimator;
import io.vrpmon.internal.model.inference.paths.LatentPath;
import io.vrpmon.internal.model.inference.paths.PathModel;
import io.vrpmon.internal.model.inference.paths.PathMoves;
import io.vrpmon.internal.model.inference.paths.SessionDensity;
import io.vrpmon.internal.model.inference.sampling.AcceptanceRate;
import java.util.ArrayList;
import java.util.List;

/**
 * One chain of the Gibbs sampler. It first searches for the posterior's mode by Newton steps, then
 * learns its proposals during burn-in, and keeps draws only once nothing adapts.
 */
final class GibbsChain {
  /** The search uses Laplace's approximation until this many steps in a row have gained little. */
  private static final int LAPLACE_SETTLED = 2;

  /** The search then uses the exact density, and ends when one more step has gained little. */
  private static final int SETTLED = LAPLACE_SETTLED + 1;

  private static final int MAX_NEWTON_STEPS = 50;
  private static final int SWEEPS_PER_ROUND = 10;

  /** The proposals are fitted again this many times during burn-in. */
  private static final int REFITS = 4;

  /** How many sweeps to make, and how many of them come before the first kept draw. */
  record Plan(int burnIn, int sweeps) {
    int kept() {
      return sweeps - burnIn;
    }
  }

  private final Estimator.Task task;
  private final RestrictedSpace space;
  private final long seed;

  private Plan plan;
  private double[] position;
  private LatentPath path;
  private LatentPath reference;
  private ParameterMoves parameterMoves;
  private List<double[]> draws = new ArrayList<>();
  private int newtonSteps;
  private int settledSteps;
  private double parameterAcceptance;
  private double pathAcceptance;

  GibbsChain(Estimator.Task task, RestrictedSpace space, Plan plan, long seed) {
    this.task = task;
    this.space = space;
    this.plan = plan;
    this.seed = seed;
    position = space.start();
    PathModel model = modelAt(position);
    double[][] states = new double[task.history().size() + 1][model.stateNames().size()];
    path = new LatentPath(model, model.densities(task.history()), states);
    PathMoves moves = new PathMoves(model);
    RandomStream random = new RandomStream(seed);
    for (int t = 0; t < path.length(); t++) {
      moves.extend(path, t, random);
    }
    reference = path;
    parameterMoves = new ParameterMoves(position, NewtonStep.firstAxes(space.maxSteps()));
  }

  private PathModel modelAt(double[] at) {
    return space
        .model(at)
        .orElseThrow(
            () ->
                new InvalidInputException(
                    "the priors of " + task.model().name() + " rule out the starting values"));
  }

  /** The share of the work that is done, with the search for the mode counted as three tenths. */
  double progress() {
    return isSearching()
        ? 0.3 * newtonSteps / (newtonSteps + 5)
        : 0.3 + 0.7 * draws.size() / plan.sweeps();
  }

  private boolean isSearching() {
    return settledSteps < SETTLED && newtonSteps < MAX_NEWTON_STEPS;
  }

  Plan plan() {
    return plan;
  }

  void extendTo(Plan longer) {
    if (longer.burnIn() > plan.burnIn()) {
      parameterAcceptance = 0;
      pathAcceptance = 0;
    }
    plan = longer;
  }

  boolean isDone() {
    return draws.size() == plan.sweeps();
  }

  /** Makes one Newton step or a few sweeps: the work between two chances of a checkpoint. */
  void round() {
    RandomStream random =
        new RandomStream(RandomStream.derive(seed, (long) newtonSteps + draws.size()));
    if (isSearching()) {
      searchStep(random);
      return;
    }
    for (int i = 0; i < SWEEPS_PER_ROUND && !isDone(); i++) {
      sweep(random);
    }
  }

  private void searchStep(RandomStream random) {
    PathMoves moves = new PathMoves(path.model());
    for (int i = 0; i < SWEEPS_PER_ROUND; i++) {
      moves.sweep(path, 0, random);
    }
    renewReference(random);
    PathTransport transport = transport(reference, random);
    if (settledSteps < LAPLACE_SETTLED) {
      transport.moveToMode();
    }
    NewtonStep step =
        NewtonStep.from(
            position,
            parameterMoves.axes(),
            space.maxSteps(),
            at -> transport.moveTo(at).logDensity());
    PathTransport.JointState best = transport.current();
    for (double[] candidate : step.candidates()) {
      PathTransport.JointState trial = transport.moveTo(candidate);
      best = trial.logDensity() > best.logDensity() ? trial : best;
    }
    position = best.position();
    path = best.path();
    parameterMoves = new ParameterMoves(position, step.axes());
    renewReference(random);
    newtonSteps++;
    // A posterior draw lies about half the dimension below the peak. A gain of under half of that
    // is small.
    if (best.logDensity() - transport.current().logDensity() < 0.25 * position.length) {
      settledSteps++;
    } else if (settledSteps < LAPLACE_SETTLED) {
      settledSteps = 0;
    }
  }

  private void sweep(RandomStream random) {
    boolean adapting = draws.size() < plan.burnIn();
    PathMoves moves = new PathMoves(path.model());
    moves.sweep(path, 0, random);
    AcceptanceRate acceptance = new AcceptanceRate();
    PathTransport.JointState next =
        parameterMoves.step(transport(reference, random), adapting, acceptance, random);
    position = next.position();
    path = next.path();
    draws.add(position);
    int refitInterval = plan.burnIn() / (REFITS + 1);
    if (!adapting) {
      parameterAcceptance += acceptance.rate();
      pathAcceptance += moves.acceptance();
    } else if (refitInterval > 1
        && draws.size() % refitInterval == 0
        && draws.size() <= REFITS * refitInterval) {
      parameterMoves.learn(draws.subList(draws.size() / 3, draws.size()));
      renewReference(random);
    }
  }

  private void renewReference(RandomStream random) {
    reference = transport(path, random).mode();
  }

  private PathTransport transport(LatentPath from, RandomStream random) {
    return new PathTransport(space, task.history(), from, position, path, random);
  }

  /** The parameter values after burn-in. */
  double[][] kept() {
    return draws.stream().skip(plan.burnIn()).map(space::values).toArray(double[][]::new);
  }

  double parameterAcceptance() {
    return parameterAcceptance / plan.kept();
  }

  double pathAcceptance() {
    return pathAcceptance / plan.kept();
  }

  void save(StateWriter out) {
    out.writeInt(plan.burnIn()).writeInt(plan.sweeps());
    out.writeDoubles(position).writeInt(newtonSteps).writeInt(settledSteps);
    out.writeDouble(parameterAcceptance).writeDouble(pathAcceptance);
    out.writeList(draws, (draw, writer) -> writer.writeDoubles(draw));
    parameterMoves.save(out);
    path.save(out);
    reference.save(out);
  }

  void restore(StateReader in) {
    plan = new Plan(in.readInt(), in.readInt());
    position = in.readDoubles();
    newtonSteps = in.readInt();
    settledSteps = in.readInt();
    parameterAcceptance = in.readDouble();
    pathAcceptance = in.readDouble();
    draws = in.readList(StateReader::readDoubles);
    parameterMoves.restore(in);
    PathModel model = modelAt(position);
    List<SessionDensity> sessions = model.densities(task.history());
    path = LatentPath.restore(model, sessions, in);
    reference = LatentPath.restore(model, sessions, in);
  }
}
