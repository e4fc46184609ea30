package io.vrpmon.internal.app.analysis;

import io.vrpmon.Columns;
import io.vrpmon.internal.app.inputs.InputOptions;
import io.vrpmon.internal.app.inputs.ModelOptions;
import io.vrpmon.internal.app.terminal.FormatOption;
import io.vrpmon.internal.replay.files.TableFormat;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "smooth",
    description = "Estimate each session's state and jump in hindsight, from the whole history.",
    footer = {
      "",
      "Example:",
      "  vrpmon smooth --daily spx.csv --model chen-poon --from 2007-10-01 --out smoothed.csv"
    })
public final class SmoothCommand implements Callable<Integer> {

  @Spec private CommandSpec spec;
  @Mixin private InputOptions inputs;
  @Mixin private ModelOptions models;

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "Where to write (default: standard output).")
  private @Nullable Path out;

  @Mixin private FormatOption tables;

  @Override
  public Integer call() throws IOException {
    inputs.requireNoInput(out);
    TableFormat format = tables.formatOf(out);
    Columns smoothed = models.single().smooth(inputs.sessions());
    if (out == null) {
      smoothed.writeCsv(spec.commandLine().getOut());
    } else if (format == TableFormat.PARQUET) {
      smoothed.writeParquet(out);
    } else {
      smoothed.writeCsv(out);
    }
    return 0;
  }
}
