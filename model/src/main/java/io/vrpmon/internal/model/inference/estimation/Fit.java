package io.vrpmon.internal.model.inference.estimation;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.core.Quantiles;
import io.vrpmon.internal.model.inference.contract.Model;
import io.vrpmon.internal.model.inference.parameters.Parameters;
import io.vrpmon.internal.model.inference.sampling.ChainStatistics;
import io.vrpmon.internal.model.inference.sampling.Vectors;
import io.vrpmon.internal.model.market.journal.ParameterSet;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An estimator's result, summarised and judged.
 *
 * @param estimates one for each free parameter, in the task's order
 * @param problems why the fit must not be used; empty if it passed its diagnostics
 */
public record Fit(
    Estimator.Task task, Estimator.Result result, List<Estimate> estimates, List<String> problems) {
  public static final double MAX_R_HAT = 1.1;
  public static final int MIN_EFFECTIVE_DRAWS = 100;

  // These are the keys of the diagnostics that more than one estimator reports.
  public static final String ACCEPTANCE = "acceptance";
  public static final String NOISE = "likelihood_noise";
  public static final String EVIDENCE = "log_marginal_likelihood";
  public static final String EVIDENCE_ERROR = "log_marginal_likelihood_se";
  public static final String WARM = "warm_start";

  /** Only an estimator that seeks the mode reports this, as 0 or 1. Its first draw is that mode. */
  public static final String CONVERGED = "converged";

  private static final int STORED_DRAWS = 400;

  /** One parameter's posterior. A mode stands in the mean's place, and has no chain statistics. */
  public record Estimate(
      String name,
      double mean,
      double sd,
      double q05,
      double q95,
      double rHat,
      double effectiveSize) {}

  public static Fit of(Estimator.Task task, Estimator.Result result) {
    List<Estimate> estimates =
        IntStream.range(0, task.free().size())
            .mapToObj(i -> estimate(task.free().get(i).name(), result, i))
            .toList();
    Fit unjudged = new Fit(task, result, estimates, List.of());
    return new Fit(task, result, estimates, unjudged.findProblems());
  }

  private static Estimate estimate(String name, Estimator.Result result, int index) {
    double[][] traces = result.traces(index);
    double[] sorted = Arrays.stream(traces).flatMapToDouble(Arrays::stream).sorted().toArray();
    if (sorted.length == 1) {
      double sd = result.diagnostics().getOrDefault("sd." + name, Double.NaN);
      return new Estimate(name, sorted[0], sd, Double.NaN, Double.NaN, Double.NaN, Double.NaN);
    }
    boolean isMode = result.diagnostics().containsKey(CONVERGED);
    double mean = Math.max(sorted[0], Math.min(sorted[sorted.length - 1], Vectors.mean(sorted)));
    return new Estimate(
        name,
        isMode ? traces[0][0] : mean,
        Vectors.sd(sorted),
        Quantiles.orderStatistic(sorted, 5),
        Quantiles.orderStatistic(sorted, 95),
        isMode ? Double.NaN : ChainStatistics.rHat(traces),
        isMode ? Double.NaN : ChainStatistics.effectiveSize(traces));
  }

  public boolean passed() {
    return problems.isEmpty();
  }

  /** NaN if the method does not give this figure. */
  public double diagnostic(String name) {
    return result.diagnostics().getOrDefault(name, Double.NaN);
  }

  /** Posterior means, with the values that were not estimated. */
  public Parameters means() {
    return task.start().with(task.named(estimates.stream().mapToDouble(Estimate::mean).toArray()));
  }

  /** Evenly spaced draws, few enough for a file or a record; none for a point estimate. */
  public List<Map<String, Double>> draws() {
    List<double[]> all = Arrays.stream(result.draws()).flatMap(Arrays::stream).toList();
    return all.size() == 1
        ? List.of()
        : ChainStatistics.thin(all, STORED_DRAWS).stream().map(task::named).toList();
  }

  public LocalDate dataThrough() {
    return task.lastDate();
  }

  public ParameterSet toSet(String version, @Nullable LocalDate effectiveFrom) {
    Map<String, Double> sds = new TreeMap<>();
    estimates.stream().filter(e -> Double.isFinite(e.sd())).forEach(e -> sds.put(e.name(), e.sd()));
    return new ParameterSet(
        task.model().name(), version, means().asMap(), sds, draws(), dataThrough(), effectiveFrom);
  }

  private List<String> findProblems() {
    List<String> found = new ArrayList<>();
    name(found, "R-hat is over " + MAX_R_HAT, e -> e.rHat() > MAX_R_HAT);
    name(
        found,
        "the effective sample size is under " + MIN_EFFECTIVE_DRAWS,
        e -> e.effectiveSize() < MIN_EFFECTIVE_DRAWS);
    if (diagnostic(CONVERGED) == 0) {
      found.add("the iterations did not converge");
    }
    try {
      Model model = task.model().build(means());
      if (!task.markets().stream()
          .allMatch(
              market ->
                  Double.isFinite(
                      model.filter(task.filter()).logLikelihood(market, task.seed())))) {
        found.add("the data are impossible at the posterior means");
      }
    } catch (InvalidInputException e) {
      found.add("the posterior means are impossible together: " + e.getMessage());
    }
    return List.copyOf(found);
  }

  private void name(List<String> found, String problem, Predicate<Estimate> has) {
    List<String> names = estimates.stream().filter(has).map(Estimate::name).toList();
    if (!names.isEmpty()) {
      found.add(problem + " for " + String.join(", ", names));
    }
  }
}
