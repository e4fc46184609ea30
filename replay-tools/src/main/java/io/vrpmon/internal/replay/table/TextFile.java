package io.vrpmon.internal.replay.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.vrpmon.internal.model.core.InvalidInputException;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;

/** A user's file as characters: unpacked, decoded, and readable any number of times. */
public final class TextFile {
  private static final int BLOCK = 1 << 16;
  private static final String GZIP = "\u001f\u008b";
  private static final Charset WINDOWS = Charset.forName("windows-1252");

  private final String name;
  private final Path path;

  private TextFile(String name, Path path) {
    this.name = name;
    this.path = path;
  }

  /** Checks that the path can be read. A pipe is copied to a temporary file, to be read again. */
  public static TextFile of(Path path) {
    var file = new TextFile(path.toString(), path);
    if (Files.isDirectory(path)) {
      throw new InvalidInputException(path + ": is a directory, and a file is needed here");
    }
    return Files.exists(path) && !Files.isRegularFile(path) ? file.copy() : file;
  }

  /** The path as the user gave it. */
  public String name() {
    return name;
  }

  /** Opens the text, past any byte-order mark. */
  public Reader open() throws IOException {
    InputStream bytes = new BufferedInputStream(Files.newInputStream(path), BLOCK);
    try {
      if (peek(bytes).startsWith(GZIP)) {
        bytes = new BufferedInputStream(new GZIPInputStream(bytes, BLOCK), BLOCK);
      }
      String head = peek(bytes);
      Charset charset = charset(head);
      bytes.skipNBytes(head.startsWith(mark(charset)) ? mark(charset).length() : 0);
      return new InputStreamReader(bytes, charset);
    } catch (IOException | InvalidInputException e) {
      bytes.close();
      throw e;
    }
  }

  /** Turns a failure to read this file into a message for the user. */
  public InvalidInputException failure(IOException cause) {
    String reason = "cannot be read: " + cause.getMessage();
    if (cause instanceof NoSuchFileException) {
      reason = "no such file";
    } else if (cause instanceof AccessDeniedException) {
      reason = "permission denied";
    } else if (cause instanceof EOFException || cause instanceof ZipException) {
      reason = "the gzip data is damaged or cut short";
    }
    return new InvalidInputException(name + ": " + reason, cause);
  }

  private TextFile copy() {
    // A channel's stream asks for its position, which a pipe does not have.
    try (InputStream pipe = new BufferedInputStream(new FileInputStream(path.toFile()), BLOCK)) {
      String head = peek(pipe);
      if (!head.startsWith(GZIP)) {
        charset(head); // Refuses endless binary data before it fills the disk.
      }
      Path copy = Files.createTempFile("vrpmon-", ".input");
      copy.toFile().deleteOnExit();
      try (var out = Files.newOutputStream(copy)) {
        pipe.transferTo(out);
      }
      return new TextFile(name, copy);
    } catch (IOException e) {
      throw failure(e);
    }
  }

  private static String mark(Charset charset) {
    return new String("\ufeff".getBytes(charset.equals(WINDOWS) ? UTF_8 : charset), ISO_8859_1);
  }

  private Charset charset(String head) {
    for (String encoding : new String[] {"UTF-32LE", "UTF-32BE", "UTF-16LE", "UTF-16BE", "UTF-8"}) {
      if (head.startsWith(mark(Charset.forName(encoding)))) {
        return Charset.forName(encoding);
      }
    }
    if (head.startsWith("PK\3\4") || head.startsWith("\u00d0\u00cf\u0011\u00e0")) {
      throw notText("a workbook or a zip archive");
    }
    if (head.startsWith("PAR1")) {
      throw notText("a Parquet file");
    }
    // Many zero bytes mean a binary file. A few, as a crash leaves, spoil only their own rows.
    if (head.chars().filter(c -> c == 0).count() > 1 + head.length() / 1000) {
      return unmarkedUtf16(head);
    }
    // Numbers and dates read alike in every code page, so the commonest one is a safe fallback.
    var input = ByteBuffer.wrap(head.getBytes(ISO_8859_1));
    return UTF_8.newDecoder().decode(input, CharBuffer.allocate(BLOCK), false).isError()
        ? WINDOWS
        : UTF_8;
  }

  private Charset unmarkedUtf16(String head) {
    int[] zeros = new int[2];
    for (int i = 0; i < head.length(); i++) {
      zeros[i % 2] += head.charAt(i) == 0 ? 1 : 0;
    }
    if (Math.abs(zeros[0] - zeros[1]) < head.length() / 4 + 1) {
      throw notText("binary data");
    }
    return zeros[0] > zeros[1] ? UTF_16BE : UTF_16LE;
  }

  private InvalidInputException notText(String what) {
    return new InvalidInputException(
        name + ": is " + what + "; save the table as CSV, plain or gzipped");
  }

  /** The next block, one character a byte, left unread. */
  private static String peek(InputStream bytes) throws IOException {
    bytes.mark(BLOCK);
    byte[] head = bytes.readNBytes(BLOCK);
    bytes.reset();
    return new String(head, ISO_8859_1);
  }
}
