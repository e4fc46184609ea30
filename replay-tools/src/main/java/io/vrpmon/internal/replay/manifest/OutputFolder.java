package io.vrpmon.internal.replay.manifest;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.replay.files.TableFormat;
import java.io.IOException;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A folder that one kind of command writes into. The user's other files may lie there too. */
public final class OutputFolder {
  /** A backtest's deepest files are its fits, in SYMBOL/parameters. */
  private static final int MAX_DEPTH = 3;

  private final Path folder;
  private final Map<String, Object> before;

  /** The commands that write folders. */
  public enum Kind {
    REPLAY("states", "premia"),
    BACKTEST("scores", "summary");

    private final String table;
    private final String otherTable;

    Kind(String table, String otherTable) {
      this.table = table;
      this.otherTable = otherTable;
    }

    /** The command's name. */
    public String label() {
      return name().toLowerCase(Locale.ROOT);
    }

    public static Optional<Kind> named(String label) {
      return Stream.of(values()).filter(kind -> kind.label().equals(label)).findAny();
    }

    /**
     * Release 0.1.0 and the library write no manifest, so their folders are told by their files.
     */
    private boolean leftFilesIn(Path folder) {
      return Files.exists(folder.resolve("report.html"))
          && Stream.of(TableFormat.values())
              .flatMap(
                  format -> Stream.of(table, otherTable).map(name -> format.file(folder, name)))
              .anyMatch(Files::exists);
    }
  }

  /**
   * Takes a folder for a run, and changes nothing in it yet.
   *
   * @throws InvalidInputException if it holds the results of another kind of command
   */
  public OutputFolder(Path folder, Kind kind) throws IOException {
    List<String> writers =
        Manifest.in(folder)
            .map(manifest -> manifest.command().subList(0, 1))
            .orElseGet(
                () ->
                    Stream.of(Kind.values())
                        .filter(one -> one.leftFilesIn(folder))
                        .map(Kind::label)
                        .toList());
    if (!writers.isEmpty() && !writers.contains(kind.label())) {
      throw new InvalidInputException(
          "%s holds the results of a %s, whose report a %s would replace; name another folder"
              .formatted(folder, writers.get(0), kind.label()));
    }
    this.folder = folder;
    before = identities();
  }

  /** Ends a run that has no command to repeat. An earlier manifest would describe other files. */
  public void dropManifest() throws IOException {
    Optional<Path> earlier = Manifest.fileIn(folder);
    if (earlier.isPresent()) {
      Files.delete(earlier.get());
    }
  }

  /** Ends a run with its manifest, which lists the files that have been written since it began. */
  public void describe(
      List<String> command,
      List<FileDigest> inputs,
      @Nullable String journalSha256,
      List<Manifest.Subject> subjects)
      throws IOException {
    dropManifest();
    List<FileDigest> written =
        identities().entrySet().stream()
            .filter(file -> !file.getValue().equals(before.get(file.getKey())))
            .map(file -> FileDigest.of(folder.resolve(file.getKey()), file.getKey()))
            .toList();
    new Manifest(command, inputs, journalSha256, written).write(folder, subjects);
  }

  /**
   * Every output is renamed into place, and so is a new file to the file system. A log that the
   * shell appends to in the same folder stays the file that it was.
   */
  private Map<String, Object> identities() throws IOException {
    Map<String, Object> files = new TreeMap<>();
    if (!Files.isDirectory(folder)) {
      return files;
    }
    Path root = folder.toRealPath();
    Files.walkFileTree(
        root,
        Set.of(),
        MAX_DEPTH,
        new SimpleFileVisitor<>() {
          @Override
          public FileVisitResult visitFile(Path file, BasicFileAttributes found)
              throws IOException {
            if (Files.isRegularFile(file)) {
              // A link is written through, and some file systems have no keys.
              boolean keyed = found.isRegularFile() && found.fileKey() != null;
              files.put(
                  root.relativize(file).toString().replace('\\', '/'),
                  keyed ? found.fileKey() : Files.getLastModifiedTime(file));
            }
            return FileVisitResult.CONTINUE;
          }

          @Override
          public FileVisitResult visitFileFailed(Path file, IOException unreadable) {
            return FileVisitResult.CONTINUE;
          }
        });
    return files;
  }
}
