package io.vrpmon.internal.app.service;

import io.vrpmon.internal.app.config.Configuration;
import io.vrpmon.internal.app.config.ConfigurationWatch;
import io.vrpmon.internal.app.terminal.Shutdown;
import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.streams.cluster.Cluster;
import io.vrpmon.internal.streams.http.WebServer;
import io.vrpmon.internal.streams.service.Service;
import io.vrpmon.internal.streams.settings.Symbols;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The {@code run} command, which runs the service against any cluster. */
@Command(
    name = "run",
    description =
        "Runs the service until it is stopped. Start more instances to share the symbols.",
    footer = {"", "Example:", "  vrpmon run --config vrpmon.yaml"})
public final class RunCommand implements Callable<Integer> {
  private static final double WATCH_SECONDS = 0.2;

  /** The configuration file is looked at once a second. */
  private static final int TURNS_A_LOOK = 5;

  @Spec private CommandSpec spec;

  @Option(
      names = "--config",
      paramLabel = "FILE",
      description =
          "A YAML file, whose symbols and rules may be edited while it runs. Variables such as VRPMON_KAFKA_BOOTSTRAP_SERVERS override it; with neither, every symbol is run on a local sandbox.")
  private @Nullable Path file;

  @Option(names = "--check", description = "Check the configuration and exit, contacting nothing.")
  private boolean check;

  @Override
  public Integer call() throws InterruptedException {
    var watch = new ConfigurationWatch(file, System.getenv());
    Configuration configuration = watch.atStart();
    PrintWriter err = spec.commandLine().getErr();
    Set<String> told = new HashSet<>();
    warnOfCalendars(configuration.service().symbols(), told, err);
    if (check) {
      err.println("The configuration is valid.");
      return 0;
    }
    Cluster cluster = configuration.service().cluster();
    try (var stop = Shutdown.onSignal();
        var service = Service.start(configuration.service());
        var web = WebServer.start(configuration.http(), cluster.source(), service, "")) {
      err.println("Running on " + cluster + ". The page is at " + web.url());
      LocalDate checked = LocalDate.now(ZoneOffset.UTC);
      for (int turn = 1; !stop.await(WATCH_SECONDS); turn++) {
        service.requireAlive();
        boolean changed = turn % TURNS_A_LOOK == 0 && follow(watch, service, err);
        LocalDate today = LocalDate.now(ZoneOffset.UTC);
        if (changed || today.isAfter(checked)) {
          checked = today;
          warnOfCalendars(service.symbols(), told, err);
        }
      }
    }
    return 0;
  }

  /** Passes a change of the file on, and returns whether there was one to take. */
  private static boolean follow(ConfigurationWatch watch, Service service, PrintWriter err) {
    try {
      Optional<Symbols> changed = watch.look();
      if (changed.isPresent()) {
        service.reconfigure(changed.get());
        err.println("The changed configuration is in force.");
      }
      return changed.isPresent();
    } catch (InvalidInputException e) {
      service.configurationRefused();
      err.println("warning: the configuration stays as it was: " + e.getMessage());
      return false;
    }
  }

  /**
   * Looks a month ahead, so that there is time to add next year's holidays. Says each thing once.
   */
  private static void warnOfCalendars(Symbols symbols, Set<String> told, PrintWriter err) {
    LocalDate today = LocalDate.now(ZoneOffset.UTC);
    symbols.byName().values().stream()
        .map(symbol -> symbol.sequencing().calendar())
        .distinct()
        .flatMap(calendar -> calendar.unknownHolidays(today, today.plusMonths(1)).stream())
        .filter(told::add)
        .forEach(warning -> err.println("note: " + warning));
  }
}
