package io.vrpmon.internal.sandbox;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.SYNC;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.avro.Schema;

/** The registry's schemas and subjects, kept as a log of changes with one JSON object a line. */
final class Subjects {
  /** Stands for the subject in the setting that applies where a subject has none of its own. */
  static final String GLOBAL = "";

  private static final int FORMAT = 1;
  private static final ObjectMapper JSON = new ObjectMapper();

  /** One version of a subject, as the REST API shows it. */
  record Version(String subject, int version, int id, String schema) {}

  private final Path log;
  // Schemas are compared as text, because Schema.equals overlooks their docs, which the registry
  // must hand back.
  private final List<String> schemas = new ArrayList<>();
  private final Map<String, List<Version>> versions = new TreeMap<>();
  private final Map<String, Compatibility> levels = new HashMap<>();

  Subjects(Path log) {
    this.log = log;
    if (Files.exists(log)) {
      try {
        for (String line : Files.readAllLines(log)) {
          apply(JSON.readTree(line));
        }
      } catch (IOException e) {
        throw new IllegalArgumentException(log + ": damaged; start the sandbox in a new directory");
      }
    }
  }

  synchronized Version register(String subject, Schema schema) {
    String text = schema.toString();
    List<Version> known = versions.getOrDefault(subject, List.of());
    if (known.stream().noneMatch(version -> version.schema().equals(text))) {
      List<String> objections = objections(subject, schema, known);
      if (!objections.isEmpty()) {
        throw new RegistryError(
            RegistryError.INCOMPATIBLE,
            "The schema is incompatible with an earlier one of " + subject + ": " + objections);
      }
      append(change(subject).put("schema", text));
    }
    return find(subject, schema);
  }

  synchronized Version find(String subject, Schema schema) {
    String text = schema.toString();
    return versions(subject).stream()
        .filter(version -> version.schema().equals(text))
        .findFirst()
        .orElseThrow(() -> new RegistryError(RegistryError.NO_SCHEMA, "Schema not found"));
  }

  synchronized String schema(int id) {
    if (id < 1 || id > schemas.size()) {
      throw new RegistryError(RegistryError.NO_SCHEMA, "Schema " + id + " not found");
    }
    return schemas.get(id - 1);
  }

  synchronized List<String> names() {
    return List.copyOf(versions.keySet());
  }

  synchronized List<Version> versions(String subject) {
    List<Version> known = versions.get(subject);
    if (known == null) {
      throw new RegistryError(RegistryError.NO_SUBJECT, "Subject '" + subject + "' not found");
    }
    return List.copyOf(known);
  }

  synchronized List<String> objections(String subject, Schema candidate, List<Version> earlier) {
    return level(subject)
        .objections(
            candidate,
            earlier.stream().map(version -> new Schema.Parser().parse(version.schema())).toList());
  }

  synchronized Compatibility level(String subject) {
    return levels.getOrDefault(subject, levels.getOrDefault(GLOBAL, Compatibility.BACKWARD));
  }

  synchronized void setLevel(String subject, Compatibility level) {
    append(change(subject).put("compatibility", level.name()));
  }

  private static ObjectNode change(String subject) {
    return JSON.createObjectNode().put("format", FORMAT).put("subject", subject);
  }

  private void append(JsonNode change) {
    try {
      Files.writeString(log, change + "\n", CREATE, APPEND, SYNC);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    apply(change);
  }

  private void apply(JsonNode change) {
    if (change.path("format").asInt() != FORMAT) {
      throw new IllegalArgumentException(log + ": not written by this version of vrpmon");
    }
    String subject = change.path("subject").asText();
    if (change.has("compatibility")) {
      levels.put(subject, Compatibility.parse(change.get("compatibility").asText()));
      return;
    }
    String schema = change.path("schema").asText();
    if (!schemas.contains(schema)) {
      schemas.add(schema);
    }
    List<Version> known = versions.computeIfAbsent(subject, name -> new ArrayList<>());
    known.add(new Version(subject, known.size() + 1, schemas.indexOf(schema) + 1, schema));
  }
}
