package io.vrpmon.internal.app.service;

import io.vrpmon.internal.model.inference.contract.ModelDefinition;
import io.vrpmon.internal.model.inference.estimation.Calibration;
import io.vrpmon.internal.model.inference.estimation.Estimator;
import io.vrpmon.internal.model.inference.estimation.Fit;
import io.vrpmon.internal.model.inference.estimation.SamplerSettings;
import io.vrpmon.internal.model.inference.estimation.likelihood.CpuEngine;
import io.vrpmon.internal.model.inference.estimation.orthogonal.OrthogonalMcmc;
import io.vrpmon.internal.model.inference.parameters.ParameterSpec;
import io.vrpmon.internal.model.inference.parameters.Parameters;
import io.vrpmon.internal.model.market.corrections.KnownHistory;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.journal.ParameterSet;
import io.vrpmon.internal.model.monitor.fold.ModelRun;
import io.vrpmon.internal.model.monitor.fold.MonitorSettings;
import io.vrpmon.internal.streams.cluster.Cluster;
import io.vrpmon.internal.streams.cluster.JournalReader;
import io.vrpmon.internal.streams.cluster.Publisher;
import java.io.PrintWriter;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** A small, real refresh: fits a few parameters to the journal so far and publishes the set. */
final class DemoRefresh {
  private static final int FREE_PARAMETERS = 3;
  // Half a year tells the default model's three levels, which make sense only if moved together.
  private static final Set<String> LEVELS = Set.of("base_variance", "wedge_mean", "rv_scale");
  private static final int EFFECTIVE_DRAWS = 120;
  private static final int MAX_LIKELIHOODS = 10_000;

  private DemoRefresh() {}

  static void run(
      Cluster cluster,
      String symbol,
      MonitorSettings monitor,
      Publisher publisher,
      PrintWriter out) {
    ModelRun run = monitor.runs().get(0);
    ModelDefinition model = run.definition();
    List<Observation> history =
        KnownHistory.of(JournalReader.read(cluster, symbol)).entries().stream()
            .filter(Observation.class::isInstance)
            .map(Observation.class::cast)
            .filter(Observation::isFinal)
            .toList();
    List<ParameterSpec> free =
        Calibration.estimable(model.parameters(), history).stream()
            .sorted(Comparator.comparing(spec -> !LEVELS.contains(spec.name())))
            .limit(FREE_PARAMETERS)
            .toList();
    out.println(
        "refresh: fitting "
            + free.stream().map(ParameterSpec::name).collect(Collectors.joining(", "))
            + " of "
            + model.name()
            + " to the journal's "
            + history.size()
            + " sessions");
    Parameters start = model.defaults().with(run.parameters().parameters());
    var task =
        new Estimator.Task(
            model, start, free, history, model.defaultFilter(), 0, 1, monitor.seed());
    var sampler =
        new OrthogonalMcmc(
            SamplerSettings.DEFAULT.withEffort(EFFECTIVE_DRAWS, MAX_LIKELIHOODS), new CpuEngine(1));
    Fit fit = Fit.of(task, sampler.estimate(task, Estimator.Job.NONE));
    if (fit.passed()) {
      ParameterSet set = fit.toSet("refit-" + fit.dataThrough(), null);
      publisher.send(symbol, set);
      out.println(
          "refresh: published " + set.version() + "; the service takes it up at the next session");
    } else {
      out.println("refresh: not published, since " + String.join("; ", fit.problems()));
    }
  }
}
