package io.vrpmon.internal.streams.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.core.Sha256;
import io.vrpmon.internal.model.market.journal.JournalEntry;
import io.vrpmon.internal.streams.records.JournalRecords;
import io.vrpmon.internal.streams.view.CommittedReader;
import io.vrpmon.schemas.JournalRecord;
import io.vrpmon.schemas.Topic;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.errors.SerializationException;

/** Reads one symbol's journal since it was last forgotten, and refuses one that is not whole. */
public final class JournalReader {
  private JournalReader() {}

  /** Everything committed so far, in order. */
  public static List<JournalEntry> read(Cluster cluster, String symbol) {
    return copy(cluster, symbol, Long.MAX_VALUE).entries();
  }

  /** The same, with each entry replaced as it is read, so that the list may be smaller. */
  public static List<JournalEntry> read(
      Cluster cluster, String symbol, UnaryOperator<JournalEntry> kept) {
    return copy(cluster, symbol, Long.MAX_VALUE, kept).entries();
  }

  /** The journal up to a line, or to the end if that comes first. */
  public static JournalCopy copy(Cluster cluster, String symbol, long lastLine) {
    return copy(cluster, symbol, lastLine, entry -> entry);
  }

  private static JournalCopy copy(
      Cluster cluster, String symbol, long lastLine, UnaryOperator<JournalEntry> kept) {
    var frames = new Frames(cluster);
    List<JournalEntry> entries = new ArrayList<>();
    List<Long> offsets = new ArrayList<>();
    var digest = new Sha256();
    var partition = new AtomicInteger();
    readSince(
        cluster,
        symbol,
        Instant.EPOCH,
        record -> {
          Optional<JournalEntry> entry = entry(frames, record, offsets.size());
          partition.set(record.partition());
          offsets.add(record.offset());
          if (entry.isEmpty()) {
            entries.clear();
            offsets.clear();
            digest.finish();
          } else if (entries.size() <= lastLine) {
            entries.add(kept.apply(entry.get()));
            digest.add(record.value());
          }
        });
    if (entries.isEmpty()) {
      throw new InvalidInputException(
          cluster.name(Topic.JOURNAL)
              + " holds nothing for the symbol "
              + symbol
              + "; see --symbol and --prefix");
    }
    return new JournalCopy(
        cluster.name(Topic.JOURNAL),
        partition.get(),
        entries,
        offsets.subList(0, entries.size()),
        digest.finish());
  }

  /** Whether the journal holds a closed session on or after a date. */
  public static boolean hasClosed(Cluster cluster, String symbol, LocalDate date) {
    var frames = new Frames(cluster);
    var closed = new AtomicBoolean();
    // No line is written before its date has begun somewhere, so most of a long journal is skipped.
    readSince(
        cluster,
        symbol,
        date.atStartOfDay(ZoneOffset.MAX).toInstant(),
        record -> {
          var line = (JournalRecord) frames.read(Topic.JOURNAL, record.value());
          if (line.getForgotten() != null) {
            closed.set(false);
          } else if (line.getMeasures() != null
              && line.getMeasures().getIsFinal()
              && !line.getDate().isBefore(date)) {
            closed.set(true);
          }
        });
    return closed.get();
  }

  private static void readSince(
      Cluster cluster,
      String symbol,
      Instant since,
      Consumer<ConsumerRecord<byte[], byte[]>> action) {
    byte[] key = symbol.getBytes(UTF_8);
    cluster.explaining(
        () -> {
          try (CommittedReader reader = cluster.reader(List.of())) {
            reader
                .partitionOf(cluster.name(Topic.JOURNAL), key)
                .ifPresent(partition -> reader.follow(partition, since));
            reader.readToEnd(
                record -> {
                  if (Arrays.equals(record.key(), key)) {
                    action.accept(record);
                  }
                });
          }
          return key;
        });
  }

  /** Empty for the line that forgets the symbol. */
  private static Optional<JournalEntry> entry(
      Frames frames, ConsumerRecord<byte[], byte[]> record, int due) {
    try {
      var line = (JournalRecord) frames.read(Topic.JOURNAL, record.value());
      if (line.getSequence() != due) {
        throw new InvalidInputException(
            "line " + due + " of the journal is due, but this is line " + line.getSequence());
      }
      return line.getForgotten() == null
          ? Optional.of(JournalRecords.toEntry(line))
          : Optional.empty();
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
