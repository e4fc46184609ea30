package io.vrpmon.internal.model.inference.filters;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.kernels.SystematicResampler;
import io.vrpmon.internal.kernels.Weights;
import io.vrpmon.internal.model.core.Quantiles;
import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.inference.contract.Filter;
import io.vrpmon.internal.model.inference.contract.FilterSettings;
import io.vrpmon.internal.model.inference.contract.Model;
import io.vrpmon.internal.model.inference.contract.SmoothedSession;
import io.vrpmon.internal.model.inference.contract.StateCloud;
import io.vrpmon.internal.model.inference.parameters.Parameters;
import io.vrpmon.internal.model.inference.paths.LatentPath;
import io.vrpmon.internal.model.inference.paths.PathModel;
import io.vrpmon.internal.model.inference.paths.PathMoves;
import io.vrpmon.internal.model.inference.paths.SessionDensity;
import io.vrpmon.internal.model.market.journal.JournalCodec;
import io.vrpmon.internal.model.market.journal.Observation;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The fixed-lag practical filter (Amengual, 2008, section 3.3). Each draw is a Markov chain over
 * the last few sessions, anchored on a stored state from before them.
 */
public final class PracticalFilter implements Filter {
  private static final int SWEEPS = 2;

  /** A new session changes its nearest neighbours most, so they get sweeps of their own. */
  private static final int RECENT_SESSIONS = 4;

  private static final int RECENT_SWEEPS = 3;

  /**
   * The more the draws disagree about a session, the more sweeps they get: up to this many times
   * the usual number.
   */
  private static final int MAX_SWEEP_MULTIPLE = 8;

  private final PathModel model;
  private final int lag;
  private final PathMoves moves;
  private final LatentPath[] chains;
  private @Nullable RunningPosterior parameterDraws;

  /** The parameters learn only from the sessions after this one. */
  private LocalDate learnedThrough = LocalDate.MIN;

  /**
   * The sessions whose states can still be redrawn, and the one before them, whose derived entries
   * depend on the parameters.
   */
  private List<Observation> window = List.of();

  public PracticalFilter(PathModel model, FilterSettings.FixedLag settings) {
    this.model = model;
    lag = settings.lag();
    moves = new PathMoves(model);
    chains = new LatentPath[settings.particles()];
    parameterDraws =
        settings.learnParameters() ? new RunningPosterior(model, chains.length, List.of()) : null;
    Arrays.setAll(
        chains, g -> new LatentPath(model, List.of(), new double[1][model.stateNames().size()]));
  }

  @Override
  public void learnFrom(List<Parameters> draws, @Nullable LocalDate dataThrough) {
    if (parameterDraws != null && draws.size() > 1) {
      RunningPosterior calibrated = new RunningPosterior(model, chains.length, draws);
      if (!calibrated.names().isEmpty()) {
        parameterDraws = calibrated;
        learnedThrough = Objects.requireNonNullElse(dataThrough, LocalDate.MIN);
        Arrays.setAll(chains, g -> chains[g].under(calibrated.modelOf(g), List.of()));
      }
    }
  }

  @Override
  public Step assimilate(Observation observation, long key) {
    RandomStream random = new RandomStream(key);
    double[] weights = slide(observation, random);
    double logScore =
        Weights.normaliseLogs(weights, weights.length) - PortableMath.log(weights.length);
    double effectiveSize = Weights.effectiveSize(weights, weights.length);
    int sweepMultiple =
        (int) Math.min(MAX_SWEEP_MULTIPLE, Math.round(weights.length / effectiveSize));
    restart(weights, random);
    int first = firstMovable();
    for (LatentPath chain : chains) {
      for (int sweep = 0; sweep < sweepMultiple * (RECENT_SWEEPS + SWEEPS); sweep++) {
        boolean whole = sweep >= sweepMultiple * RECENT_SWEEPS;
        moves.sweep(
            chain, whole ? first : Math.max(first, window.size() - RECENT_SESSIONS), random);
      }
    }
    int known = (int) window.stream().filter(session -> !isNew(session)).count();
    if (parameterDraws != null && known < window.size()) {
      parameterDraws.move(chains, window, Math.max(first, known), random);
    }
    return new Step(logScore, jumpProbability(window.size() - 1), effectiveSize);
  }

  /** Moves the window on, and returns each draw's log predictive density of the new session. */
  private double[] slide(Observation observation, RandomStream random) {
    if (parameterDraws != null && window.size() >= lag && isNew(window.get(window.size() - lag))) {
      parameterDraws.absorb(chains, window.subList(0, window.size() - lag + 1));
    }
    int dropped = window.size() > lag ? 1 : 0;
    window =
        Stream.concat(window.stream().skip(dropped), Stream.of(observation.withOptions(List.of())))
            .toList();
    List<SessionDensity> shared = model.densities(window);
    double[] logDensities = new double[chains.length];
    for (int g = 0; g < chains.length; g++) {
      PathModel own = chains[g].model();
      double[][] states =
          Arrays.copyOfRange(chains[g].states(), dropped, dropped + window.size() + 1);
      chains[g] =
          new LatentPath(own, parameterDraws == null ? shared : own.densities(window), states);
      logDensities[g] = moves.extend(chains[g], window.size() - 1, random);
    }
    return logDensities;
  }

  /**
   * Chains that the new session contradicts start again from the paths of those that it bears out,
   * and keep their own parameters. This stands in for the paper's thousands of burn-in sweeps.
   */
  private void restart(double[] weights, RandomStream random) {
    int[] donors = new int[chains.length];
    SystematicResampler.resample(weights, chains.length, random.uniform(), donors);
    int vacant = 0;
    for (int i = 1; i < donors.length; i++) {
      if (donors[i] == donors[i - 1]) {
        while (Arrays.binarySearch(donors, vacant) >= 0) {
          vacant++;
        }
        chains[vacant++].takeStatesOf(chains[donors[i]]);
      }
    }
  }

  private boolean isNew(Observation session) {
    return session.date().isAfter(learnedThrough);
  }

  private int firstMovable() {
    return Math.max(0, window.size() - lag);
  }

  private double jumpProbability(int t) {
    double sum = 0;
    for (LatentPath chain : chains) {
      sum += chain.session(t).jumpProbability(chain.states()[t], chain.states()[t + 1]);
    }
    return sum / chains.length;
  }

  @Override
  public StateCloud posterior() {
    return statesAfter(window.size());
  }

  @Override
  public List<SmoothedSession> smoothed() {
    return IntStream.range(firstMovable(), window.size())
        .mapToObj(
            t ->
                new SmoothedSession(
                    window.get(t).date(), statesAfter(t + 1), jumpProbability(t), Double.NaN))
        .toList();
  }

  private StateCloud statesAfter(int sessions) {
    double[][] states = new double[chains.length][];
    Arrays.setAll(states, g -> chains[g].states()[sessions].clone());
    return StateCloud.equallyWeighted(states);
  }

  @Override
  public Model model(Model given) {
    return parameterDraws == null ? given : model.with(parameterDraws.mean());
  }

  @Override
  public List<JointDraw> jointDraws() {
    return parameterDraws == null
        ? List.of()
        : Arrays.stream(chains)
            .map(chain -> new JointDraw(chain.model(), chain.states()[window.size()].clone()))
            .toList();
  }

  /** The oldest state that could still move, and the parameters if they are learned. */
  @Override
  public Map<String, Double> details() {
    Map<String, Double> details = new LinkedHashMap<>();
    if (window.isEmpty()) {
      return details;
    }
    int oldest = firstMovable();
    details.put("smoothed_sessions_ago", window.size() - 1.0 - oldest);
    describe("smoothed_variance", chain -> model.variance(chain.states()[oldest + 1]), details);
    details.put("smoothed_jump_probability", jumpProbability(oldest));
    for (int i = 0; i < model.details().size(); i++) {
      int index = i;
      describe(
          "smoothed_" + model.details().get(i).name(),
          chain ->
              chain.model().details().get(index).value().applyAsDouble(chain.states()[oldest + 1]),
          details);
    }
    if (parameterDraws != null) {
      for (String name : parameterDraws.names()) {
        describe("parameter_" + name, chain -> chain.model().parameters().get(name), details);
      }
    }
    return details;
  }

  private void describe(
      String name, ToDoubleFunction<LatentPath> figure, Map<String, Double> details) {
    double[] values = Arrays.stream(chains).mapToDouble(figure).sorted().toArray();
    double sum = 0;
    for (double value : values) {
      sum += value;
    }
    details.put(name, sum / values.length);
    details.put(name + "_q05", Quantiles.orderStatistic(values, 5));
    details.put(name + "_q95", Quantiles.orderStatistic(values, 95));
  }

  @Override
  public void save(StateWriter out) {
    out.writeList(window, JournalCodec::write);
    if (parameterDraws != null) {
      parameterDraws.save(out);
    }
    for (LatentPath chain : chains) {
      chain.save(out);
    }
  }

  @Override
  public void restore(StateReader in) {
    window = in.readList(JournalCodec::readObservation);
    if (parameterDraws != null) {
      parameterDraws.restore(in);
    }
    List<SessionDensity> shared = model.densities(window);
    for (int g = 0; g < chains.length; g++) {
      PathModel own = parameterDraws == null ? model : parameterDraws.modelOf(g);
      chains[g] =
          LatentPath.restore(own, parameterDraws == null ? shared : own.densities(window), in);
    }
  }
}
