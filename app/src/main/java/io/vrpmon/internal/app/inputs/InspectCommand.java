package io.vrpmon.internal.app.inputs;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.replay.inputs.InputFile;
import io.vrpmon.internal.replay.inputs.Inspection;
import io.vrpmon.internal.replay.inputs.series.FileColumn;
import io.vrpmon.internal.replay.inputs.series.Holidays;
import io.vrpmon.internal.replay.inputs.series.InputSeries;
import io.vrpmon.internal.replay.inputs.series.Quantity;
import io.vrpmon.internal.replay.table.ReadingRules.Finding;
import io.vrpmon.internal.replay.table.Table;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Shows how a file is read. */
@Command(
    name = "inspect",
    description = "Shows what a reader makes of a file, and the options that would pin it down.",
    footerHeading = "%nExamples:%n",
    footer = {"  vrpmon inspect quotes.parquet", "  vrpmon inspect 'term.xlsx#VIX3M' --as 93d"})
public final class InspectCommand implements Callable<Integer> {
  private static final Map<String, Quantity> SERIES =
      Map.of(
          "prices",
          Quantity.CLOSE,
          "realized",
          Quantity.REALIZED,
          "bipower",
          Quantity.BIPOWER,
          "skew",
          Quantity.SKEW,
          "rates",
          Quantity.RATE);
  private static final String KINDS =
      "daily, prices, realized, bipower, skew, rates, ticks, chain, events, or a tenor such as 30d or ticks:30d";
  private static final int MAX_COLUMNS_SHOWN = 60;

  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "FILE", description = "Any input file, also as FILE#COLUMN.")
  private String name = "";

  @Option(
      names = "--as",
      paramLabel = "KIND",
      description = "What the file holds: " + KINDS + " (default: what it looks like).")
  private @Nullable String kind;

  @Mixin private MarketOptions market;
  @Mixin private ReadingOptions reading;

  @Override
  public Integer call() {
    String symbol = market.symbol();
    FileColumn file = FileColumn.parse(name);
    var inspection =
        new Inspection(
            file,
            reading.settings(
                symbol,
                market.calendar(symbol),
                Holidays.of(market.named(symbol).orElse(null)),
                note -> {}));
    Table table = inspection.table();
    PrintWriter out = spec.commandLine().getOut();
    printColumns(table, out);
    InputFile input = kind == null ? inspection.likelyKind(table) : stated(kind, file);
    List<String> options = new ArrayList<>(naming(input));
    print(out, "read as", options.get(0));
    try {
      String span = inspection.read(input);
      inspection.findings().forEach(finding -> print(out, finding.subject(), finding.reading()));
      print(out, input.kind() == InputFile.Kind.EVENTS ? "events" : "sessions", span);
    } catch (InvalidInputException refusal) {
      inspection.findings().forEach(finding -> print(out, finding.subject(), finding.reading()));
      out.flush();
      throw refusal;
    }
    inspection.notes().forEach(note -> print(out, "note", note));
    inspection.findings().stream().map(Finding::option).forEach(options::addAll);
    options.addAll(givenAndNotFound(options));
    out.println();
    print(
        out,
        "options",
        options.stream().map(InspectCommand::quoted).collect(Collectors.joining(" ")));
    return 0;
  }

  private static void printColumns(Table table, PrintWriter out) {
    out.printf("%6s  %-28s %s%n", "column", "name", "first value");
    for (int column :
        table.columns().subList(0, Math.min(table.columns().size(), MAX_COLUMNS_SHOWN))) {
      String first =
          table.sample().stream()
              .map(row -> row.cell(column))
              .filter(cell -> !cell.isEmpty())
              .findFirst()
              .orElse("");
      out.printf(
          "%6s  %-28s %s%n",
          column + 1,
          table.heading(column).isEmpty() ? "" : table.label(column),
          Table.shorten(first));
    }
    out.println();
  }

  private static void print(PrintWriter out, String subject, String text) {
    out.printf("%-20s %s%n", subject, text);
  }

  private static InputFile stated(String kind, FileColumn file) {
    Quantity quantity = SERIES.get(kind);
    if (quantity != null) {
      return InputFile.series(InputSeries.of(quantity), file);
    }
    return switch (kind) {
      case "daily" -> InputFile.daily(file);
      case "ticks" -> InputFile.ticks(file);
      case "events" -> InputFile.events(file);
      case "chain" -> InputFile.chains(file);
      default -> {
        InputSeries series =
            InputSeries.withTenor(kind.replaceFirst("^ticks:", ""))
                .orElseThrow(
                    () ->
                        new InvalidInputException(
                            "--as is " + KINDS + ", not '" + Table.shorten(kind) + "'"));
        yield kind.startsWith("ticks:")
            ? InputFile.intraday(series, file)
            : InputFile.series(series, file);
      }
    };
  }

  /** The option that gives this file to other commands, and its value. */
  private List<String> naming(InputFile input) {
    InputSeries series = input.series();
    boolean implied = series.days() > 0;
    String option =
        switch (input.kind()) {
          case DAILY -> "daily";
          case CHAINS -> "chain";
          case ADJUSTMENTS -> "adjustments";
          case EVENTS -> "events";
          case INTRADAY -> implied ? "implied-ticks" : "ticks";
          case SERIES ->
              SERIES.entrySet().stream()
                  .filter(entry -> entry.getValue() == series.quantity())
                  .map(Map.Entry::getKey)
                  .findFirst()
                  .orElse("implied");
        };
    return List.of(
        "--" + option, implied ? series.label().replaceFirst("^iv_", "") + "=" + name : name);
  }

  /** The user's own options are part of the answer, where no finding has repeated them. */
  private List<String> givenAndNotFound(List<String> found) {
    List<String> missing = new ArrayList<>();
    for (var option : new LinkedHashSet<>(spec.commandLine().getParseResult().matchedOptions())) {
      for (String value : option.originalStringValues()) {
        boolean repeated = found.contains(option.isMultiValue() ? value : option.longestName());
        boolean replaced = option.longestName().equals("--column") && !value.endsWith("=none");
        if (!repeated && !replaced && !option.longestName().equals("--as")) {
          missing.addAll(List.of(option.longestName(), value));
        }
      }
    }
    return missing;
  }

  /** As a POSIX shell needs it. */
  private static String quoted(String argument) {
    return argument.matches("[\\w./:=,+-]+")
        ? argument
        : "'" + argument.replaceAll("\\p{Cc}", " ").replace("'", "'\\''") + "'";
  }
}
