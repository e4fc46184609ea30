package io.vrpmon.internal.app;

import io.vrpmon.internal.app.manifest.RecordedRun;
import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.core.Software;
import io.vrpmon.internal.replay.manifest.FileDigest;
import io.vrpmon.internal.replay.manifest.Manifest;
import io.vrpmon.internal.replay.manifest.OutputFolder;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Runs the command in a folder's manifest again. */
@Command(
    name = "repeat",
    description = {
      "Run a replay or a backtest again from its folder's manifest, and compare every file.",
      "Start it where the first run was started. It exits with 1 if a file differs."
    },
    footer = {"", "Examples:", "  vrpmon repeat results", "  vrpmon repeat results --out copy"})
final class RepeatCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "DIR", description = "The folder of the first run.")
  private Path given = Path.of("");

  @Option(
      names = RecordedRun.OUT,
      paramLabel = "DIR",
      description = "Keep the new files in this folder (default: they are dropped).")
  private @Nullable Path out;

  @Override
  public Integer call() throws IOException {
    Path folder =
        Files.isRegularFile(given)
            ? Objects.requireNonNull(given.toAbsolutePath().getParent())
            : given;
    Manifest first = manifestOf(folder);
    if (OutputFolder.Kind.named(first.command().get(0)).isEmpty()) {
      throw new InvalidInputException(folder + ": its manifest is not of a replay or a backtest");
    }
    if (out != null && Files.exists(out) && Files.isSameFile(out, folder)) {
      throw new InvalidInputException(
          "--out would replace the files to compare with; name another folder");
    }
    first.inputs().forEach(RepeatCommand::requireUnchanged);
    PrintWriter err = spec.commandLine().getErr();
    if (!first.version().equals(Software.VERSION)) {
      err.println(
          "warning: release %s wrote the folder, and this is %s, whose figures may differ"
              .formatted(first.version(), Software.VERSION));
    }
    Path target = out == null ? Files.createTempDirectory("vrpmon-repeat-") : out;
    try {
      List<String> words = new ArrayList<>(first.command());
      words.add(1, RecordedRun.OUT + "=" + target);
      int code =
          Main.execute(
              new PrintWriter(Writer.nullWriter()),
              out == null ? withoutLinesOn(target, err) : err,
              words.toArray(String[]::new));
      return code == 0 ? compare(first, folder, manifestOf(target)) : code;
    } finally {
      if (out == null) {
        delete(target);
      }
    }
  }

  /** The run must not send the reader to a folder that is about to be dropped. */
  private static PrintWriter withoutLinesOn(Path dropped, PrintWriter err) {
    return new PrintWriter(err, true) {
      @Override
      public void println(String line) {
        if (!line.startsWith("wrote " + dropped)) {
          super.println(line);
        }
      }
    };
  }

  private static Manifest manifestOf(Path folder) {
    return Manifest.in(folder)
        .orElseThrow(
            () ->
                new InvalidInputException(
                    folder + ": holds no manifest.json that vrpmon can read"));
  }

  private static void requireUnchanged(FileDigest input) {
    if (input.sha256() == null) {
      throw new InvalidInputException(input.path() + " was a pipe, which cannot be read again");
    } else if (!Files.exists(Path.of(input.path()))) {
      throw new InvalidInputException(
          input.path() + ": no such file; start repeat where the first run was started");
    } else if (!input.holdsIn(Path.of(""))) {
      throw new InvalidInputException(input.path() + ": has changed since the first run");
    }
  }

  private int compare(Manifest first, Path folder, Manifest second) {
    List<String> faults = new ArrayList<>();
    second.inputs().stream()
        .filter(input -> !first.inputs().contains(input))
        .forEach(input -> faults.add(input.path() + " was not an input of the first run"));
    if (!Objects.equals(first.journalSha256(), second.journalSha256())) {
      faults.add("the journal is not the one that the first run read");
    }
    for (FileDigest file : first.outputs()) {
      if (!second.outputs().contains(file)) {
        faults.add(file.path() + " comes out differently");
      } else if (!file.holdsIn(folder)) {
        faults.add(file.path() + " has been changed or removed since it was written");
      }
    }
    PrintWriter result = spec.commandLine().getOut();
    faults.forEach(result::println);
    if (faults.isEmpty()) {
      result.println(
          "All %s files of %s come out the same, bit for bit."
              .formatted(first.outputs().size(), folder));
    }
    return faults.isEmpty() ? 0 : 1;
  }

  private static void delete(Path folder) throws IOException {
    try (Stream<Path> all = Files.walk(folder)) {
      for (Path path : all.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(path);
      }
    }
  }
}
