package io.vrpmon.internal.replay.files;

import com.fasterxml.jackson.core.io.NumberOutput;
import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Writes CSV. A number is the shortest text that reads back to the same bits, on every JDK; NaN is
 * an empty cell; and text that a spreadsheet would run as a formula gets an apostrophe in front.
 */
public final class CsvOutput implements TableOutput {
  private static final String FORMULA_STARTS = "=+-@\t\r";

  private final @Nullable AtomicFile file;
  private final CsvWriter writer;

  private CsvOutput(@Nullable AtomicFile file, Writer target, List<String> header) {
    this.file = file;
    writer = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(target);
    writer.writeRecord(header);
  }

  /** The file appears on {@link #commit}. The header is comma-separated. */
  public static CsvOutput toFile(Path path, String header) {
    AtomicFile file = new AtomicFile(path);
    return new CsvOutput(
        file,
        new BufferedWriter(new OutputStreamWriter(file.stream(), StandardCharsets.UTF_8)),
        List.of(header.split(",", -1)));
  }

  /** The writer is flushed on {@link #commit} and never closed. */
  public static CsvOutput toWriter(Writer target, String header) {
    return new CsvOutput(null, target, List.of(header.split(",", -1)));
  }

  @Override
  public void row(Object... values) {
    writer.writeRecord(TableOutput.cells(values).stream().map(CsvOutput::cell).toList());
  }

  public static String number(double value) {
    return Double.isNaN(value) ? "" : NumberOutput.toString(value, true);
  }

  private static String cell(Object value) {
    if (value instanceof Double number) {
      return number(number);
    }
    if (value instanceof Map<?, ?> details) {
      return cell(
          details.entrySet().stream()
              .map(entry -> entry.getKey() + "=" + cell(entry.getValue()))
              .collect(Collectors.joining(" ")));
    }
    String text = value.toString();
    return value instanceof String && !text.isEmpty() && FORMULA_STARTS.indexOf(text.charAt(0)) >= 0
        ? "'" + text
        : text;
  }

  @Override
  public void commit() throws IOException {
    writer.flush();
    if (file != null) {
      file.commit();
    }
  }

  @Override
  public void close() throws IOException {
    if (file != null) {
      file.close();
    }
  }
}
