package io.vrpmon.internal.app.service;

import io.vrpmon.Calibrator;
import io.vrpmon.Fit;
import io.vrpmon.History;
import io.vrpmon.Model;
import io.vrpmon.internal.api.LibraryAccess;
import io.vrpmon.internal.model.inference.contract.ModelDefinition;
import io.vrpmon.internal.model.inference.estimation.Calibration;
import io.vrpmon.internal.model.inference.parameters.ParameterSpec;
import io.vrpmon.internal.model.market.calendar.MarketCalendar;
import io.vrpmon.internal.model.market.corrections.KnownHistory;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.journal.ParameterSet;
import io.vrpmon.internal.model.monitor.fold.ModelRun;
import io.vrpmon.internal.model.monitor.fold.MonitorSettings;
import io.vrpmon.internal.replay.files.FittedRun;
import io.vrpmon.internal.replay.history.MarketHistory;
import io.vrpmon.internal.replay.history.ModelChoice;
import io.vrpmon.internal.streams.cluster.Cluster;
import io.vrpmon.internal.streams.cluster.JournalReader;
import io.vrpmon.internal.streams.cluster.Publisher;
import io.vrpmon.internal.streams.settings.SymbolSettings;
import java.io.PrintWriter;
import java.util.List;
import java.util.stream.Collectors;

/** A small, real refresh: fits a few parameters to the journal so far and publishes the set. */
final class DemoRefresh {
  /** Few enough for PMCMC to finish while the demo is being watched. */
  private static final int FREE_PARAMETERS = 3;

  private static final int EFFECTIVE_DRAWS = 120;
  private static final int MAX_LIKELIHOODS = 10_000;

  private DemoRefresh() {}

  static void run(
      Cluster cluster,
      String symbol,
      SymbolSettings settings,
      Publisher publisher,
      PrintWriter out) {
    MonitorSettings monitor = settings.monitor();
    MarketCalendar calendar = settings.sequencing().calendar();
    ModelRun run = monitor.runs().get(0);
    ModelDefinition model = run.definition();

    MarketHistory market =
        MarketHistory.of(
            symbol, calendar, KnownHistory.of(JournalReader.read(cluster, symbol)).entries());
    List<Observation> history = market.sessions();
    List<ParameterSpec> estimable = Calibration.estimable(model.parameters(), history);

    List<ParameterSpec> free = estimable.stream().limit(FREE_PARAMETERS).toList();
    out.println(
        "refresh: fitting "
            + free.stream().map(ParameterSpec::name).collect(Collectors.joining(", "))
            + " of "
            + model.name()
            + " to the journal's "
            + history.size()
            + " sessions");
    ModelChoice start =
        new ModelChoice(
            FittedRun.of(run.withFilter(model.defaultFilter())), monitor.seed(), false, false);
    Fit fit =
        new Calibrator()
            .method("pmcmc")
            .fix(
                estimable.stream()
                    .filter(spec -> !free.contains(spec))
                    .map(ParameterSpec::name)
                    .toArray(String[]::new))
            .effectiveDraws(EFFECTIVE_DRAWS)
            .maxLikelihoods(MAX_LIKELIHOODS)
            .device("cpu")
            .threads(1)
            .fit(LibraryAccess.wrap(start, Model.class), LibraryAccess.wrap(market, History.class));
    if (fit.passed()) {
      ParameterSet found = LibraryAccess.unwrap(fit.model(), ModelChoice.class).run().parameters();
      ParameterSet set =
          new ParameterSet(
              found.model(),
              "refit-" + found.dataThrough(),
              found.parameters(),
              found.sd(),
              found.draws(),
              found.dataThrough(),
              null);
      publisher.send(symbol, set);
      out.println(
          "refresh: published " + set.version() + "; the service takes it up at the next session");
    } else {
      out.println("refresh: not published, since " + String.join("; ", fit.problems()));
    }
  }
}
