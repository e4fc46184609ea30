package io.vrpmon.internal.replay.manifest;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.core.Software;
import io.vrpmon.internal.model.monitor.fold.ModelRun;
import io.vrpmon.internal.replay.files.AtomicFile;
import io.vrpmon.internal.replay.files.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How a folder was made. It holds no time of day and not the folder's name, so the same run gives
 * the same manifest anywhere.
 *
 * @param command the command's name and its arguments, without {@code --out}
 * @param journalSha256 of the journal's lines, if those were the input
 * @param outputs with paths counted from the folder
 */
public record Manifest(
    String version,
    List<String> command,
    List<FileDigest> inputs,
    @Nullable String journalSha256,
    List<FileDigest> outputs) {
  private static final int FORMAT = 1;
  private static final String FORMAT_KEY = "vrpmon_manifest";
  private static final long MAX_BYTES = 1 << 26;

  /** The second name serves where the first is another program's file. */
  private static final List<String> NAMES = List.of("manifest.json", "vrpmon-manifest.json");

  /** A market as it was run. People read this, and a repeat takes it from the command again. */
  public record Subject(String symbol, LocalDate historyFrom, long seed, List<ModelRun> runs) {
    private Map<String, Object> tree() {
      Map<String, Object> tree = new LinkedHashMap<>();
      tree.put("symbol", symbol);
      tree.put("history_from", historyFrom.toString());
      tree.put("seed", seed);
      tree.put("models", runs.stream().map(ModelRun::tree).toList());
      return tree;
    }
  }

  /** Of a run by this release. */
  public Manifest(
      List<String> command,
      List<FileDigest> inputs,
      @Nullable String journalSha256,
      List<FileDigest> outputs) {
    this(Software.VERSION, command, inputs, journalSha256, outputs);
  }

  /** The file that holds a folder's manifest, if it has one. */
  static Optional<Path> fileIn(Path folder) {
    return NAMES.stream().map(folder::resolve).filter(file -> parse(file).isPresent()).findFirst();
  }

  public static Optional<Manifest> in(Path folder) {
    return fileIn(folder).flatMap(file -> parse(file).map(tree -> of(file, tree)));
  }

  private static Optional<JsonNode> parse(Path file) {
    try {
      return Files.isRegularFile(file) && Files.size(file) <= MAX_BYTES
          ? Optional.of(new ObjectMapper().readTree(file.toFile()))
              .filter(tree -> tree.has(FORMAT_KEY))
          : Optional.empty();
    } catch (IOException notOurs) {
      return Optional.empty();
    }
  }

  private static Manifest of(Path file, JsonNode tree) {
    if (tree.path(FORMAT_KEY).asInt() > FORMAT) {
      throw new InvalidInputException(file + ": a later release of vrpmon wrote it");
    }
    List<String> command = new ArrayList<>();
    tree.path("command").forEach(word -> command.add(word.asText()));
    if (command.isEmpty() || tree.path("outputs").isEmpty()) {
      throw new InvalidInputException(file + ": it names no command, or no outputs");
    }
    return new Manifest(
        tree.path("version").asText(),
        command,
        digests(tree.path("inputs")),
        tree.path("journal_sha256").textValue(),
        digests(tree.path("outputs")));
  }

  private static List<FileDigest> digests(JsonNode files) {
    List<FileDigest> digests = new ArrayList<>();
    files.forEach(
        file ->
            digests.add(
                new FileDigest(file.path("path").asText(), file.path("sha256").textValue())));
    return digests;
  }

  /** The folder must not hold an earlier manifest. */
  void write(Path folder, List<Subject> subjects) {
    Map<String, @Nullable Object> tree = new LinkedHashMap<>();
    tree.put(FORMAT_KEY, FORMAT);
    tree.put("version", version);
    tree.put("command", command);
    tree.put("inputs", inputs);
    tree.put("journal_sha256", journalSha256);
    tree.put("markets", subjects.stream().map(Subject::tree).toList());
    tree.put("outputs", outputs);
    Stream<Path> free = NAMES.stream().map(folder::resolve).filter(Files::notExists);
    AtomicFile.write(free.findFirst().orElse(folder.resolve(NAMES.get(1))), Json.of(tree) + "\n");
  }
}
