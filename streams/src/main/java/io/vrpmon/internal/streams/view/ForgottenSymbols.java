package io.vrpmon.internal.streams.view;

import io.vrpmon.internal.streams.records.OutputRecords;
import io.vrpmon.schemas.Alert;
import io.vrpmon.schemas.Reject;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.avro.specific.SpecificRecord;

/**
 * Keeps a forgotten symbol out of the view. Topics are read in no common order, so its older
 * outputs may come after the alert that ends it, and the outputs of its next life before.
 */
final class ForgottenSymbols {
  /** The times, in Kafka's milliseconds, of a symbol's last ending and of its latest record. */
  private static final class Times {
    long forgotten = Long.MIN_VALUE;
    long published = Long.MIN_VALUE;
  }

  private final Map<String, Times> bySymbol = new LinkedHashMap<>();

  static boolean isEnding(SpecificRecord record) {
    return record instanceof Alert alert && alert.getRule().equals(OutputRecords.FORGOTTEN_RULE);
  }

  /** Whether the view should have a record that was published at the given time. */
  boolean passes(SpecificRecord record, long timestamp) {
    if (record instanceof Reject) {
      return true;
    }
    String symbol = (String) record.get(record.getSchema().getField("symbol").pos());
    Times times = bySymbol.computeIfAbsent(symbol, first -> new Times());
    if (bySymbol.size() > 2 * LiveView.MAX_SERIES) {
      bySymbol.remove(bySymbol.keySet().iterator().next());
    }
    if (isEnding(record)) {
      times.forgotten = Math.max(times.forgotten, timestamp);
      return times.published <= timestamp;
    }
    times.published = Math.max(times.published, timestamp);
    return timestamp > times.forgotten;
  }
}
