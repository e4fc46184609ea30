package io.vrpmon.internal.app.manifest;

import io.vrpmon.internal.replay.containers.StoredFile;
import io.vrpmon.internal.replay.files.FileNames;
import io.vrpmon.internal.replay.inputs.series.FileColumn;
import io.vrpmon.internal.replay.manifest.FileDigest;
import io.vrpmon.internal.replay.manifest.Manifest;
import io.vrpmon.internal.replay.manifest.OutputFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParseResult;

/** A run into an output folder, from the check of that folder to its manifest. */
public final class RecordedRun {
  /** The option that names the folder. */
  public static final String OUT = "--out";

  private final OutputFolder folder;
  private final List<String> command;
  private final List<FileDigest> inputs;
  private @Nullable String journalSha256;

  /**
   * Checks the folder, and takes the digests of all files that the options name.
   *
   * @param symbols stand in turn for {symbol} in a file's name
   */
  public RecordedRun(CommandSpec spec, Path out, List<String> symbols) throws IOException {
    ParseResult parsed = spec.commandLine().getParseResult();
    folder = new OutputFolder(out, OutputFolder.Kind.named(spec.name()).orElseThrow());
    command = words(parsed.originalArgs());
    Set<Path> files = new TreeSet<>();
    for (OptionSpec option : parsed.matchedOptionsSet()) {
      if (!option.longestName().equals(OUT)
          && option.paramLabel().matches(".*(FILE|DIR|MARKET).*")) {
        for (String text : option.originalStringValues()) {
          // A tenor or a symbol may stand before the file.
          boolean keyed = option.paramLabel().matches(".*=FILE|MARKET");
          addNamed(keyed ? text.substring(text.indexOf('=') + 1) : text, symbols, files);
        }
      }
    }
    inputs = files.stream().map(file -> FileDigest.of(file, file.toString())).toList();
  }

  /** The command without its folder, and without any login in an address. */
  private static List<String> words(List<String> arguments) {
    List<String> words = new ArrayList<>();
    for (Iterator<String> rest = arguments.iterator(); rest.hasNext(); ) {
      String word = rest.next();
      if (word.equals(OUT)) {
        rest.next();
      } else if (!word.startsWith(OUT + "=")) {
        words.add(word.replaceAll("(https?://)[^/]*@", "$1"));
      }
    }
    return words;
  }

  private static void addNamed(String text, List<String> symbols, Set<Path> files) {
    for (String symbol : symbols) {
      for (String form : List.of(symbol, FileNames.of(symbol))) {
        Path path = StoredFile.outermost(FileColumn.parse(text.replace("{symbol}", form)).path());
        if (Files.isDirectory(path)) {
          try (Stream<Path> entries = Files.list(path)) {
            entries
                .filter(
                    entry -> StoredFile.isTableName(entry.toString()) && Files.isRegularFile(entry))
                .forEach(files::add);
          } catch (IOException e) {
            throw StoredFile.failure(path.toString(), e);
          }
        } else if (Files.exists(path)) {
          files.add(path);
        }
      }
    }
  }

  /** Notes the journal that was read. It grows, so an option must say where it ended. */
  public void pinJournal(String option, long lastLine, String sha256) {
    if (command.stream().noneMatch(word -> word.equals(option) || word.startsWith(option + "="))) {
      command.addAll(1, List.of(option, Long.toString(lastLine)));
    }
    journalSha256 = sha256;
  }

  /** Writes the manifest, once all other files are in place. */
  public void finish(List<Manifest.Subject> subjects) throws IOException {
    folder.describe(command, inputs, journalSha256, subjects);
  }
}
