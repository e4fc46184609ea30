package io.vrpmon.internal.app.inputs;

import io.vrpmon.internal.app.terminal.FormatOption;
import io.vrpmon.internal.model.core.Checks;
import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.market.events.MarketEvent;
import io.vrpmon.internal.model.market.options.VarianceMethod;
import io.vrpmon.internal.model.market.sequencing.SequencerSettings;
import io.vrpmon.internal.replay.files.CsvOutput;
import io.vrpmon.internal.replay.files.TableFormat;
import io.vrpmon.internal.replay.files.TableOutput;
import io.vrpmon.internal.replay.measures.ChainTable;
import io.vrpmon.internal.replay.measures.SessionTable;
import io.vrpmon.internal.replay.table.Cursor;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Writes the measures that the filters would be given. */
@Command(
    name = "measure",
    description = {
      "Writes realized and implied measures as a table.",
      "Option chains give a row for each horizon. Ticks and daily files give a row for each session, in the layout that --daily reads."
    },
    footerHeading = "%nExamples:%n",
    footer = {
      "  vrpmon measure --ticks trades.csv.gz",
      "  vrpmon measure --chain spx_quotedata.csv --as-of 2023-09-14T16:15"
    })
public final class MeasureCommand implements Callable<Integer> {
  private static final int MAX_HORIZON_DAYS = 3650;

  @Spec private CommandSpec spec;
  @Mixin private InputOptions inputs;

  @Option(
      names = "--horizons",
      split = ",",
      paramLabel = "DAYS",
      description = "A chain's horizons in calendar days (default: 30,91,182,365).")
  private List<Integer> horizons = List.of(30, 91, 182, 365);

  @Option(
      names = "--method",
      paramLabel = "METHOD",
      description = "cboe (default), jiang-tian or svi: how measures are taken from a chain.")
  private @Nullable String method;

  @Option(
      names = "--rate",
      paramLabel = "RATE",
      description =
          "A chain's riskless rate, an annual decimal (default: --rates, or what the quotes imply).")
  private @Nullable Double rate;

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "Where to write (default: standard output).")
  private @Nullable Path out;

  @Mixin private FormatOption tables;

  @Override
  public Integer call() throws IOException {
    inputs.requireNoInput(out);
    VarianceMethod chosen =
        Objects.requireNonNullElse(
            ReadingOptions.choice(VarianceMethod.values(), method, "--method"),
            VarianceMethod.CBOE);
    SequencerSettings settings =
        SequencerSettings.of(inputs.calendar())
            .withInterval(Duration.ZERO)
            .withVarianceMethod(chosen);
    if (inputs.files().hasChains() && !inputs.files().hasTicks()) {
      measureChains(settings);
    } else {
      measureSessions(settings);
    }
    return 0;
  }

  private void measureChains(SequencerSettings settings) throws IOException {
    horizons.forEach(days -> Checks.between(days, 1, MAX_HORIZON_DAYS, "--horizons"));
    double given =
        rate == null ? Double.NaN : Checks.between(rate, -0.1, 0.3, "--rate, an annual decimal,");
    inputs.requireEvents();
    if (inputs.files().hasSeries()) {
      inputs.note("only the chains are shown; measure the other inputs without --chain");
    }
    try (Cursor<MarketEvent> events = inputs.events();
        TableOutput file = open(ChainTable.HEADER)) {
      ChainTable table =
          new ChainTable(settings.staleAfter(), horizons, settings.varianceMethod(), given, file);
      events.drain(table::accept);
      table.flush();
      file.commit();
    }
  }

  private void measureSessions(SequencerSettings settings) throws IOException {
    if (rate != null || spec.commandLine().getParseResult().hasMatchedOption("--horizons")) {
      throw new InvalidInputException("--rate and --horizons apply to --chain without --ticks");
    }
    SessionTable table =
        SessionTable.of(inputs.data(), settings, inputs.from().orElse(LocalDate.MIN));
    if (table.isEmpty()) {
      throw new InvalidInputException(
          "the inputs hold nothing within trading hours; check --zone, --market, --from and --to");
    }
    if (table.partlyCovered() > 0) {
      inputs.note(
          "the ticks of %s sessions cover only part of the hours, so their rv and bv are too low for --daily; see the column coverage"
              .formatted(table.partlyCovered()));
    }
    try (TableOutput file = open(table.header())) {
      table.writeTo(file);
      file.commit();
    }
  }

  private TableOutput open(String header) {
    TableFormat format = tables.formatOf(out);
    return out == null
        ? CsvOutput.toWriter(spec.commandLine().getOut(), header)
        : format.open(out, header);
  }
}
