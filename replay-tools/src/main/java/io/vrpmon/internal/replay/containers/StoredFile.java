package io.vrpmon.internal.replay.containers;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.vrpmon.internal.model.core.InvalidInputException;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Reader;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/**
 * A user's file inside its wrappings, told from its bytes and readable any number of times. A path
 * may lead on into a container, as {@code data.zip/spx.csv} and {@code book.xlsx/Sheet2} do.
 */
public final class StoredFile {
  public static final int MAX_ROW_CHARACTERS = 65_536;
  public static final int MAX_ROW_CELLS = 4_096;

  private static final int BLOCK = 1 << 16;
  private static final int MAX_WRAPPINGS = 2;
  private static final int MAX_LISTED = 10;
  private static final String GZIP = "\u001f\u008b";
  private static final String ZIP = "PK\3\4";
  private static final String PARQUET = "PAR1";
  private static final Pattern TABLE_NAME =
      Pattern.compile("(?i)(?!readme|\\.|~\\$).*\\.(csv|tsv|txt|dat|gz|zip|xlsx|parquet)");

  /** What lies inside the wrappings. */
  public enum Format {
    TEXT,
    WORKBOOK,
    PARQUET
  }

  private interface Opener<T> {
    T open() throws IOException;
  }

  private final String name;
  private final SizeLimit limit;
  private final List<String> layers = new ArrayList<>();
  private Format format = Format.TEXT;
  private Opener<InputStream> bytes;
  private @Nullable Opener<CellRows> cells;

  /** Where the present layer lies on disk; null if it is still packed. */
  private @Nullable Path onDisk;

  /** The rest of the path, which names something inside the present layer. */
  private String inner;

  private StoredFile(String name, Path path, String inner) throws IOException {
    this.name = name;
    this.inner = inner;
    limit = new SizeLimit(Files.size(path));
    bytes = () -> Files.newInputStream(path);
    onDisk = path;
  }

  /**
   * Opens a file down to its table. A pipe is copied to a temporary file, to be read again.
   *
   * @param checkText is shown how a pipe that is no container begins, one character a byte, so that
   *     it can refuse endless binary data before that fills the disk
   */
  public static StoredFile of(Path path, Consumer<String> checkText) {
    if (Files.isDirectory(path)) {
      throw new InvalidInputException(path + ": is a directory, and a file is needed here");
    }
    try {
      Path outer = outermost(path);
      String inner = outer.equals(path) ? "" : outer.relativize(path).toString().replace('\\', '/');
      boolean pipe = Files.exists(outer) && !Files.isRegularFile(outer);
      var file = new StoredFile(path.toString(), pipe ? copy(outer, checkText) : outer, inner);
      file.unwrap();
      return file;
    } catch (IOException e) {
      throw failure(path.toString(), e);
    }
  }

  /** The file on disk that a path leads into, or else the path itself. */
  public static Path outermost(Path path) {
    Path known = path;
    while (known != null && !Files.exists(known)) {
      known = known.getParent();
    }
    return known != null && Files.isRegularFile(known) ? known : path;
  }

  /** Whether a file of this name, found in a folder or an archive, is taken for a table. */
  public static boolean isTableName(String name) {
    return TABLE_NAME.matcher(name.substring(name.lastIndexOf('/') + 1)).matches();
  }

  /** The paths of the tables in a zip archive that holds several; else only the path itself. */
  public static List<Path> tablesIn(Path path) {
    try {
      if (!Files.isRegularFile(path)) {
        return List.of(path);
      }
      var file = new StoredFile(path.toString(), path, "");
      List<String> names =
          file.head().startsWith(ZIP) ? new ZipArchive(path, file.limit).names() : List.of();
      List<String> tables = names.stream().filter(StoredFile::isTableName).toList();
      if (tables.size() < 2 || names.contains(Workbook.INDEX)) {
        return List.of(path);
      }
      for (String table : tables) {
        if (!table.matches("(?!/)(?!(.*/)?\\.\\./)[^\\p{Cc}]*")) {
          throw new ZipException("a name in it leads out of it");
        }
      }
      return tables.stream().map(path::resolve).toList();
    } catch (IOException e) {
      throw failure(path.toString(), e);
    }
  }

  /** The path as the user gave it. */
  public String name() {
    return name;
  }

  public Format format() {
    return format;
  }

  /** The wrappings and the format in words, outermost first. */
  public List<String> layers() {
    return List.copyOf(layers);
  }

  /** The unpacked bytes, in a stream that can be marked. */
  public InputStream bytes() throws IOException {
    return new BufferedInputStream(bytes.open(), BLOCK);
  }

  /** A workbook's sheet or a Parquet file as comma-separated text. */
  public Reader csv() throws IOException {
    return new CsvText(Objects.requireNonNull(cells).open(), limit);
  }

  /** Turns a failure to read a file into a message for the user. */
  public static InvalidInputException failure(String name, IOException cause) {
    String reason = "cannot be read: " + cause.getMessage();
    if (cause instanceof RefusedFileException) {
      reason = String.valueOf(cause.getMessage());
    } else if (cause instanceof NoSuchFileException) {
      reason = "no such file";
    } else if (cause instanceof AccessDeniedException) {
      reason = "permission denied";
    } else if (cause instanceof EOFException || cause instanceof ZipException) {
      reason = "the packed data is damaged, encrypted or cut short";
    }
    return new InvalidInputException(name + ": " + reason.replaceAll("\\p{Cc}", " "), cause);
  }

  /** The next block, one character a byte, left unread. */
  public static String peek(InputStream bytes) throws IOException {
    bytes.mark(BLOCK);
    byte[] head = bytes.readNBytes(BLOCK);
    bytes.reset();
    return new String(head, ISO_8859_1);
  }

  static void checkRowLength(long characters) throws RefusedFileException {
    if (characters > MAX_ROW_CHARACTERS) {
      throw rowTooLarge();
    }
  }

  static RefusedFileException rowTooLarge() {
    return new RefusedFileException(
        "a row may hold at most %s characters and %s cells"
            .formatted(MAX_ROW_CHARACTERS, MAX_ROW_CELLS));
  }

  /** The refusal of a container in which the path does not single out one table. */
  static RefusedFileException pickOne(String name, String wanted, List<String> tables) {
    if (tables.isEmpty()) {
      return new RefusedFileException("holds no table");
    }
    String listed =
        tables.stream().limit(MAX_LISTED).collect(Collectors.joining(", "))
            + (tables.size() > MAX_LISTED ? ", ..." : "");
    return new RefusedFileException(
        wanted.isEmpty()
            ? "holds several tables (%s); pick one like '%s/%s'"
                .formatted(listed, name, tables.get(0))
            : "there is no table '%s' among %s".formatted(wanted, listed));
  }

  private void unwrap() throws IOException {
    while (format == Format.TEXT) {
      String head = head();
      if (head.startsWith(PARQUET)) {
        ParquetTable table = new ParquetTable(spooled(), limit);
        cells = table::rows;
        format = Format.PARQUET;
        layers.add("Parquet");
      } else if (head.startsWith(ZIP)) {
        enter(new ZipArchive(spooled(), limit));
      } else if (head.startsWith(GZIP)) {
        Opener<InputStream> packed = bytes;
        unpack("gzip", () -> gunzip(packed.open()));
      } else {
        break;
      }
    }
    if (!inner.isEmpty()) {
      throw new NoSuchFileException(name);
    }
  }

  private void enter(ZipArchive zip) throws IOException {
    List<String> names = zip.names();
    if (names.contains(Workbook.INDEX)) {
      Workbook book = new Workbook(zip);
      String sheet = book.pick(name, inner);
      cells = () -> book.rows(sheet);
      format = Format.WORKBOOK;
      layers.add("xlsx, sheet " + sheet);
      inner = "";
      return;
    }
    if (names.contains("content.xml") || names.contains("xl/workbook.bin")) {
      throw new RefusedFileException("is a workbook in another format; save it as xlsx or CSV");
    }
    List<String> tables =
        names.size() == 1 ? names : names.stream().filter(StoredFile::isTableName).toList();
    List<String> matching =
        inner.isEmpty()
            ? tables
            : names.stream().filter(one -> (inner + "/").startsWith(one + "/")).toList();
    if (matching.size() != 1) {
      throw pickOne(name, inner, tables);
    }
    String entry = matching.get(0);
    inner = inner.substring(Math.min(inner.length(), entry.length() + 1));
    unpack("zip, file " + entry, () -> zip.read(entry));
  }

  private void unpack(String layer, Opener<InputStream> unpacked) throws RefusedFileException {
    if (layers.size() == MAX_WRAPPINGS) {
      throw new RefusedFileException("is packed more than twice; unpack it first");
    }
    layers.add(layer);
    bytes = unpacked;
    onDisk = null;
  }

  private InputStream gunzip(InputStream source) throws IOException {
    MeteredStream packed = new MeteredStream(source);
    try {
      return new MeteredStream(new GZIPInputStream(packed, BLOCK)) {
        @Override
        void passed(byte[] unpacked, int offset, int length) throws IOException {
          limit.check(count(), packed.count());
        }
      };
    } catch (IOException e) {
      source.close();
      throw e;
    }
  }

  private String head() throws IOException {
    try (InputStream start = bytes.open()) {
      return new String(start.readNBytes(ZIP.length()), ISO_8859_1);
    }
  }

  /** Zip and Parquet files are read from their end, so they must lie on disk. */
  private Path spooled() throws IOException {
    if (onDisk != null) {
      return onDisk;
    }
    try (InputStream unpacked = bytes.open()) {
      return spool(unpacked);
    }
  }

  private static Path copy(Path pipe, Consumer<String> checkText) throws IOException {
    // A channel's stream asks for its position, which a pipe does not have.
    try (InputStream source = new BufferedInputStream(new FileInputStream(pipe.toFile()), BLOCK)) {
      String head = peek(source);
      if (Stream.of(GZIP, ZIP, PARQUET).noneMatch(head::startsWith)) {
        checkText.accept(head);
      }
      return spool(source);
    }
  }

  private static Path spool(InputStream source) throws IOException {
    Path copy = Files.createTempFile("vrpmon-", ".input");
    copy.toFile().deleteOnExit();
    try (OutputStream out = Files.newOutputStream(copy)) {
      source.transferTo(out);
    }
    return copy;
  }
}
