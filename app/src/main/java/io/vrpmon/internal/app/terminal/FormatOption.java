package io.vrpmon.internal.app.terminal;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.replay.files.TableFormat;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The format of a command's tables. */
public final class FormatOption {
  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description = "csv (default) or parquet: how tables are written.")
  private @Nullable TableFormat format;

  /** For a folder of tables. */
  public TableFormat format() {
    return format == null ? TableFormat.CSV : format;
  }

  /** For one table, whose file may name the format by its ending. Null is standard output. */
  public TableFormat formatOf(@Nullable Path out) {
    if (out == null && format == TableFormat.PARQUET) {
      throw new InvalidInputException("--format parquet needs --out FILE");
    }
    return format == null && out != null ? TableFormat.of(out) : format();
  }
}
