package io.vrpmon.internal.benchmarks.page;

import io.vrpmon.internal.benchmarks.harness.Bench;
import io.vrpmon.internal.benchmarks.harness.Group;
import io.vrpmon.internal.model.core.Units;
import io.vrpmon.internal.model.inference.families.ModelCatalog;
import io.vrpmon.internal.model.market.calendar.ExchangeCalendar;
import io.vrpmon.internal.model.market.events.MarketEvent;
import io.vrpmon.internal.model.market.journal.JournalEntry;
import io.vrpmon.internal.model.market.sequencing.SequencedHistory;
import io.vrpmon.internal.model.market.sequencing.SequencerSettings;
import io.vrpmon.internal.model.monitor.fold.ModelRun;
import io.vrpmon.internal.model.monitor.fold.MonitorSettings;
import io.vrpmon.internal.replay.files.TableFormat;
import io.vrpmon.internal.replay.history.FolderReplay;
import io.vrpmon.internal.replay.simulation.SimulatedMarket;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.stream.Stream;

/** The report of a replay of 25 years: its size, and how it zooms. */
public final class ReportGroup implements Group {
  private static final int YEARS = 25;
  private static final LocalDate FIRST = LocalDate.of(2000, 1, 3);

  /** Few paths make noisy quantiles, which compress worse than the default's. */
  private static final int PATHS = 256;

  /** A reader takes an answer within this time for immediate. */
  static final double IMMEDIATE_MILLIS = 100;

  @Override
  public String name() {
    return "report";
  }

  @Override
  public void run(Bench bench) throws IOException {
    var sequencing = SequencerSettings.of(ExchangeCalendar.named("XNYS"));
    List<JournalEntry> journal = journal(sequencing, YEARS * (int) Units.SESSIONS_PER_YEAR);
    Path report =
        new FolderReplay("S", monitor().withForecastPaths(PATHS), sequencing, FIRST, LocalDate.MAX)
            .write(journal::forEach, bench.scratch("replay"), TableFormat.CSV, false, false)
            .report();
    bench.atMost("MB of a report of " + YEARS + " years", Files.size(report) / 1e6, 5);
    try (var page = new PageTimer(bench)) {
      bench.note("seconds to open it", page.secondsToOpen(report.toUri().toString(), ".drawn"));
      page.timeChanges(
          "zoom its four charts",
          step -> "#from=" + FIRST.plusYears(step) + "&to=" + FIRST.plusYears(YEARS - step),
          IMMEDIATE_MILLIS);
    }
  }

  static MonitorSettings monitor() {
    return MonitorSettings.of(List.of(ModelRun.of(ModelCatalog.named(ModelCatalog.DEFAULT))));
  }

  /** So many closes of the simulated market. */
  static List<JournalEntry> journal(SequencerSettings sequencing, int sessions) {
    var market = new SimulatedMarket(sequencing.calendar(), FIRST, 1);
    List<MarketEvent> events =
        Stream.generate(market::nextDailyReport).limit(sessions).flatMap(List::stream).toList();
    return SequencedHistory.of(sequencing, events).journal();
  }
}
