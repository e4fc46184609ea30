package io.vrpmon.internal.streams.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.market.journal.Correction;
import io.vrpmon.internal.model.market.journal.CorrectionEntry;
import io.vrpmon.internal.model.market.journal.SessionCorrection;
import io.vrpmon.internal.streams.records.JournalRecords;
import io.vrpmon.internal.streams.view.CommittedReader;
import io.vrpmon.schemas.JournalRecord;
import io.vrpmon.schemas.Reject;
import io.vrpmon.schemas.Topic;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** Sees what the service makes of a correction that is sent after this is opened. */
public final class CorrectionWatch implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(100);

  private final Cluster cluster;
  private final String symbol;
  private final Frames frames;
  private final CommittedReader reader;

  public CorrectionWatch(Cluster cluster, String symbol) {
    this.cluster = cluster;
    this.symbol = symbol;
    frames = new Frames(cluster);
    reader = cluster.reader(List.of());
    try {
      reader.follow(Map.of(cluster.name(Topic.JOURNAL), 0L, cluster.name(Topic.REJECTS), 0L));
    } catch (RuntimeException e) {
      reader.close();
      throw cluster.explained(e);
    }
  }

  /**
   * The correction's lines in the journal; empty if they have not all come in time.
   *
   * @throws InvalidInputException if the service rejects it
   */
  public Optional<List<CorrectionEntry>> await(Correction sent, Duration patience) {
    Set<LocalDate> due = new HashSet<>(datesOf(sent));
    List<CorrectionEntry> lines = new ArrayList<>();
    long deadline = System.nanoTime() + patience.toNanos();
    while (!due.isEmpty() && System.nanoTime() - deadline < 0) {
      for (var record : cluster.explaining(() -> reader.poll(POLL))) {
        if (record.topic().equals(cluster.name(Topic.REJECTS))) {
          requireNotRejected(record);
        } else if (Arrays.equals(record.key(), symbol.getBytes(UTF_8))
            && frames.read(Topic.JOURNAL, record.value()) instanceof JournalRecord written
            && written.getCorrection() != null
            && JournalRecords.toEntry(written) instanceof CorrectionEntry line
            && line.correction().reason().equals(sent.reason())) {
          lines.add(line);
          datesOf(line.correction()).forEach(due::remove);
        }
      }
    }
    return due.isEmpty() ? Optional.of(lines) : Optional.empty();
  }

  @Override
  public void close() {
    reader.close();
  }

  private void requireNotRejected(ConsumerRecord<byte[], byte[]> record) {
    var reject = (Reject) frames.read(Topic.REJECTS, record.value());
    if (reject.getTopic().equals(cluster.name(Topic.CORRECTIONS))
        && UTF_8.encode(symbol).equals(reject.getKey())) {
      throw new InvalidInputException(
          "the service rejected the correction: " + reject.getMessage());
    }
  }

  private static List<LocalDate> datesOf(Correction correction) {
    return correction.sessions().stream().map(SessionCorrection::date).toList();
  }
}
