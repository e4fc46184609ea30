package io.vrpmon.internal.replay.inputs;

import io.vrpmon.internal.model.market.agenda.AdvanceNotice;
import io.vrpmon.internal.model.market.agenda.EventDate;
import io.vrpmon.internal.replay.containers.StoredFile;
import io.vrpmon.internal.replay.inputs.chains.ChainFile;
import io.vrpmon.internal.replay.inputs.series.FileColumn;
import io.vrpmon.internal.replay.inputs.series.InputSeries;
import io.vrpmon.internal.replay.inputs.series.InputSettings;
import io.vrpmon.internal.replay.inputs.series.Quantity;
import io.vrpmon.internal.replay.inputs.series.VolatilityIndex;
import io.vrpmon.internal.replay.table.Cursor;
import io.vrpmon.internal.replay.table.ReadingRules.Finding;
import io.vrpmon.internal.replay.table.Row;
import io.vrpmon.internal.replay.table.Table;
import io.vrpmon.internal.replay.table.TimeColumn;
import io.vrpmon.internal.replay.table.Timestamp;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What the readers make of one file. */
public final class Inspection {
  private static final int MIN_TIMED_ROWS = 2;

  private final Set<Finding> findings = new LinkedHashSet<>();
  private final List<String> notes = new ArrayList<>();
  private final InputSettings settings;
  private final FileColumn file;

  public Inspection(FileColumn file, InputSettings given) {
    this.file = file;
    settings = given.withRules(given.rules().withNotes(notes::add).withFindings(findings::add));
  }

  /** The file's first table, as far as its header. */
  public Table table() {
    return Table.open(
        StoredFile.tablesIn(file.path()).get(0),
        settings.rules().withNotes(note -> {}).withFindings(finding -> {}));
  }

  /** The kind of input that the table's columns and times suggest. */
  public InputFile likelyKind(Table table) {
    if (ChainFile.isChain(table)) {
      return InputFile.chains(file);
    }
    if (table.keys().contains("kind") || settings.rules().columns().roles().contains("kind")) {
      return InputFile.events(file);
    }
    InputSeries series = tenorNamed(table).orElse(InputSeries.of(Quantity.CLOSE));
    TimeColumn time = TimeColumn.ofIntraday(table, Table.ABSENT);
    Set<Timestamp> stamps = new HashSet<>();
    try (Cursor<Row> rows = table.rows()) {
      for (int left = table.sample().size(); left > 0; left--) {
        Row row = rows.next();
        if (row != null && !Table.isMissing(row.cell(time.date()))) {
          stamps.add(time.read(row));
        }
      }
    }
    if (stamps.size() >= MIN_TIMED_ROWS * stamps.stream().map(Timestamp::date).distinct().count()) {
      return InputFile.intraday(series, file);
    }
    boolean own =
        Stream.concat(
                table.columns().stream().map(table::heading),
                settings.rules().columns().roles().stream())
            .flatMap(name -> InputSeries.named(name).stream())
            .anyMatch(
                named -> named.quantity() != Quantity.CLOSE && named.quantity() != Quantity.RETURN);
    return own && file.column() == null ? InputFile.daily(file) : InputFile.series(series, file);
  }

  /** Reads the file to its end, and gives the dates that it spans. It may be refused. */
  public String read(InputFile input) {
    MarketInputs.Builder builder = input.addTo(MarketInputs.builder(settings));
    settings.rules().columns().requireUsed();
    if (input.kind() == InputFile.Kind.SERIES && input.series().quantity() == Quantity.RATE) {
      return "as long as the other inputs";
    }
    if (input.kind() == InputFile.Kind.EVENTS) {
      return builder.notices().stream()
          .map(AdvanceNotice.EventList.class::cast)
          .map(Inspection::summary)
          .collect(Collectors.joining("; "));
    }
    MarketInputs inputs = builder.build();
    return inputs.firstDate() + " to " + inputs.lastDate();
  }

  private static String summary(AdvanceNotice.EventList list) {
    List<LocalDate> dates = list.dates().stream().map(EventDate::date).sorted().toList();
    return "%s of %s, %s to %s"
        .formatted(dates.size(), list.kind(), dates.get(0), dates.get(dates.size() - 1));
  }

  /** What was settled so far, also if the file was then refused. */
  public List<Finding> findings() {
    return List.copyOf(findings);
  }

  public List<String> notes() {
    return List.copyOf(notes);
  }

  /**
   * The index that the user's pick, the file's name or its only column of values is named after.
   */
  private Optional<InputSeries> tenorNamed(Table table) {
    String picked = file.column();
    String name =
        picked != null
            ? (table.named(picked) == Table.ABSENT ? picked : table.label(table.named(picked)))
            : table.columns().size() == 2 ? table.heading(1) : "";
    String stem = String.valueOf(file.path().getFileName()).split("[_.]", 2)[0];
    return Stream.of(name, picked == null ? stem : "")
        .flatMap(text -> VolatilityIndex.days(text).stream().boxed())
        .findFirst()
        .map(days -> new InputSeries(Quantity.IMPLIED, days));
  }
}
