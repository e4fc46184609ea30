package io.vrpmon.internal.model.inference.estimation;

import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.inference.contract.FilterSettings;
import io.vrpmon.internal.model.inference.contract.ModelDefinition;
import io.vrpmon.internal.model.inference.parameters.ParameterSpec;
import io.vrpmon.internal.model.inference.parameters.Parameters;
import io.vrpmon.internal.model.market.journal.Observation;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;

/** One way to fit parameters. */
public interface Estimator {
  /**
   * What to fit.
   *
   * @param start where to begin; it also holds the values that are not estimated
   * @param free the parameters to estimate, with their priors
   * @param iterations sweeps for each chain; 0 for the method's default
   * @param marketSizes the sessions of each market, whose histories stand end to end in the history
   */
  record Task(
      ModelDefinition model,
      Parameters start,
      List<ParameterSpec> free,
      List<Observation> history,
      FilterSettings filter,
      int iterations,
      int threads,
      long seed,
      List<Integer> marketSizes) {
    /** A task on one market. */
    public Task(
        ModelDefinition model,
        Parameters start,
        List<ParameterSpec> free,
        List<Observation> history,
        FilterSettings filter,
        int iterations,
        int threads,
        long seed) {
      this(model, start, free, history, filter, iterations, threads, seed, List.of(history.size()));
    }

    /** Each market's sessions. */
    public List<List<Observation>> markets() {
      List<List<Observation>> markets = new ArrayList<>();
      int first = 0;
      for (int size : marketSizes) {
        markets.add(history.subList(first, first + size));
        first += size;
      }
      return markets;
    }

    /** The latest session of any market. */
    public LocalDate lastDate() {
      return history.stream().map(Observation::date).max(Comparator.naturalOrder()).orElseThrow();
    }

    public Task withFilter(FilterSettings other) {
      return new Task(model, start, free, history, other, iterations, threads, seed, marketSizes);
    }

    /** The same task on other sessions with one sweep, for a run that wants only the evidence. */
    public Task briefOn(List<Observation> sessions) {
      return new Task(model, start, free, sessions, filter, 1, threads, seed);
    }

    /** One value for each free parameter, by name. */
    public Map<String, Double> named(double[] values) {
      Map<String, Double> named = new TreeMap<>();
      for (int i = 0; i < values.length; i++) {
        named.put(free.get(i).name(), values[i]);
      }
      return named;
    }
  }

  /**
   * What was found.
   *
   * @param draws by chain, then iteration after burn-in, then free parameter
   * @param diagnostics the method's own figures, such as acceptance rates
   */
  record Result(double[][][] draws, Map<String, Double> diagnostics) {
    /** One free parameter's draws, by chain. */
    public double[][] traces(int parameter) {
      return Arrays.stream(draws)
          .map(chain -> Arrays.stream(chain).mapToDouble(draw -> draw[parameter]).toArray())
          .toArray(double[][]::new);
    }
  }

  /** The running job: where an estimator reports progress and keeps its checkpoint. */
  interface Job {
    /** Keeps no checkpoint and shows no progress. */
    Job NONE =
        new Job() {
          @Override
          public Optional<StateReader> resumed() {
            return Optional.empty();
          }

          @Override
          public void advanced(double share, Consumer<StateWriter> checkpoint) {}
        };

    /**
     * The last checkpoint of this same task, from which the estimator must reach the same result.
     */
    Optional<StateReader> resumed();

    /**
     * Called between sweeps with the share done. The job runs the writer only when a checkpoint is
     * due.
     */
    void advanced(double share, Consumer<StateWriter> checkpoint);
  }

  Result estimate(Task task, Job job);
}
