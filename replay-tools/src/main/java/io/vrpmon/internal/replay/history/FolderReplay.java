package io.vrpmon.internal.replay.history;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.inference.families.ModelCatalog;
import io.vrpmon.internal.model.market.journal.Channel;
import io.vrpmon.internal.model.market.journal.JournalEntry;
import io.vrpmon.internal.model.market.sequencing.SequencerSettings;
import io.vrpmon.internal.model.monitor.fold.ModelRun;
import io.vrpmon.internal.model.monitor.fold.Monitor;
import io.vrpmon.internal.model.monitor.fold.MonitorSettings;
import io.vrpmon.internal.replay.files.OutputFiles;
import io.vrpmon.internal.replay.files.TableFormat;
import io.vrpmon.internal.replay.inputs.MarketData;
import io.vrpmon.internal.replay.inputs.RejectionTally;
import io.vrpmon.internal.replay.report.ReplayReport;
import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Replays one symbol between two dates into a folder of tables and a report. */
public record FolderReplay(
    String symbol,
    MonitorSettings settings,
    SequencerSettings sequencing,
    LocalDate from,
    LocalDate to) {

  /** An equity index moves more than this about twice a year. Each explanation costs many steps. */
  private static final double LARGE_RETURN = 0.05;

  /** What was replayed, and what a reader should know before trusting it. */
  public record Written(
      Path report, int sessions, int nowcasts, List<String> warnings, List<String> rules) {}

  /** A journal, which hands its entries to a consumer in order. */
  public interface EntrySource {
    void sendTo(Consumer<JournalEntry> entries);

    /** Whether the monitor may do without an entry. */
    default boolean isNeedless(JournalEntry entry) {
      return false;
    }
  }

  /**
   * The replay of those models that can run on these inputs.
   *
   * @param warnings is told of each model that is left out
   * @throws InvalidInputException if none can run
   */
  public FolderReplay runnableOn(Set<Channel> available, Consumer<String> warnings) {
    List<ModelRun> runnable = new ArrayList<>();
    Set<String> reasons = new LinkedHashSet<>();
    for (ModelRun run : settings.runs()) {
      run.definition().lackIn(available).ifPresentOrElse(reasons::add, () -> runnable.add(run));
    }
    if (runnable.isEmpty()) {
      throw new InvalidInputException(String.join("; ", reasons));
    }
    reasons.forEach(reason -> warnings.accept(reason + ", so it is left out"));
    return new FolderReplay(symbol, settings.withRuns(runnable), sequencing, from, to);
  }

  /** The warm-up on files skips all but its last nowcasts. */
  public EntrySource journalOf(MarketData files) {
    return new EntrySource() {
      @Override
      public void sendTo(Consumer<JournalEntry> entries) {
        files.journal(sequencing, List.of(), new RejectionTally(entries));
      }

      @Override
      public boolean isNeedless(JournalEntry entry) {
        return Monitor.isOldNowcast(entry, from);
      }
    };
  }

  /**
   * Earlier files in the folder are replaced only if the whole replay succeeds.
   *
   * @param explainAll whether the report explains every close, which costs several steps of each
   *     filter a session. If not, it explains large moves, and only of the quick default model
   */
  public Written write(
      EntrySource journal, Path folder, TableFormat format, boolean withGrids, boolean explainAll)
      throws IOException {
    ReplayReport report = new ReplayReport(symbol, sequencing.calendar().zone());
    try (OutputFiles files = new OutputFiles(folder, format, withGrids)) {
      var monitor = new Monitor(symbol, settings);
      var tally = new RuleTally(settings.alerts(), from);
      monitor.onVerdict(tally);
      Replay replay = new Replay(monitor, from, to, files.andThen(report));
      if (explainAll
          || settings.runs().stream().allMatch(run -> run.label().equals(ModelCatalog.DEFAULT))) {
        replay.explaining(
            seen -> seen.isFinal() && (explainAll || Math.abs(seen.logReturn()) > LARGE_RETURN),
            report::explain);
      }
      journal.sendTo(
          entry -> {
            if (journal.isNeedless(entry)) {
              replay.passOver();
              return;
            }
            replay.accept(entry);
            if (!entry.date().isBefore(from) && !entry.date().isAfter(to)) {
              report.observe(entry);
            }
          });
      if (replay.sessions() + replay.nowcasts() == 0) {
        throw new InvalidInputException(
            "there is no session of " + symbol + " to replay on those dates");
      }
      files.commit();
      Path page = folder.resolve("report.html");
      report.write(page);
      return new Written(
          page,
          replay.sessions(),
          replay.nowcasts(),
          Stream.of(partialSets(), replay.warnings(), report.caveats())
              .flatMap(List::stream)
              .toList(),
          tally.lines());
    }
  }

  private List<String> partialSets() {
    return settings.runs().stream()
        .filter(run -> !run.leftOut().isEmpty())
        .map(
            run ->
                "the parameters of %s are partial, and these keep their defaults: %s"
                    .formatted(run.definition().name(), String.join(", ", run.leftOut())))
        .distinct()
        .toList();
  }
}
