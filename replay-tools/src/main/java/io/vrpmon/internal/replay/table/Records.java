package io.vrpmon.internal.replay.table;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.CsvRecordHandler;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.replay.containers.StoredFile;
import io.vrpmon.internal.replay.text.LineCells;
import io.vrpmon.internal.replay.text.PlainLines;
import io.vrpmon.internal.replay.text.TextFile;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Splits text into rows of trimmed cells, and leaves out the empty rows. */
final class Records implements Cursor<Row> {
  /** This separator stands for any run of spaces. */
  static final char SPACES = ' ';

  static final int MAX_LINE = StoredFile.MAX_ROW_CHARACTERS;
  private static final int MAX_CELLS = StoredFile.MAX_ROW_CELLS;

  /** A spreadsheet may save all of its million rows, however few are filled. */
  private static final int MAX_EMPTY_ROWS = 2_000_000;

  private static final Pattern PADDING =
      Pattern.compile("^[\\s\\p{Z}\\p{Cf}]++|(?<![\\s\\p{Z}\\p{Cf}])[\\s\\p{Z}\\p{Cf}]++$");

  private final TextFile file;
  private final char separator;
  private final Reader text;
  private final PlainLines plain;

  /** The full parser, once a line has needed it, and the lines that came before that one. */
  private @Nullable Iterator<CsvRecord> records;

  private long plainLines;
  private long line;

  Records(TextFile file, Reader text, char separator) {
    this.file = file;
    this.separator = separator;
    this.text = text;
    plain = new PlainLines(text, separator);
  }

  private Iterator<CsvRecord> parse(Reader rest) {
    var limits =
        CsvRecordHandler.builder()
            .maxFields(MAX_CELLS)
            .maxFieldSize(MAX_LINE)
            .maxRecordSize(MAX_LINE)
            .build();
    return CsvReader.builder()
        .fieldSeparator(separator)
        .skipEmptyLines(false)
        .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
        .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
        .trimWhitespacesAroundQuotes(separator != SPACES && separator != '\t')
        .allowUnclosedQuote(true)
        .maxBufferSize(2 * MAX_LINE)
        .build(limits, rest)
        .iterator();
  }

  static Records open(TextFile file, char separator) {
    try {
      return new Records(file, file.open(), separator);
    } catch (IOException e) {
      throw file.failure(e);
    }
  }

  @Override
  public @Nullable Row next() {
    try {
      for (int empty = 0; ; empty++) {
        long before = line;
        Row row = read();
        if (row != null && empty > MAX_EMPTY_ROWS) {
          throw new InvalidInputException(
              "%s, line %s: at most %s rows in a row may be empty"
                  .formatted(file.name(), before, MAX_EMPTY_ROWS));
        }
        if (row == null || row.width() > 0) {
          return row;
        }
      }
    } catch (IOException e) {
      throw file.failure(e);
    } catch (UncheckedIOException e) {
      throw file.failure(Objects.requireNonNull(e.getCause()));
    } catch (CsvParseException e) {
      throw new InvalidInputException(
          "%s, line %s: a row may hold at most %s characters and %s cells; is a quote left open?"
              .formatted(file.name(), line + 1, MAX_LINE, MAX_CELLS),
          e);
    }
  }

  @Override
  public void close() {
    try {
      text.close();
    } catch (IOException e) {
      throw file.failure(e);
    }
  }

  private @Nullable Row read() throws IOException {
    if (records == null) {
      LineCells cells = separator == SPACES ? null : plain.next();
      if (cells != null) {
        line = ++plainLines;
        return plain.wasAscii() ? new Row(line, cells) : row(cells);
      } else if (plain.isAtEnd()) {
        return null;
      }
      records = parse(plain.rest());
    }
    if (!records.hasNext()) {
      return null;
    }
    CsvRecord record = records.next();
    line = plainLines + record.getStartingLineNumber();
    return row(record.getFields());
  }

  private Row row(List<String> fields) {
    Map<Integer, String> unfolded = Map.of();
    List<String> cells = new ArrayList<>(fields.size());
    for (String field : fields) {
      boolean ascii = isAscii(field);
      String cell = trim(ascii ? field : fold(field));
      if (!ascii && !cell.isEmpty()) {
        unfolded = unfolded.isEmpty() ? new HashMap<>() : unfolded;
        unfolded.put(cells.size(), trim(PADDING.matcher(field).replaceAll("")));
      }
      if (separator != SPACES || !cell.isEmpty()) {
        cells.add(cell);
      }
    }
    return new Row(line, cells, unfolded);
  }

  private static boolean isAscii(String field) {
    for (int i = 0; i < field.length(); i++) {
      if (field.charAt(i) > '~') {
        return false;
      }
    }
    return true;
  }

  /** Folds full-width digits, no-break spaces and the typographic minus. */
  private static String fold(String field) {
    return Normalizer.normalize(field, Normalizer.Form.NFKC)
        .replace('\u2212', '-')
        .replaceAll("\\p{Cf}", "");
  }

  private static String trim(String field) {
    String cell = field.trim();
    // A space before the opening quote hides the quotes from the CSV parser.
    boolean quoted = cell.length() > 1 && cell.charAt(0) == '"' && cell.endsWith("\"");
    return quoted ? cell.substring(1, cell.length() - 1).trim() : cell;
  }
}
