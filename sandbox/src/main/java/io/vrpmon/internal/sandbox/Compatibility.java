package io.vrpmon.internal.sandbox;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;

/** Confluent's rules for what may follow a subject's earlier schemas. */
enum Compatibility {
  NONE(false, false, false),
  BACKWARD(true, false, false),
  BACKWARD_TRANSITIVE(true, false, true),
  FORWARD(false, true, false),
  FORWARD_TRANSITIVE(false, true, true),
  FULL(true, true, false),
  FULL_TRANSITIVE(true, true, true);

  private final boolean newReadsOld;
  private final boolean oldReadsNew;
  private final boolean transitive;

  Compatibility(boolean newReadsOld, boolean oldReadsNew, boolean transitive) {
    this.newReadsOld = newReadsOld;
    this.oldReadsNew = oldReadsNew;
    this.transitive = transitive;
  }

  static Compatibility parse(String name) {
    try {
      return valueOf(name.toUpperCase(Locale.ROOT));
    } catch (IllegalArgumentException e) {
      throw new RegistryError(RegistryError.INVALID_LEVEL, "Invalid compatibility level " + name);
    }
  }

  /** Why the candidate may not follow these versions, oldest first; empty if it may. */
  List<String> objections(Schema candidate, List<Schema> versions) {
    List<String> objections = new ArrayList<>();
    int first = transitive ? 0 : Math.max(0, versions.size() - 1);
    for (Schema earlier : versions.subList(first, versions.size())) {
      if (newReadsOld) {
        objections.addAll(mismatches(candidate, earlier));
      }
      if (oldReadsNew) {
        objections.addAll(mismatches(earlier, candidate));
      }
    }
    return objections;
  }

  private static List<String> mismatches(Schema reader, Schema writer) {
    return SchemaCompatibility.checkReaderWriterCompatibility(reader, writer)
        .getResult()
        .getIncompatibilities()
        .stream()
        .map(mismatch -> mismatch.getType() + ": " + mismatch.getMessage())
        .toList();
  }
}
