package io.vrpmon.internal.replay.files;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/** How output tables are stored. */
public enum TableFormat {
  CSV,
  PARQUET;

  /** The format that a file's ending names, or else CSV. */
  public static TableFormat of(Path file) {
    return file.toString().toLowerCase(Locale.ROOT).endsWith(".parquet") ? PARQUET : CSV;
  }

  /** The header is comma-separated. */
  public TableOutput open(Path file, String header) {
    return this == CSV
        ? CsvOutput.toFile(file, header)
        : new ParquetOutput(file, List.of(header.split(",", -1)));
  }

  /** Opens the table of this name in a folder. */
  public TableOutput open(Path folder, String table, String header) {
    return open(file(folder, table), header);
  }

  public Path file(Path folder, String table) {
    return folder.resolve(table + "." + name().toLowerCase(Locale.ROOT));
  }
}
