package io.vrpmon.internal.app.service;

import io.vrpmon.internal.app.inputs.InputOptions;
import io.vrpmon.internal.app.inputs.ModelOptions;
import io.vrpmon.internal.app.sandbox.InstalledSandbox;
import io.vrpmon.internal.app.terminal.Shutdown;
import io.vrpmon.internal.model.core.Checks;
import io.vrpmon.internal.model.inference.contract.FilterSettings;
import io.vrpmon.internal.model.inference.families.ModelCatalog;
import io.vrpmon.internal.model.monitor.fold.ModelRun;
import io.vrpmon.internal.model.monitor.fold.MonitorSettings;
import io.vrpmon.internal.sandbox.Access;
import io.vrpmon.internal.streams.cluster.Cluster;
import io.vrpmon.internal.streams.cluster.Publisher;
import io.vrpmon.internal.streams.http.HttpSettings;
import io.vrpmon.internal.streams.http.WebServer;
import io.vrpmon.internal.streams.service.Service;
import io.vrpmon.internal.streams.service.ServiceSettings;
import io.vrpmon.internal.streams.settings.SymbolSettings;
import io.vrpmon.internal.streams.settings.Symbols;
import io.vrpmon.schemas.Topic;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Broker, registry, service and feed in one process. */
@Command(
    name = "demo",
    description =
        "Runs everything in one process, on loopback: a Kafka broker, a schema registry, the service and a feed. Five markets and a book of swaps are simulated unless inputs are given. Ctrl-C stops it.",
    footer = {
      "",
      "Examples:",
      "  vrpmon demo",
      "  vrpmon demo --daily spx.csv --from 2020-01-01 --speed 500000 --seconds 60"
    })
public final class DemoCommand implements Callable<Integer> {
  /** A New York session takes about 20 seconds. */
  private static final double SIMULATED_SPEED = 1_200;

  /** With the usual count, the other markets' history would hold up the first one's nowcasts. */
  private static final int SIDE_PATHS = 256;

  @Spec private CommandSpec spec;
  @Mixin private InputOptions inputs;
  @Mixin private ModelOptions models;

  @Option(
      names = "--seconds",
      paramLabel = "N",
      description = "Stop this long after the first premium.")
  private @Nullable Double seconds;

  @Option(
      names = "--port",
      paramLabel = "P",
      description = "The page's port (default: 8080; 0 for any).")
  private int port = HttpSettings.DEFAULT_PORT;

  @Option(
      names = "--speed",
      paramLabel = "X",
      description = "X times the market's own pace (default: 1200; no pauses for daily files).")
  private @Nullable Double speed;

  @Override
  public Integer call() throws InterruptedException {
    InstalledSandbox.require("demo");
    if (seconds != null) {
      Checks.nonNegative(seconds, "--seconds");
    }
    var http = new HttpSettings(HttpSettings.LOOPBACK, port, null);
    List<DemoMarket> markets =
        inputs.hasFiles()
            ? List.of(DemoMarket.ofFiles(inputs))
            : DemoMarket.simulated(inputs.calendar(), models.seed());
    DemoMarket market = markets.get(0);
    double pace =
        Feed.requireSpeed(
            Objects.requireNonNullElse(
                speed, market.topics().contains(Topic.TICKS) ? SIMULATED_SPEED : Feed.UNPACED));
    MonitorSettings usual = MonitorSettings.of(runs());
    SymbolSettings settings =
        market.settings(
            new MonitorSettings(
                models.seed(),
                usual.runs(),
                usual.horizonDays(),
                usual.forecastPaths(),
                usual.alerts()));
    PrintWriter err = spec.commandLine().getErr();
    spec.commandLine().getOut().println(market.notice());
    err.println("Starting Kafka and a schema registry...");
    try (var stop = Shutdown.onSignal();
        var sandbox = InstalledSandbox.start(null, 0, 0)) {
      Access access = sandbox.access();
      var cluster = new Cluster(access.kafka(), access.registry(), Topic.DEFAULT_PREFIX);
      Map<String, SymbolSettings> byName = new HashMap<>(Map.of(market.symbol(), settings));
      MonitorSettings light =
          settings
              .monitor()
              .withRuns(List.of(ModelRun.of(ModelCatalog.named(ModelCatalog.DEFAULT))))
              .withForecastPaths(SIDE_PATHS);
      markets.forEach(other -> byName.putIfAbsent(other.symbol(), other.settings(light)));
      var symbols = new Symbols(byName);
      try (var service =
              Service.start(
                  ServiceSettings.of(cluster, 1, sandbox.directory().resolve("state"), symbols));
          var web = WebServer.start(http, cluster.source(), service, market.notice())) {
        err.println("The page is at " + web.url());
        err.println(
            "Your own clients can use --bootstrap "
                + access.bootstrapServers()
                + " --registry "
                + access.registryUrl());
        show(cluster, service, markets, settings, pace, stop);
      }
    }
    return 0;
  }

  /** Unless the user chooses, the default model runs with its practical filter too. */
  private List<ModelRun> runs() {
    List<ModelRun> runs = new ArrayList<>(models.runs());
    ModelRun usual = runs.get(0);
    if (!models.isGiven() && !usual.isSlow()) {
      runs.add(usual.withFilter(usual.definition().filter(FilterSettings.PRACTICAL)));
    }
    return runs;
  }

  private void show(
      Cluster cluster,
      Service service,
      List<DemoMarket> markets,
      SymbolSettings settings,
      double pace,
      Shutdown stop)
      throws InterruptedException {
    PrintWriter out = spec.commandLine().getOut();
    DemoMarket market = markets.get(0);
    ExecutorService background = Executors.newCachedThreadPool();
    try (var publisher = new Publisher(cluster);
        var printer =
            new PremiumPrinter(
                cluster, market.symbol(), settings.sequencing().calendar().zone(), out)) {
      List<Future<?>> jobs = new ArrayList<>();
      for (DemoMarket each : markets) {
        var feed = new Feed(publisher, each.symbol(), each.sequencing().calendar(), stop);
        jobs.add(background.submit(() -> each.player().play(feed, pace)));
      }
      var book = new DemoBook(publisher);
      try {
        boolean refreshing = inputs.hasFiles();
        while (!stop.isRequested() && (seconds == null || printer.secondsSinceFirst() < seconds)) {
          service.requireAlive();
          printer.printNew();
          throwAnyFailure(jobs);
          if (!inputs.hasFiles()) {
            printer.nowcastDate().ifPresent(book::rollTo);
          }
          if (!refreshing && printer.nowcastDate().isPresent()) {
            refreshing = true;
            jobs.add(
                background.submit(
                    () -> DemoRefresh.run(cluster, market.symbol(), settings, publisher, out)));
          }
        }
      } finally {
        stop.request();
        background.shutdownNow();
        background.awaitTermination(5, TimeUnit.SECONDS);
      }
    }
  }

  private static void throwAnyFailure(List<Future<?>> jobs) throws InterruptedException {
    for (Future<?> job : jobs) {
      try {
        if (job.isDone()) {
          job.get();
        }
      } catch (ExecutionException e) {
        throw e.getCause() instanceof RuntimeException cause
            ? cause
            : new IllegalStateException(e.getCause());
      }
    }
  }
}
