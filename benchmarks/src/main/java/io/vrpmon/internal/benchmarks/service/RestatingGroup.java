package io.vrpmon.internal.benchmarks.service;

import io.vrpmon.internal.benchmarks.harness.Bench;
import io.vrpmon.internal.benchmarks.harness.Cost;
import io.vrpmon.internal.benchmarks.harness.Group;
import io.vrpmon.internal.model.market.calendar.ExchangeCalendar;
import io.vrpmon.internal.model.market.journal.ClosingPrices;
import io.vrpmon.internal.model.market.journal.Correction;
import io.vrpmon.internal.model.market.journal.JournalEntry;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.journal.ParameterChange;
import io.vrpmon.internal.model.market.journal.ParameterSet;
import io.vrpmon.internal.model.market.journal.SessionCorrection;
import io.vrpmon.internal.model.market.sequencing.CorrectionRules;
import io.vrpmon.internal.model.market.sequencing.SequencedHistory;
import io.vrpmon.internal.model.market.sequencing.SequencerSettings;
import io.vrpmon.internal.model.monitor.fold.ModelRun;
import io.vrpmon.internal.model.monitor.fold.Monitor;
import io.vrpmon.internal.model.monitor.fold.MonitorSettings;
import io.vrpmon.internal.replay.simulation.SimulatedMarket;
import io.vrpmon.internal.streams.records.OutputRecords;
import java.time.Duration;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** What deriving a symbol's state again costs, against an ordinary close. */
public final class RestatingGroup implements Group {
  private static final int SESSIONS = 2_520;
  private static final int TIMED_CLOSES = 32;
  private static final SequencerSettings MARKET =
      SequencerSettings.of(ExchangeCalendar.named("XNYS")).withInterval(Duration.ZERO);

  @Override
  public String name() {
    return "restating";
  }

  @Override
  public void run(Bench bench) {
    var market = new SimulatedMarket(MARKET.calendar(), LocalDate.of(2010, 1, 4), 1);
    List<JournalEntry> journal =
        SequencedHistory.of(
                MARKET,
                Stream.generate(market::nextDailyReport)
                    .limit(SESSIONS)
                    .flatMap(List::stream)
                    .toList())
            .journal();
    MonitorSettings settings = ServiceRig.monitor();
    var monitor = new Monitor("S", settings);
    int timedFrom = SESSIONS - TIMED_CLOSES;
    journal
        .subList(0, timedFrom)
        .forEach(entry -> monitor.warmUp((Observation) entry, output -> {}));
    double close = seconds(monitor, journal.subList(timedFrom, SESSIONS)) / TIMED_CLOSES;
    double all = seconds(monitor, List.of(correction(journal, 0)));
    double recent = seconds(monitor, List.of(correction(journal, SESSIONS - 2)));
    double refresh = seconds(monitor, List.of(refresh(settings.runs().get(0), journal)));

    bench.atMost("ten years restated, processor seconds", all, 10);
    bench.note("the same, in closes with densities", all / close);
    bench.note("the last session but one corrected, processor seconds", recent);
    bench.note("new parameters, processor seconds", refresh);
    bench.note("the state with its archive, kB", monitor.snapshot().length / 1e3);
  }

  /** The process's processor time, with the making of the outputs' records. */
  private static double seconds(Monitor monitor, List<JournalEntry> entries) {
    Cost start = Cost.now();
    entries.forEach(entry -> monitor.accept(entry, OutputRecords::toRecord));
    return start.untilNow().cpuSeconds();
  }

  private static JournalEntry correction(List<JournalEntry> journal, int session) {
    JournalEntry last = journal.get(journal.size() - 1);
    Observation values =
        Observation.empty(journal.get(session).date(), last.time()).withReturn(0.01);
    return CorrectionRules.entry(
        MARKET,
        last.date().plusDays(1),
        last.time(),
        new Correction("benchmark", "a measurement", List.of(SessionCorrection.of(values))),
        ClosingPrices.NONE);
  }

  /** Moves one parameter by a hair, since unchanged values would cost nothing. */
  private static JournalEntry refresh(ModelRun run, List<JournalEntry> journal) {
    JournalEntry last = journal.get(journal.size() - 1);
    Map.Entry<String, Double> first =
        run.values().asMap().entrySet().stream()
            .filter(one -> one.getValue() > 0)
            .findFirst()
            .orElseThrow();
    return new ParameterChange(
        last.date().plusDays(1),
        last.time(),
        ParameterSet.of(
            run.definition().name(), "refit", Map.of(first.getKey(), first.getValue() * 0.999)));
  }
}
