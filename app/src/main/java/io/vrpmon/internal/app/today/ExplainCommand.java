package io.vrpmon.internal.app.today;

import io.vrpmon.internal.app.config.ClusterOptions;
import io.vrpmon.internal.app.inputs.InputOptions;
import io.vrpmon.internal.app.inputs.ModelOptions;
import io.vrpmon.internal.app.inputs.PositionOptions;
import io.vrpmon.internal.app.inputs.RuleOptions;
import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.core.JsonFields;
import io.vrpmon.internal.model.market.calendar.MarketCalendar;
import io.vrpmon.internal.model.market.corrections.KnownHistory;
import io.vrpmon.internal.model.market.journal.CorrectionEntry;
import io.vrpmon.internal.model.market.journal.JournalEntry;
import io.vrpmon.internal.model.market.journal.PositionEntry;
import io.vrpmon.internal.model.market.sequencing.SequencerSettings;
import io.vrpmon.internal.model.monitor.explanation.AskedFigure;
import io.vrpmon.internal.model.monitor.explanation.Explanation;
import io.vrpmon.internal.model.monitor.explanation.Inquiry;
import io.vrpmon.internal.model.monitor.fold.ModelRun;
import io.vrpmon.internal.model.monitor.fold.Monitor;
import io.vrpmon.internal.model.monitor.fold.MonitorSettings;
import io.vrpmon.internal.replay.explanation.ExplanationText;
import io.vrpmon.internal.replay.explanation.InputOrigins;
import io.vrpmon.internal.replay.files.Json;
import io.vrpmon.internal.replay.inputs.MarketData;
import io.vrpmon.internal.replay.inputs.RejectionTally;
import io.vrpmon.internal.replay.sheet.SwapSpec;
import io.vrpmon.internal.replay.table.Timestamp;
import io.vrpmon.internal.streams.cluster.JournalCopy;
import io.vrpmon.internal.streams.settings.SymbolSettings;
import java.io.PrintWriter;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Says why the figures of one close or nowcast moved. */
@Command(
    name = "explain",
    description =
        "Say why the figures moved on a date: the inputs, each one's share, and each rule's arithmetic.",
    footer = {
      "",
      "Examples:",
      "  vrpmon explain --prices spx.csv --implied 30d=vix.csv --date 2020-03-16",
      "  vrpmon explain --daily spx.csv --figure return.var99:22 --swap vega=-100000,strike=19,days=30",
      "  vrpmon explain --journal --config vrpmon.yaml --symbol SPX --line 5081 --json"
    })
public final class ExplainCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Option(
      names = "--date",
      paramLabel = "DATE",
      description =
          "The session, or with a time such as 2020-03-16T11:30 its nowcast then (default: the latest).")
  private @Nullable String date;

  @Option(
      names = "--line",
      paramLabel = "N",
      description = "Instead, the journal_line of a figure or an alert.")
  private @Nullable Long line;

  @Option(
      names = "--figure",
      paramLabel = "NAME[:HORIZON]",
      split = ",",
      description =
          "Also explain any figure that a rule can watch, such as percentile, premium:91 or return.var99:22.")
  private List<String> named = new ArrayList<>();

  @Option(names = "--json", description = "Print JSON, with the parameters and the whole state.")
  private boolean json;

  @Mixin private InputOptions inputs;
  @Mixin private ModelOptions models;
  @Mixin private PositionOptions positions;
  @Mixin private RuleOptions rules;

  @Option(
      names = "--interval",
      paramLabel = "TIME",
      description = "Between nowcasts, as in the replay (default 5m).")
  private @Nullable Duration interval;

  @Option(
      names = "--paths",
      paramLabel = "N",
      description = "Simulated paths behind a density (default 4096).")
  private @Nullable Integer paths;

  @Option(
      names = "--journal",
      description =
          "Read the service's journal of --symbol instead of files, and explain what was published.")
  private boolean journal;

  @Option(
      names = "--restated",
      description = "With --journal, explain the session with every correction applied.")
  private boolean restated;

  @Mixin private ClusterOptions cluster;

  /** A journal, and the files or the topic that it came from. */
  private record Lines(
      List<JournalEntry> entries,
      MarketCalendar calendar,
      @Nullable MarketData files,
      @Nullable JournalCopy copy) {}

  @Override
  public Integer call() {
    if (journal ? inputs.hasFiles() || interval != null : restated) {
      throw new InvalidInputException(
          journal
              ? "--journal reads the service, so it takes no input files and no --interval"
              : "--restated needs --journal: files hold no corrections");
    } else if (date != null && line != null) {
      throw new InvalidInputException("give --date or --line, and not both");
    }
    Optional<Timestamp> when =
        Optional.ofNullable(date).map(text -> Timestamp.ofOption(text, "--date"));
    List<AskedFigure> figures = new ArrayList<>(named.stream().map(AskedFigure::parse).toList());
    List<SwapSpec> swaps = SwapSpec.distinct(SwapSpec.named(positions.read(inputs.readingRules())));
    swaps.forEach(swap -> swap.symbolAmong(List.of(inputs.symbol())));
    Optional<SymbolSettings> configured = cluster.symbolSettings(inputs.symbol(), inputs::note);
    MonitorSettings settings =
        settings(
            configured.map(SymbolSettings::monitor).orElseGet(() -> MonitorSettings.of(List.of())));
    Lines lines = read(configured.map(SymbolSettings::sequencing), settings, when);
    Inquiry inquiry =
        new Inquiry(
                inputs.symbol(),
                settings,
                settings.runs().size() > 1 ? Monitor.POOL : settings.runs().get(0).label(),
                lines.entries)
            .from(inputs.from().orElse(LocalDate.MIN))
            .holding(
                close ->
                    swaps.stream().map(swap -> swap.scheduled(close, lines.calendar)).toList());
    ZoneId zone = lines.calendar.zone();
    int target = target(inquiry, lines.entries, when, zone);
    boolean values = !settings.runs().get(0).isSlow();
    if (!values && !swaps.isEmpty()) {
      throw new InvalidInputException(
          "a practical filter values no positions; choose another filter");
    } else if (values
        && (!swaps.isEmpty() || holdsPositions(lines.entries.subList(0, target + 1)))) {
      figures.addAll(AskedFigure.parseAll("book.mark", "book.var99"));
    }
    Explanation why = inquiry.with(figures).explain(target);
    print(why, lines, figures);
    return why.hasFigures() ? 0 : 1;
  }

  /**
   * Options win over the configuration. Of its models, the one that is named is taken with its
   * configured parameters, or else the first.
   */
  private MonitorSettings settings(MonitorSettings base) {
    String label = models.soleName().orElse("");
    List<ModelRun> runs =
        base.runs().stream()
            .filter(
                run ->
                    label.equalsIgnoreCase(Monitor.POOL)
                        ? !run.isSlow()
                        : run.label().equalsIgnoreCase(label))
            .map(models::adjusted)
            .toList();
    if (runs.isEmpty()) {
      runs =
          models.isGiven() || base.runs().isEmpty()
              ? models.runsOf(inputs.symbol())
              : List.of(models.adjusted(base.runs().get(0)));
    }
    return new MonitorSettings(
        models.seedOr(base.seed()),
        runs,
        base.horizonDays(),
        Objects.requireNonNullElse(paths, base.forecastPaths()),
        base.alerts().with(rules.rules()));
  }

  private Lines read(
      Optional<SequencerSettings> configured, MonitorSettings settings, Optional<Timestamp> when) {
    configured.ifPresent(sequencing -> inputs.useConfiguredMarket(sequencing.calendar()));
    if (journal) {
      JournalCopy copy = cluster.copyJournal(inputs.symbol(), null);
      return new Lines(
          restated ? KnownHistory.of(copy.entries()).entries() : copy.entries(),
          inputs.calendar(),
          null,
          copy);
    }
    when.ifPresent(stamp -> inputs.endAt(stamp.date()));
    MarketData files = inputs.data();
    settings.runs().forEach(run -> run.definition().requireInputs(files.channels()));
    SequencerSettings sequencing =
        configured.orElseGet(() -> SequencerSettings.of(files.calendar()));
    List<JournalEntry> entries = new ArrayList<>();
    files.journal(
        interval == null ? sequencing : sequencing.withInterval(interval),
        List.of(),
        new RejectionTally(entries::add));
    return new Lines(entries, files.calendar(), files, null);
  }

  private int target(
      Inquiry inquiry, List<JournalEntry> entries, Optional<Timestamp> when, ZoneId zone) {
    if (when.isPresent()) {
      Timestamp stamp = when.get();
      return inquiry.lineOf(
          stamp.dateIn(zone), stamp.hasTimeOfDay() ? stamp.instant(zone) : Instant.MAX);
    } else if (line == null) {
      LocalDate to = inputs.to().orElse(LocalDate.MAX);
      return inquiry.lineUpTo(
          entries.stream().takeWhile(entry -> !entry.date().isAfter(to)).count() - 1);
    } else if (line < 0 || line >= entries.size()) {
      throw new InvalidInputException(
          "--line %s: the journal has the lines 0 to %s".formatted(line, entries.size() - 1));
    }
    int found = inquiry.lineUpTo(line);
    if (found != line) {
      inputs.note(
          "line %s is no close or nowcast that the model takes, so this is of line %s"
              .formatted(line, found));
    }
    return found;
  }

  /** Whether a position is live at the last of these entries. */
  private static boolean holdsPositions(List<JournalEntry> entries) {
    return !PositionEntry.liveOn(entries.get(entries.size() - 1).date(), entries).isEmpty();
  }

  private void print(Explanation why, Lines lines, List<AskedFigure> figures) {
    List<String> warnings = new ArrayList<>(why.warnings());
    for (AskedFigure figure : figures) {
      if (why.hasFigures() && !why.has(figure)) {
        warnings.add(
            "%s is not published for this moment, model and horizon".formatted(figure.name()));
      }
    }
    JsonFields place = new JsonFields();
    InputOrigins origins = origins(why, lines, warnings, place);
    PrintWriter out = spec.commandLine().getOut();
    if (json) {
      JsonFields tree = new JsonFields().putAll(why.tree(origins::trees));
      out.println(Json.of(tree.putAll(place.map()).put("warnings", warnings).map()));
    } else {
      ExplanationText.lines(why, origins, figures, lines.calendar.zone()).forEach(out::println);
      warnings.forEach(warning -> out.println("Warning: " + warning));
    }
  }

  /** Of the service's journal, it also gives the line's place, and warns of later corrections. */
  private InputOrigins origins(
      Explanation why, Lines lines, List<String> warnings, JsonFields place) {
    if (lines.files != null) {
      return InputOrigins.inFiles(why, lines.files.originsOn(why.stamp().date()));
    }
    JournalCopy copy = Objects.requireNonNull(lines.copy);
    List<JournalEntry> written = copy.entries();
    if (restated) {
      return InputOrigins.inJournal(why, written);
    }
    int at = (int) why.stamp().line();
    place.put(
        "journal",
        new JsonFields()
            .put("topic", copy.topic())
            .put("partition", copy.partition())
            .put("offset", copy.offsets().get(at)));
    IntStream.range(at, written.size())
        .filter(
            later ->
                written.get(later) instanceof CorrectionEntry entry
                    && entry.restates()
                    && !entry.firstDate().isAfter(why.stamp().date()))
        .findFirst()
        .ifPresent(
            later ->
                warnings.add(
                    "line %s corrected this session or an earlier one; --restated explains it as now known"
                        .formatted(later)));
    return InputOrigins.inJournal(why, written.subList(0, at));
  }
}
