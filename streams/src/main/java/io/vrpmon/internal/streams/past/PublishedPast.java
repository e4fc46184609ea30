package io.vrpmon.internal.streams.past;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.streams.view.ViewFeed;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What has been published, by symbol and date. It outlives restarts and the topics' retention.
 * Records are kept as JSON, which any later release can read. One thread writes; any may read.
 */
public final class PublishedPast implements ViewFeed.Keeper, AutoCloseable {
  public static final LocalDate FIRST_DATE = DatedRows.FIRST_DATE;
  public static final LocalDate LAST_DATE = DatedRows.LAST_DATE;

  private static final Logger LOG = LoggerFactory.getLogger(PublishedPast.class);
  private static final ObjectMapper JSON = new ObjectMapper();

  /** The filters' own stores share the disk, and must not find it full. */
  private static final long MIN_FREE_BYTES = 256L << 20;

  /** No symbol is empty, so this is no symbol's series. */
  private static final List<String> OFFSETS = List.of("", "offsets");

  /** Which points to draw. */
  public enum Span {
    /** Every nowcast and close. */
    INTRADAY,
    /** One point a session: its close, or the latest nowcast while it is open. */
    DAILY
  }

  private final Path directory;
  private final DatedRows rows;
  private final Map<String, Long> kept = new HashMap<>();
  private final Set<String> unsaved = new HashSet<>();
  private volatile @Nullable String problem;

  public PublishedPast(Path directory) {
    this.directory = directory;
    try {
      rows = new DatedRows(directory);
    } catch (IOException e) {
      throw new InvalidInputException(
          "%s: the page's history cannot be opened (%s); move it away to start a new one"
              .formatted(directory, e.getMessage()),
          e);
    }
    rows.last(Integer.MAX_VALUE, OFFSETS, FIRST_DATE, FIRST_DATE)
        .forEach(row -> kept.put(row.name(), ByteBuffer.wrap(row.value()).getLong()));
  }

  @Override
  public long resumeAt(TopicPartition partition, long end) {
    // An offset beyond the end is of an earlier topic of the same name.
    return kept.merge(partition.toString(), 0L, (saved, none) -> saved > end ? none : saved);
  }

  @Override
  public void keep(ConsumerRecord<?, ?> origin, SpecificRecord record) {
    String partition = new TopicPartition(origin.topic(), origin.partition()).toString();
    if (origin.offset() >= kept.getOrDefault(partition, 0L)) {
      unlessFailed(
          () -> {
            new PastWriter(rows, origin.timestamp()).write(record);
            kept.put(partition, origin.offset() + 1);
            unsaved.add(partition);
          });
    }
  }

  @Override
  public void saveOffsets() {
    unlessFailed(
        () -> {
          for (String partition : unsaved) {
            byte[] offset =
                ByteBuffer.allocate(Long.BYTES).putLong(kept.getOrDefault(partition, 0L)).array();
            rows.put(OFFSETS, new DatedRows.Row(FIRST_DATE, partition, offset), 0, 0);
          }
          unsaved.clear();
          if (directory.toFile().getUsableSpace() < MIN_FREE_BYTES) {
            throw new UncheckedIOException(new IOException("its disk is nearly full"));
          }
        });
  }

  /** Why nothing more is kept until a restart, which then catches up; empty when all is well. */
  public Optional<String> problem() {
    return Optional.ofNullable(problem);
  }

  /** At most so many points of a model's state, the last of those between two dates. */
  public List<ChartPoint> states(
      String symbol, String model, Span span, LocalDate from, LocalDate to, int count) {
    return points(PastWriter.states(symbol, model, span), from, to, count);
  }

  /** The same for its premium at a horizon. */
  public List<ChartPoint> premia(
      String symbol, String model, int days, Span span, LocalDate from, LocalDate to, int count) {
    return points(PastWriter.premia(symbol, model, days, span), from, to, count);
  }

  /**
   * The records of the model's last close on or before a date, with the symbol's own of that
   * session, under the names of their topics.
   */
  public Optional<ObjectNode> close(String symbol, String model, LocalDate date) {
    return rows.last(1, PastWriter.closes(symbol, model), FIRST_DATE, date).stream()
        .findFirst()
        .map(last -> close(symbol, List.of(model, ""), last.date()));
  }

  /** The starts and ends of episodes between two dates, oldest first. */
  public ArrayNode alerts(String symbol, LocalDate from, LocalDate to) {
    return records(PastWriter.alerts(symbol), from, to);
  }

  /** The changes of parameters, corrections and the like between two dates, oldest first. */
  public ArrayNode marks(String symbol, LocalDate from, LocalDate to) {
    return records(PastWriter.marks(symbol), from, to);
  }

  @Override
  public void close() {
    rows.close();
  }

  private ObjectNode close(String symbol, List<String> models, LocalDate date) {
    ObjectNode day = JSON.createObjectNode().put("date", date.toString());
    PastWriter.SINGLES.forEach(day::putNull);
    PastWriter.LISTS.forEach(day::putArray);
    for (String model : models) {
      for (var row : rows.last(Integer.MAX_VALUE, PastWriter.closes(symbol, model), date, date)) {
        int slash = row.name().indexOf('/');
        if (slash < 0) {
          day.set(row.name(), parse(row));
        } else {
          day.withArrayProperty(row.name().substring(0, slash)).add(parse(row));
        }
      }
    }
    return day;
  }

  private List<ChartPoint> points(List<String> series, LocalDate from, LocalDate to, int count) {
    return rows.last(count, series, from, to).stream().map(ChartPoint::of).toList();
  }

  private ArrayNode records(List<String> series, LocalDate from, LocalDate to) {
    ArrayNode records = JSON.createArrayNode();
    rows.last(Integer.MAX_VALUE, series, from, to).forEach(row -> records.add(parse(row)));
    return records;
  }

  private static JsonNode parse(DatedRows.Row row) {
    try {
      return JSON.readTree(row.value());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void unlessFailed(Runnable writing) {
    try {
      if (problem == null) {
        writing.run();
      }
    } catch (UncheckedIOException e) {
      problem = String.valueOf(Objects.requireNonNull(e.getCause()).getMessage());
      LOG.error("The page's history in {} stops until a restart: {}", directory, problem);
    }
  }
}
