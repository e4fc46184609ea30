package io.vrpmon.internal.app.service;

import io.vrpmon.internal.app.config.ClusterOptions;
import io.vrpmon.internal.app.inputs.InputOptions;
import io.vrpmon.internal.app.terminal.Shutdown;
import io.vrpmon.internal.model.market.events.MarketEvent;
import io.vrpmon.internal.model.market.journal.ParameterSet;
import io.vrpmon.internal.replay.files.ParameterFile;
import io.vrpmon.internal.replay.table.Cursor;
import io.vrpmon.internal.streams.cluster.Publisher;
import io.vrpmon.internal.streams.intake.Intake;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Files into the input topics. */
@Command(
    name = "publish",
    description = "Sends market data from files to the service's input topics.",
    footer = {"", "Example:", "  vrpmon publish --daily spx.csv --symbol SPX --config vrpmon.yaml"})
public final class PublishCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private InputOptions inputs;
  @Mixin private ClusterOptions cluster;

  @Option(
      names = "--params",
      paramLabel = "FILE",
      description =
          "A parameter file to send first; an older one rolls the service back. Repeatable.")
  private List<Path> parameterFiles = new ArrayList<>();

  @Option(
      names = "--speed",
      paramLabel = "X",
      description =
          "X times the market's own pace, with at most a second between sessions (default: no pauses).")
  private double speed = Feed.UNPACED;

  @Option(
      names = "--keep-open",
      description = "More of the last session is to come: do not tell the service to close it.")
  private boolean keepOpen;

  @Override
  public Integer call() throws InterruptedException {
    Feed.requireSpeed(speed);
    String symbol = inputs.symbol();
    cluster
        .symbolSettings(symbol, inputs::note)
        .ifPresent(known -> inputs.useConfiguredMarket(known.sequencing().calendar()));
    inputs.keepNamedMarket();
    List<ParameterSet> sets = parameterFiles.stream().map(ParameterFile::readPassed).toList();
    if (inputs.hasFiles()) {
      inputs.requireEvents();
    }
    PrintWriter out = spec.commandLine().getOut();
    try (var stop = Shutdown.onSignal();
        Cursor<MarketEvent> events =
            inputs.hasFiles() || sets.isEmpty() ? inputs.events() : Cursor.over(List.of());
        Publisher publisher = cluster.publisher(Intake.INPUTS)) {
      for (ParameterSet set : sets) {
        publisher.send(symbol, set);
        publisher.flush();
        out.println(
            "Published version " + set.version() + " of " + set.model() + " for " + symbol + ".");
      }
      var feed = new Feed(publisher, symbol, inputs.calendar(), stop);
      boolean whole = feed.send(events.iterator(), speed);
      if (whole && !keepOpen) {
        feed.complete();
      }
      publisher.flush();
      if (inputs.hasFiles()) {
        out.println(
            (whole ? "Published " : "Stopped after publishing ")
                + symbol
                + ": "
                + feed.summary()
                + ".");
      }
      return whole ? 0 : 1;
    }
  }
}
