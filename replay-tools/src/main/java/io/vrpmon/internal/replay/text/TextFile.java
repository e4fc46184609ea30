package io.vrpmon.internal.replay.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.replay.containers.StoredFile;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.file.Path;

/** A user's file as characters: unpacked, decoded, and readable any number of times. */
public final class TextFile {
  private static final int BLOCK = 1 << 16;
  private static final Charset WINDOWS = Charset.forName("windows-1252");

  private final StoredFile stored;

  private TextFile(StoredFile stored) {
    this.stored = stored;
  }

  /** Checks that the path can be read. */
  public static TextFile of(Path path) {
    return new TextFile(StoredFile.of(path, head -> charset(path.toString(), head)));
  }

  /** The path as the user gave it. */
  public String name() {
    return stored.name();
  }

  public StoredFile stored() {
    return stored;
  }

  /** Opens the text, past any byte-order mark. A workbook or a Parquet file reads as CSV. */
  public Reader open() throws IOException {
    if (stored.format() != StoredFile.Format.TEXT) {
      return stored.csv();
    }
    InputStream bytes = stored.bytes();
    try {
      String head = StoredFile.peek(bytes);
      Charset charset = charset(name(), head);
      bytes.skipNBytes(head.startsWith(mark(charset)) ? mark(charset).length() : 0);
      return new InputStreamReader(bytes, charset);
    } catch (IOException | InvalidInputException e) {
      bytes.close();
      throw e;
    }
  }

  /** Turns a failure to read this file into a message for the user. */
  public InvalidInputException failure(IOException cause) {
    return StoredFile.failure(name(), cause);
  }

  private static String mark(Charset charset) {
    return new String("\ufeff".getBytes(charset.equals(WINDOWS) ? UTF_8 : charset), ISO_8859_1);
  }

  private static Charset charset(String name, String head) {
    for (String encoding : new String[] {"UTF-32LE", "UTF-32BE", "UTF-16LE", "UTF-16BE", "UTF-8"}) {
      if (head.startsWith(mark(Charset.forName(encoding)))) {
        return Charset.forName(encoding);
      }
    }
    if (head.startsWith("\u00d0\u00cf\u0011\u00e0")) {
      throw notText(name, "an old or encrypted workbook");
    }
    // Many zero bytes mean a binary file. A few, as a crash leaves, spoil only their own rows.
    if (head.chars().filter(c -> c == 0).count() > 1 + head.length() / 1000) {
      return unmarkedUtf16(name, head);
    }
    // Numbers and dates read alike in every code page, so the commonest one is a safe fallback.
    var input = ByteBuffer.wrap(head.getBytes(ISO_8859_1));
    return UTF_8.newDecoder().decode(input, CharBuffer.allocate(BLOCK), false).isError()
        ? WINDOWS
        : UTF_8;
  }

  private static Charset unmarkedUtf16(String name, String head) {
    int[] zeros = new int[2];
    for (int i = 0; i < head.length(); i++) {
      zeros[i % 2] += head.charAt(i) == 0 ? 1 : 0;
    }
    if (Math.abs(zeros[0] - zeros[1]) < head.length() / 4 + 1) {
      throw notText(name, "binary data");
    }
    return zeros[0] > zeros[1] ? UTF_16BE : UTF_16LE;
  }

  private static InvalidInputException notText(String name, String what) {
    return new InvalidInputException(
        name + ": is " + what + "; save the table as CSV, xlsx or Parquet");
  }
}
