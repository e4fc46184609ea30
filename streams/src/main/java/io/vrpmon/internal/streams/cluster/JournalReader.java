package io.vrpmon.internal.streams.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.market.journal.JournalEntry;
import io.vrpmon.internal.streams.records.JournalRecords;
import io.vrpmon.internal.streams.view.CommittedReader;
import io.vrpmon.schemas.JournalRecord;
import io.vrpmon.schemas.Topic;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.errors.SerializationException;

/** Reads one symbol's journal, and refuses one that is not whole. */
public final class JournalReader {
  private JournalReader() {}

  /** Everything committed so far, in order. */
  public static List<JournalEntry> read(Cluster cluster, String symbol) {
    List<JournalEntry> entries = cluster.explaining(() -> readAll(cluster, symbol));
    if (entries.isEmpty()) {
      throw new InvalidInputException(
          cluster.name(Topic.JOURNAL)
              + " holds nothing for the symbol "
              + symbol
              + "; see --symbol and --prefix");
    }
    return entries;
  }

  private static List<JournalEntry> readAll(Cluster cluster, String symbol)
      throws InterruptedException {
    var frames = new Frames(cluster);
    byte[] key = symbol.getBytes(UTF_8);
    List<JournalEntry> entries = new ArrayList<>();
    try (CommittedReader reader = cluster.reader(List.of(Topic.JOURNAL))) {
      reader.readToEnd(
          record -> {
            if (Arrays.equals(record.key(), key)) {
              entries.add(entry(frames, record, entries.size()));
            }
          });
    }
    return entries;
  }

  private static JournalEntry entry(Frames frames, ConsumerRecord<byte[], byte[]> record, int due) {
    try {
      var line = (JournalRecord) frames.read(Topic.JOURNAL, record.value());
      if (line.getSequence() != due) {
        throw new InvalidInputException(
            "line " + due + " of the journal is due, but this is line " + line.getSequence());
      }
      return JournalRecords.toEntry(line);
    } catch (SerializationException | InvalidInputException e) {
      throw new InvalidInputException(
          record.topic()
              + ", partition "
              + record.partition()
              + ", offset "
              + record.offset()
              + ": "
              + e.getMessage(),
          e);
    }
  }
}
