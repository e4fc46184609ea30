package io.vrpmon.internal.replay.containers;

import java.io.IOException;
import java.io.Reader;
import java.util.List;

/** Rows of cells as comma-separated text, one line a row, made as it is read. */
final class CsvText extends Reader {
  private final CellRows rows;
  private final SizeLimit limit;
  private final StringBuilder line = new StringBuilder();
  private int position;
  private long written;

  CsvText(CellRows rows, SizeLimit limit) {
    this.rows = rows;
    this.limit = limit;
  }

  @Override
  public int read(char[] buffer, int offset, int length) throws IOException {
    int filled = 0;
    while (filled < length && (position < line.length() || advance())) {
      int count = Math.min(length - filled, line.length() - position);
      line.getChars(position, position + count, buffer, offset + filled);
      position += count;
      filled += count;
    }
    return filled == 0 && length > 0 ? -1 : filled;
  }

  @Override
  public void close() throws IOException {
    rows.close();
  }

  private boolean advance() throws IOException {
    List<String> cells = rows.next();
    if (cells == null) {
      return false;
    }
    line.setLength(0);
    position = 0;
    for (int i = 0; i < cells.size(); i++) {
      String cell = cells.get(i).replace('\n', ' ').replace('\r', ' ');
      boolean quoted = cell.indexOf(',') >= 0 || cell.indexOf('"') >= 0;
      line.append(i == 0 ? "" : ",").append(quoted ? '"' + cell.replace("\"", "\"\"") + '"' : cell);
      StoredFile.checkRowLength(line.length());
    }
    line.append('\n');
    written += line.length();
    limit.check(written);
    return true;
  }
}
