package io.vrpmon.internal.model.inference.filters;

import io.vrpmon.internal.kernels.Weights;
import io.vrpmon.internal.model.inference.contract.FilterSettings;
import io.vrpmon.internal.model.inference.contract.SmoothedSession;
import io.vrpmon.internal.model.inference.contract.Smoother;
import io.vrpmon.internal.model.inference.contract.StateCloud;
import io.vrpmon.internal.model.market.journal.Observation;
import java.time.LocalDate;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Weighs each session's particles by their descendants (Kitagawa, 1996), which needs no transition
 * density. Resampling thins out the ancestors, so a session is settled just before too few of its
 * particles would be left, or after half a year.
 */
public final class GenealogySmoother implements Smoother {
  private static final int MIN_PARTICLES = 8192;
  private static final int MAX_LAG = 126;

  /** The fewest effective ancestors that still give a 90% band. */
  private static final double MIN_ANCESTORS = 100;

  private final Proposal proposal;

  /** One session's particles, with the weights that the latest usable descendants give them. */
  private static final class Generation {
    final LocalDate date;
    final double[][] states;
    final int @Nullable [] parents;
    final double[] jumps;
    final double[] returnJumps;
    double[] weights;

    Generation(LocalDate date, ParticleFilter filter, Proposal proposal) {
      this.date = date;
      StateCloud cloud = filter.posterior();
      states = cloud.states();
      weights = cloud.weights();
      parents = filter.parents();
      jumps = filter.jumpProbabilities();
      returnJumps = IntStream.range(0, jumps.length).mapToDouble(proposal::returnJump).toArray();
    }

    SmoothedSession settled() {
      return new SmoothedSession(
          date, new StateCloud(states, weights), Math.min(1, mean(jumps)), mean(returnJumps));
    }

    private double mean(double[] values) {
      double sum = 0;
      for (int i = 0; i < values.length; i++) {
        sum += weights[i] > 0 ? weights[i] * values[i] : 0;
      }
      return sum;
    }
  }

  /** The proposal must leave the choice of ancestors to the filter, and report jumps as 0 or 1. */
  public GenealogySmoother(Proposal proposal) {
    this.proposal = proposal;
  }

  @Override
  public void smooth(
      List<Observation> history,
      FilterSettings settings,
      long seed,
      Consumer<SmoothedSession> out) {
    ParticleFilter filter =
        new ParticleFilter(proposal, Math.max(MIN_PARTICLES, settings.particles()));
    Deque<Generation> open = new ArrayDeque<>();
    for (int t = 0; t < history.size(); t++) {
      Smoothers.advance(filter, history, t, seed);
      open.addLast(new Generation(history.get(t).date(), filter, proposal));
      for (int kept = Math.min(MAX_LAG, reweigh(open)); open.size() > kept; ) {
        out.accept(open.removeFirst().settled());
      }
    }
    open.forEach(generation -> out.accept(generation.settled()));
  }

  /** Passes the newest weights back for as long as they stay usable, and says how far that was. */
  private static int reweigh(Deque<Generation> open) {
    double[] weights = open.getLast().weights;
    int reached = 0;
    for (Iterator<Generation> older = open.descendingIterator(); older.hasNext(); ) {
      Generation generation = older.next();
      generation.weights = weights;
      reached++;
      if (generation.parents != null || reached == 1) {
        weights = generation.parents == null ? weights : ofParents(weights, generation.parents);
        if (Weights.effectiveSize(weights, weights.length) < MIN_ANCESTORS) {
          break;
        }
      }
    }
    return reached;
  }

  private static double[] ofParents(double[] weights, int[] parents) {
    double[] sums = new double[weights.length];
    for (int i = 0; i < weights.length; i++) {
      sums[parents[i]] += weights[i];
    }
    return sums;
  }
}
