package io.vrpmon.internal.app.today;

import io.vrpmon.internal.app.config.ClusterOptions;
import io.vrpmon.internal.app.inputs.InputOptions;
import io.vrpmon.internal.app.inputs.ModelOptions;
import io.vrpmon.internal.app.inputs.PositionOptions;
import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.market.calendar.MarketCalendar;
import io.vrpmon.internal.model.market.journal.JournalEntry;
import io.vrpmon.internal.model.market.sequencing.SequencerSettings;
import io.vrpmon.internal.model.monitor.fold.ModelRun;
import io.vrpmon.internal.model.monitor.fold.MonitorSettings;
import io.vrpmon.internal.replay.inputs.MarketData;
import io.vrpmon.internal.replay.inputs.RejectionTally;
import io.vrpmon.internal.replay.sheet.MorningSheet;
import io.vrpmon.internal.replay.sheet.SwapSpec;
import io.vrpmon.internal.replay.sheet.SymbolSheet;
import io.vrpmon.internal.streams.settings.SymbolSettings;
import java.io.PrintWriter;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Prints the morning sheet. */
@Command(
    name = "today",
    description =
        "Say whether volatility is rich or cheap, and what your variance swaps are worth and can lose.",
    footer = {
      "",
      "Examples:",
      "  vrpmon today --prices spx.csv --implied 30d=vix.csv --swap vega=-100000,strike=19,days=30",
      "  vrpmon today --daily spx.csv dax.csv --positions book.csv --json",
      "  vrpmon today --journal --config vrpmon.yaml --symbol SPX,DAX"
    })
public final class TodayCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private PositionOptions positions;

  @Option(names = "--json", description = "Print JSON.")
  private boolean json;

  @Mixin private InputOptions inputs;
  @Mixin private ModelOptions models;

  @Option(
      names = "--paths",
      paramLabel = "N",
      description = "Simulated paths behind a density; swaps get 64 times as many (default 4096).")
  private @Nullable Integer paths;

  @Option(
      names = "--journal",
      description =
          "Read the service's journal of each --symbol, with its positions, instead of files.")
  private boolean journal;

  @Mixin private ClusterOptions cluster;

  @Override
  public Integer call() {
    if (journal && inputs.hasFiles()) {
      throw new InvalidInputException("--journal reads the service, so it takes no input files");
    }
    List<String> symbols = inputs.symbols();
    List<SwapSpec> swaps = SwapSpec.named(positions.read(inputs.readingRules()));
    for (SwapSpec swap : swaps) {
      swap.symbolAmong(symbols);
      // Only the service has positions to close, so elsewhere a vega of 0 is a mistake.
      if (swap.closes() && !journal) {
        throw new InvalidInputException("vega must be an amount other than 0").at(swap.place());
      }
    }
    List<Supplier<SymbolSheet>> work = new ArrayList<>();
    for (String symbol : symbols) {
      work.add(
          read(
              symbol,
              swaps.stream().filter(swap -> swap.symbolAmong(symbols).equals(symbol)).toList()));
    }
    MorningSheet sheet = new MorningSheet(work.parallelStream().map(Supplier::get).toList());
    // The service's book is shown with its gaps, but a swap just typed can be put right.
    Optional<String> unpriced = sheet.unpricedPosition();
    if (unpriced.isPresent() && !journal) {
      throw new InvalidInputException(unpriced.get());
    }
    PrintWriter out = spec.commandLine().getOut();
    (json ? List.of(sheet.json()) : sheet.lines()).forEach(out::println);
    return sheet.symbols().stream().allMatch(SymbolSheet::hasFigures) ? 0 : 1;
  }

  /** Reads one symbol's inputs, and leaves the filtering to be done beside the others'. */
  private Supplier<SymbolSheet> read(String symbol, List<SwapSpec> swaps) {
    Optional<SymbolSettings> configured = cluster.symbolSettings(symbol, inputs::note);
    Optional<SequencerSettings> sequencing = configured.map(SymbolSettings::sequencing);
    MonitorSettings settings =
        settings(
            symbol,
            configured.map(SymbolSettings::monitor).orElseGet(() -> MonitorSettings.of(List.of())));
    List<JournalEntry> entries = new ArrayList<>();
    MarketCalendar calendar;
    if (journal) {
      calendar =
          sequencing.map(SequencerSettings::calendar).orElseGet(() -> inputs.namedCalendar(symbol));
      entries.addAll(cluster.readJournal(symbol));
    } else {
      MarketData data =
          inputs.dataOf(symbol, sequencing.map(SequencerSettings::calendar).orElse(null));
      settings.runs().get(0).definition().requireInputs(data.channels());
      calendar = data.calendar();
      data.journal(
          sequencing.orElseGet(() -> SequencerSettings.of(calendar)).withInterval(Duration.ZERO),
          List.of(),
          new RejectionTally(entries::add));
    }
    LocalDate from = inputs.from().orElse(LocalDate.MIN);
    LocalDate to = inputs.to().orElse(LocalDate.MAX);
    return () ->
        new SymbolSheet(symbol, settings, calendar, SymbolSheet.between(entries, from, to), swaps);
  }

  /** Options win over the configuration, of whose models the first is taken. */
  private MonitorSettings settings(String symbol, MonitorSettings base) {
    List<ModelRun> runs =
        models.isGiven() || base.runs().isEmpty()
            ? models.runsOf(symbol)
            : List.of(models.adjusted(base.runs().get(0)));
    if (runs.size() > 1) {
      throw new InvalidInputException("today takes one model; replay compares several");
    }
    return new MonitorSettings(
        models.seedOr(base.seed()),
        runs,
        base.horizonDays(),
        paths == null ? base.forecastPaths() : paths,
        base.alerts());
  }
}
