package io.vrpmon.internal.benchmarks.service;

import io.vrpmon.internal.benchmarks.harness.Bench;
import io.vrpmon.internal.benchmarks.harness.Cost;
import io.vrpmon.internal.benchmarks.harness.Group;
import io.vrpmon.internal.model.market.calendar.ExchangeCalendar;
import io.vrpmon.internal.model.market.calendar.MarketCalendar;
import io.vrpmon.internal.model.market.events.MarketEvent;
import io.vrpmon.internal.model.market.journal.JournalEntry;
import io.vrpmon.internal.model.market.sequencing.SequencedHistory;
import io.vrpmon.internal.model.market.sequencing.SequencerSettings;
import io.vrpmon.internal.model.monitor.archive.MemoryArchive;
import io.vrpmon.internal.model.monitor.fold.Monitor;
import io.vrpmon.internal.model.monitor.fold.MonitorSettings;
import io.vrpmon.internal.replay.simulation.SimulatedMarket;
import io.vrpmon.internal.sandbox.Access;
import io.vrpmon.internal.sandbox.Sandbox;
import io.vrpmon.internal.streams.service.Service;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * 5,000 symbols through a whole session of 5-minute nowcasts, in a JVM of their own with a heap of
 * 2 GB. {@code JAVA_OPTS=-Dsymbols=500} makes a shorter trial.
 */
public final class SymbolsGroup implements Group {
  private static final int SYMBOLS = Integer.getInteger("symbols", 5_000);

  /** The service's default, at which its default limits admit 6,000 symbols. */
  private static final int PARTITIONS = 6;

  private static final Duration MAX_CLOSE = Duration.ofSeconds(30);
  private static final Duration INTERVAL = Duration.ofMinutes(5);
  private static final Duration SPACING = Duration.ofSeconds(30);
  private static final int SHORT_RUN = 7;
  private static final int LONG_RUN = 10 * SHORT_RUN;

  /** This is more sessions than a monitor keeps, so that its state has its full size. */
  private static final int HISTORY_SESSIONS = 130;

  private static final int GROWN_MONITORS = 500;

  private static final MarketCalendar CALENDAR = ExchangeCalendar.named("XNYS");
  private static final LocalDate DAY = LocalDate.of(2024, 3, 4);

  @Override
  public String name() {
    return "symbols";
  }

  @Override
  public void run(Bench bench) throws IOException, InterruptedException {
    try (var sandbox = Sandbox.start(Sandbox.Options.TEMPORARY)) {
      String figures =
          bench.execute(
              "",
              Path.of(System.getProperty("java.home"), "bin", "java").toString(),
              "-Xmx2g",
              "-Dsymbols=" + SYMBOLS,
              "--add-modules",
              "jdk.incubator.vector",
              "-cp",
              System.getProperty("java.class.path"),
              SymbolsGroup.class.getName(),
              sandbox.access().bootstrapServers(),
              sandbox.access().registryUrl(),
              sandbox.directory().toString());
      bench.atMost(
          "seconds to process 5 minutes of " + SYMBOLS + " symbols",
          Bench.field(figures, "interval"),
          (double) INTERVAL.toSeconds());
      bench.atMost(
          "seconds to close their session, with densities",
          Bench.field(figures, "close"),
          (double) MAX_CLOSE.toSeconds());
      bench.note(
          "CPU seconds for those 5 minutes, with the feed", Bench.field(figures, "intervalCpu"));
      bench.note("CPU seconds for that close", Bench.field(figures, "closeCpu"));
      bench.note("live heap after " + SHORT_RUN + " intervals, MB", Bench.field(figures, "short"));
      bench.note("live heap after " + LONG_RUN + " intervals, MB", Bench.field(figures, "long"));
      bench.note("live heap after the close, MB", Bench.field(figures, "closed"));
      bench.atMost(
          "live heap after ten times the run, over that after the run",
          Bench.field(figures, "long") / Bench.field(figures, "short"),
          1.2);
      bench.note(
          "heap of one symbol's monitor after " + HISTORY_SESSIONS + " sessions, MB",
          Bench.field(figures, "monitor"));
      bench.note("its stored state, MB", Bench.field(figures, "snapshot"));
      bench.note(
          "CPU milliseconds to close its next session and save it",
          1e3 * Bench.field(figures, "grownCpu"));
    }
  }

  /** The service's side. Takes the broker's address, the registry's and a folder. */
  public static void main(String[] arguments) throws InterruptedException {
    var access =
        new Access(
            Map.of("bootstrap.servers", arguments[0]), Map.of("schema.registry.url", arguments[1]));
    var sequencing = SequencerSettings.of(CALENDAR);
    try (var rig =
            new ServiceRig(
                access, Path.of(arguments[2]), "symbols", SYMBOLS, PARTITIONS, sequencing);
        var service = Service.start(rig.settings)) {
      trade(rig, 0, SHORT_RUN);
      System.out.println("short " + liveMegabytes());
      Cost start = Cost.now();
      trade(rig, SHORT_RUN, LONG_RUN);
      print("interval", start.untilNow(), LONG_RUN - SHORT_RUN);
      System.out.println("long " + liveMegabytes());
      trade(rig, LONG_RUN, 78);
      start = Cost.now();
      rig.tickAndIndex(sequencing.finalAt(DAY).plus(SPACING), SPACING);
      rig.awaitStates(sequencing.finalAt(DAY));
      print("close", start.untilNow(), 1);
      System.out.println("closed " + liveMegabytes());
      service.requireAlive();
    }
    measureGrownMonitor(sequencing);
  }

  /** Feeds the intervals one by one, each once the last has been published. */
  private static void trade(ServiceRig rig, int from, int to) throws InterruptedException {
    Instant open = CALENDAR.session(DAY).orElseThrow().open();
    for (int interval = from; interval < to; interval++) {
      Instant start = open.plus(INTERVAL.multipliedBy(interval)).plusSeconds(2);
      LongStream.rangeClosed(1, INTERVAL.dividedBy(SPACING))
          .forEach(step -> rig.tickAndIndex(start.plus(SPACING.multipliedBy(step)), SPACING));
      rig.awaitStates(open.plus(INTERVAL.multipliedBy(interval + 1L)));
    }
  }

  private static void measureGrownMonitor(SequencerSettings sequencing) {
    var market = new SimulatedMarket(CALENDAR, DAY, 1);
    List<MarketEvent> history =
        Stream.generate(market::nextDailyReport)
            .limit(HISTORY_SESSIONS + 1)
            .flatMap(List::stream)
            .toList();
    MonitorSettings settings = ServiceRig.monitor();
    // The service keeps the archive on disk, so the copies share one.
    var archive = new MemoryArchive();
    var monitor = new Monitor("S", settings, archive);
    List<JournalEntry> journal = SequencedHistory.of(sequencing, history).journal();
    JournalEntry next = journal.get(journal.size() - 1);
    journal.subList(0, journal.size() - 1).forEach(entry -> monitor.accept(entry, output -> {}));
    byte[] snapshot = monitor.save();
    double before = liveMegabytes();
    List<Monitor> copies =
        Stream.generate(() -> Monitor.resume("S", settings, archive, snapshot).orElseThrow())
            .limit(GROWN_MONITORS)
            .toList();
    System.out.println("monitor " + (liveMegabytes() - before) / copies.size());
    // The service's symbols close their first session, and these also score forecasts.
    Cost start = Cost.now();
    double bytes = 0;
    for (Monitor copy : copies) {
      copy.accept(next, output -> {});
      bytes += copy.save().length;
    }
    print("grown", start.untilNow(), copies.size());
    System.out.println("snapshot " + bytes / copies.size() / 1e6);
  }

  private static void print(String name, Cost cost, int times) {
    System.out.println(
        name + " " + cost.seconds() / times + " " + name + "Cpu " + cost.cpuSeconds() / times);
  }

  private static double liveMegabytes() {
    ManagementFactory.getMemoryMXBean().gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() / 1e6;
  }
}
