package io.vrpmon.internal.streams.filtering;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.market.journal.JournalEntry;
import io.vrpmon.internal.streams.cluster.Cluster;
import io.vrpmon.internal.streams.cluster.Frames;
import io.vrpmon.internal.streams.records.JournalRecords;
import io.vrpmon.internal.streams.view.CommittedReader;
import io.vrpmon.schemas.JournalRecord;
import io.vrpmon.schemas.Topic;
import java.lang.ref.SoftReference;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.SerializationException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reads earlier lines from the journal topic. After an upgrade every symbol of a partition asks, so
 * one pass serves them all, for as long as the heap has room to keep it.
 */
public final class JournalScan implements JournalSource {
  private static final Logger LOG = LoggerFactory.getLogger(JournalScan.class);

  /** One symbol's lines, but for nowcasts, as far as none is missing. */
  private static final class Lines {
    private final NavigableMap<Long, byte[]> frames = new TreeMap<>();
    private long due;
    private boolean broken;
  }

  private final Cluster cluster;
  private final Frames frames;
  private final Map<Integer, SoftReference<Map<String, Lines>>> scans = new HashMap<>();
  private final Set<Integer> outdated = ConcurrentHashMap.newKeySet();

  public JournalScan(Cluster cluster, Frames frames) {
    this.cluster = cluster;
    this.frames = frames;
  }

  @Override
  public Optional<List<JournalEntry>> entriesBefore(String symbol, int partition, long sequence) {
    return linesOf(symbol, partition, sequence)
        .filter(lines -> lines.due >= sequence)
        .map(
            lines ->
                lines.frames.headMap(sequence).values().stream()
                    .map(frame -> (JournalRecord) frames.read(Topic.JOURNAL, frame))
                    .map(JournalRecords::toEntry)
                    .toList());
  }

  /** It takes no lock, since the stream thread must not wait for a scan. */
  @Override
  public void forget(String symbol, int partition) {
    outdated.add(partition);
  }

  private synchronized Optional<Lines> linesOf(String symbol, int partition, long sequence) {
    if (outdated.remove(partition)) {
      scans.remove(partition);
    }
    return Optional.ofNullable(scans.get(partition))
        .map(SoftReference::get)
        .map(scan -> scan.get(symbol))
        .filter(lines -> lines.broken || lines.due >= sequence)
        .or(() -> Optional.ofNullable(scan(partition).get(symbol)));
  }

  private Map<String, Lines> scan(int partition) {
    scans.remove(partition);
    Map<String, Lines> scan = new HashMap<>();
    var journal = new TopicPartition(cluster.name(Topic.JOURNAL), partition);
    LOG.info("Reading {} from its start, for filters whose stores lack their past", journal);
    cluster.explaining(
        () -> {
          try (var reader = new CommittedReader(cluster.source().kafka())) {
            reader.follow(journal, Instant.EPOCH);
            reader.readToEnd(record -> file(record.value(), scan));
          }
          return scan;
        });
    scans.put(partition, new SoftReference<>(scan));
    return scan;
  }

  private void file(byte @Nullable [] frame, Map<String, Lines> scan) {
    JournalRecord line;
    try {
      line = (JournalRecord) frames.read(Topic.JOURNAL, frame);
      if (line.getForgotten() != null) {
        scan.remove(line.getSymbol());
        return;
      }
      JournalRecords.toEntry(line);
    } catch (SerializationException | InvalidInputException e) {
      // The filtering stage has rejected it, as it has any line that came twice.
      LOG.debug("A record in the journal is not a line", e);
      return;
    }
    Lines lines = scan.computeIfAbsent(line.getSymbol(), symbol -> new Lines());
    lines.broken |= line.getSequence() > lines.due;
    if (!lines.broken && line.getSequence() == lines.due) {
      lines.due++;
      if (line.getMeasures() == null || line.getMeasures().getIsFinal()) {
        lines.frames.put(line.getSequence(), frame);
      }
    }
  }
}
