package io.vrpmon.internal.replay.text;

import io.vrpmon.internal.replay.containers.StoredFile;
import java.io.IOException;
import java.io.PushbackReader;
import java.io.Reader;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Splits short lines whose quotes, if any, only wrap whole cells. Nearly every line of a tick file
 * is one. At the first that is not, it stops and leaves the rest to a full CSV parser.
 */
public final class PlainLines {
  private static final int BLOCK = 1 << 15;

  /** A line of this length cannot pass the limits on characters and cells. */
  private static final int MAX_LENGTH = StoredFile.MAX_ROW_CELLS - 2;

  private static final int NOT_PLAIN = -1;

  private final Reader source;
  private final char separator;
  private int[] bounds = new int[16];
  private char[] text = {};
  private int position;
  private int limit;
  private boolean drained;
  private boolean ascii;

  public PlainLines(Reader source, char separator) {
    this.source = source;
    this.separator = separator;
  }

  /** The next line; null at the end of the text, and at a line that is not plain. */
  public @Nullable LineCells next() throws IOException {
    if (limit - position < MAX_LENGTH + 2 && !drained) {
      refill();
    }
    if (position == limit) {
      return null;
    }
    int stop = Math.min(limit, position + MAX_LENGTH);
    ascii = true;
    int count = 0;
    int at = position - 1;
    do {
      at = cell(at + 1, stop, count);
      count += 2;
    } while (at != NOT_PLAIN && at < stop && text[at] == separator);
    if (at == NOT_PLAIN || (at < limit && text[at] != '\n' && text[at] != '\r')) {
      return null;
    }
    boolean twoMarks = at + 1 < limit && text[at] == '\r' && text[at + 1] == '\n';
    position = Math.min(limit, at + (twoMarks ? 2 : 1));
    return new LineCells(text, Arrays.copyOf(bounds, count));
  }

  /** Whether the last line has nothing but ASCII. */
  public boolean wasAscii() {
    return ascii;
  }

  public boolean isAtEnd() {
    return drained && position == limit;
  }

  /** The text from the line that was not plain. */
  public Reader rest() throws IOException {
    var rest = new PushbackReader(source, Math.max(1, limit - position));
    rest.unread(text, position, limit - position);
    return rest;
  }

  /** Notes the bounds of the cell that starts here, and returns the place after it. */
  private int cell(int from, int stop, int slot) {
    char[] chars = text;
    boolean quoted = from < stop && chars[from] == '"';
    char last = quoted ? '"' : separator;
    int start = quoted ? from + 1 : from;
    int end = start;
    for (; end < stop; end++) {
      char c = chars[end];
      if (c == last) {
        break;
      } else if (c <= '"' || c > '~') {
        if (c == '\n' || c == '\r' || c == '"') {
          break;
        }
        ascii &= c <= '~';
      }
    }
    if (quoted && (end == stop || chars[end] != '"')) {
      return NOT_PLAIN;
    }
    int after = quoted ? end + 1 : end;
    while (start < end && chars[start] <= ' ') {
      start++;
    }
    while (start < end && chars[end - 1] <= ' ') {
      end--;
    }
    if (slot == bounds.length) {
      bounds = Arrays.copyOf(bounds, 2 * slot);
    }
    bounds[slot] = start;
    bounds[slot + 1] = end;
    return after;
  }

  /** Starts a new block, since earlier lines still point into the old one. */
  private void refill() throws IOException {
    text = Arrays.copyOfRange(text, position, position + BLOCK);
    limit -= position;
    position = 0;
    while (limit < BLOCK && !drained) {
      int read = source.read(text, limit, BLOCK - limit);
      drained = read < 0;
      limit += Math.max(read, 0);
    }
  }
}
