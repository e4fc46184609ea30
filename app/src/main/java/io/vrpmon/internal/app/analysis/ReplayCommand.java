package io.vrpmon.internal.app.analysis;

import io.vrpmon.internal.app.config.ClusterOptions;
import io.vrpmon.internal.app.inputs.InputOptions;
import io.vrpmon.internal.app.inputs.ModelOptions;
import io.vrpmon.internal.app.inputs.PositionOptions;
import io.vrpmon.internal.app.inputs.RuleOptions;
import io.vrpmon.internal.app.manifest.RecordedRun;
import io.vrpmon.internal.app.terminal.FormatOption;
import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.market.corrections.KnownHistory;
import io.vrpmon.internal.model.market.journal.JournalEntry;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.sequencing.SequencerSettings;
import io.vrpmon.internal.model.market.swaps.ScheduledSwap;
import io.vrpmon.internal.model.monitor.fold.ModelRun;
import io.vrpmon.internal.model.monitor.fold.MonitorSettings;
import io.vrpmon.internal.replay.history.FolderReplay;
import io.vrpmon.internal.replay.history.RuleTrial;
import io.vrpmon.internal.replay.inputs.MarketData;
import io.vrpmon.internal.replay.manifest.Manifest;
import io.vrpmon.internal.replay.sheet.SwapSpec;
import io.vrpmon.internal.streams.cluster.JournalCopy;
import io.vrpmon.internal.streams.settings.SymbolSettings;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "replay",
    description =
        "Run history through the monitor, with no broker, and write CSV files and a report.",
    footer = {
      "",
      "Examples:",
      "  vrpmon replay --daily spx.csv --model desk --model fulop-li-cev --out results",
      "  vrpmon replay --daily spx.csv --ticks trades.csv --from 2020-03-16 --to 2020-03-16 --out crash",
      "  vrpmon replay --daily spx.csv --rule name=rich,figure=percentile,above=95,resolve=90 --out tried",
      "  vrpmon replay --journal --config vrpmon.yaml --symbol SPX --out audit"
    })
public final class ReplayCommand implements Callable<Integer> {

  private static final String LAST_LINE = "--last-line";

  @Spec private CommandSpec spec;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      required = true,
      description = "The folder to write to.")
  private Path out = Path.of("");

  @Mixin private InputOptions inputs;
  @Mixin private ModelOptions models;

  @Option(
      names = "--interval",
      paramLabel = "TIME",
      description = "Between nowcasts, from 1s; 0 for none (default 5m).")
  private @Nullable Duration interval;

  @Option(
      names = "--horizons",
      paramLabel = "DAYS",
      split = ",",
      description = "The premium's horizons (default 30,91,182,365).")
  private @Nullable List<Integer> horizons;

  @Option(
      names = "--paths",
      paramLabel = "N",
      description = "Simulated paths behind a density; 0 for no densities (default 4096).")
  private @Nullable Integer paths;

  @Option(names = "--density-grids", description = "Also write density-grids.csv, which is large.")
  private boolean grids;

  @Option(
      names = "--explain",
      description = "Have the report explain every close, and not only large moves. It is slower.")
  private boolean explain;

  @Option(
      names = "--journal",
      description =
          "Read the service's journal of --symbol instead of files, and give what was published at the time.")
  private boolean journal;

  @Option(
      names = "--restated",
      description = "With --journal, give the history as now known, with every correction applied.")
  private boolean restated;

  @Option(
      names = LAST_LINE,
      paramLabel = "N",
      description = "With --journal, stop after this line of the journal.")
  private @Nullable Long lastLine;

  @Mixin private RuleOptions rules;
  @Mixin private PositionOptions positions;
  @Mixin private ClusterOptions cluster;

  @Mixin private FormatOption tables;

  @Override
  public Integer call() throws IOException {
    if (journal && (inputs.hasFiles() || interval != null)) {
      throw new InvalidInputException(
          "--journal replays what the service saw, so it takes no input files and no --interval");
    }
    if (restated && !journal) {
      throw new InvalidInputException("--restated needs --journal: files hold no corrections");
    }
    if (lastLine != null && !journal) {
      throw new InvalidInputException(LAST_LINE + " needs --journal; --to ends a replay of files");
    }
    RecordedRun run = new RecordedRun(spec, out, List.of(inputs.symbol()));
    Optional<SymbolSettings> configured = cluster.symbolSettings(inputs.symbol(), inputs::note);
    configured.ifPresent(symbol -> inputs.useConfiguredMarket(symbol.sequencing().calendar()));
    MonitorSettings settings =
        monitorSettings(
            configured.map(SymbolSettings::monitor).orElseGet(() -> MonitorSettings.of(List.of())));
    SequencerSettings sequencing =
        configured
            .map(SymbolSettings::sequencing)
            .orElseGet(() -> SequencerSettings.of(inputs.calendar()));
    List<JournalEntry> lines = journal ? readJournal(run) : List.of();
    var trial = new RuleTrial(rules.rules(), swaps(sequencing));
    FolderReplay replay =
        new FolderReplay(
            inputs.symbol(),
            trial.on(settings.atStartOf(lines)),
            interval == null ? sequencing : sequencing.withInterval(interval),
            inputs.from().orElse(LocalDate.MIN),
            inputs.to().orElse(LocalDate.MAX));
    PrintWriter err = spec.commandLine().getErr();
    FolderReplay.EntrySource entries;
    LocalDate historyFrom;
    if (journal) {

      // Rules and positions may come before any data.
      historyFrom =
          lines.stream()
              .filter(Observation.class::isInstance)
              .findFirst()
              .orElse(lines.get(0))
              .date();
      entries = withProgress(lines);

    } else {
      MarketData data = inputs.data();
      replay = replay.runnableOn(data.channels(), warning -> err.println("warning: " + warning));
      entries = replay.journalOf(data);
      historyFrom = data.firstDate();
    }
    FolderReplay.Written written =
        replay.write(trial.on(entries), out, tables.format(), grids, explain);
    run.finish(
        List.of(
            new Manifest.Subject(
                inputs.symbol(), historyFrom, settings.seed(), replay.settings().runs())));

    written.warnings().forEach(warning -> err.println("warning: " + warning));
    written.rules().forEach(spec.commandLine().getOut()::println);
    err.println(
        "wrote %s (sessions: %s, nowcasts: %s); open %s"
            .formatted(out, written.sessions(), written.nowcasts(), written.report()));
    return 0;
  }

  private List<JournalEntry> readJournal(RecordedRun run) {
    JournalCopy copy = cluster.copyJournal(inputs.symbol(), lastLine);
    run.pinJournal(LAST_LINE, copy.entries().size() - 1, copy.sha256());
    return restated ? KnownHistory.of(copy.entries()).entries() : copy.entries();
  }

  private FolderReplay.EntrySource withProgress(List<JournalEntry> lines) {
    DoubleConsumer progress = inputs.progressOf(inputs.symbol());
    return replay -> {
      for (int i = 0; i < lines.size(); i++) {
        replay.accept(lines.get(i));
        progress.accept((i + 1.0) / lines.size());
      }
    };
  }

  private List<ScheduledSwap> swaps(SequencerSettings sequencing) {
    List<ScheduledSwap> swaps = new ArrayList<>();
    for (SwapSpec swap : SwapSpec.named(positions.read(inputs.readingRules()))) {
      LocalDate start = swap.start();
      if (start == null || swap.closes()) {
        throw new InvalidInputException(
                "a swap to replay needs a vega and a start, such as start=2020-02-14")
            .at(swap.place());
      } else if (swap.symbol().isEmpty() || swap.symbol().equals(inputs.symbol())) {
        swaps.add(swap.scheduled(start, sequencing.calendar()));
      } else {
        inputs.note(swap.id() + " is on " + swap.symbol() + ", and is left out; see --symbol");
      }
    }
    return swaps;
  }

  /** Options win over the configuration, and that over the defaults. */
  private MonitorSettings monitorSettings(MonitorSettings base) {
    List<ModelRun> runs =
        models.isGiven() || base.runs().isEmpty()
            ? models.runs()
            : base.runs().stream().map(models::adjusted).toList();
    return new MonitorSettings(
        models.seedOr(base.seed()),
        runs,
        Objects.requireNonNullElse(horizons, base.horizonDays()),
        Objects.requireNonNullElse(paths, base.forecastPaths()),
        base.alerts());
  }
}
