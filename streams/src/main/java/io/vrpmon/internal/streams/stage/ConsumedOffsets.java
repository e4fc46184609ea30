package io.vrpmon.internal.streams.stage;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.vrpmon.internal.model.core.StateReader;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.apache.kafka.streams.state.KeyValueStore;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * How far a task has read each of its topics, kept with its state. Kafka forgets the offsets of a
 * group that has been idle for seven days, and then delivers every topic from its beginning; this
 * lets the task pass over what it has had.
 */
public final class ConsumedOffsets {
  private static final Logger LOG = LoggerFactory.getLogger(ConsumedOffsets.class);

  /** No key of a {@link SymbolStore} begins with this letter. */
  private static final String KEY_PREFIX = "o";

  private static final class Position {
    /** The offset of the last record taken. */
    long offset = -1;

    /**
     * The latest timestamp taken. A later one at a known offset shows that the topic was made anew,
     * or moved to another cluster, and that its records are not repeats.
     */
    long timestamp = Long.MIN_VALUE;

    /** The last offset of the records that were taken after the position was stored. */
    long unsavedThrough = -1;

    boolean changed;
    boolean logged;
  }

  private final KeyValueStore<Bytes, byte[]> store;
  private final Map<String, Position> byTopic = new HashMap<>();

  public ConsumedOffsets(KeyValueStore<Bytes, byte[]> store) {
    this.store = store;
  }

  /** Notes the record, and returns false if the task has had it before. */
  public boolean take(RecordMetadata origin, long timestamp) {
    Position position = position(origin.topic());
    boolean repeat =
        origin.offset() <= position.offset
            ? timestamp <= position.timestamp
            : origin.offset() <= position.unsavedThrough;
    if (!repeat) {
      position.offset = origin.offset();
      position.timestamp = Math.max(position.timestamp, timestamp);
      position.unsavedThrough = -1;
      position.changed = true;
    } else if (!position.logged) {
      position.logged = true;
      LOG.warn(
          "{} partition {} is read again from offset {}, since the group's offsets expired or were"
              + " reset; passing over the records through offset {}",
          origin.topic(),
          origin.partition(),
          origin.offset(),
          Math.max(position.offset, position.unsavedThrough));
    }
    return !repeat;
  }

  /** Notes a record that restored state holds, and that the stored position may not cover. */
  public void restored(String topic, long offset) {
    Position position = position(topic);
    position.unsavedThrough = Math.max(position.unsavedThrough, offset);
    position.changed = true;
  }

  /** Stores the positions that have moved. */
  public void save() {
    byTopic.forEach(
        (topic, position) -> {
          if (position.changed) {
            position.changed = false;
            store.put(
                key(topic),
                StoreFormat.writer()
                    .writeLong(position.offset)
                    .writeLong(position.timestamp)
                    .writeLong(position.unsavedThrough)
                    .toBytes());
          }
        });
  }

  private Position position(String topic) {
    Position position = byTopic.get(topic);
    if (position == null) {
      position = new Position();
      byte[] stored = store.get(key(topic));
      if (stored != null) {
        StateReader in = StoreFormat.reader(stored);
        position.offset = in.readLong();
        position.timestamp = in.readLong();
        position.unsavedThrough = in.readLong();
      }
      byTopic.put(topic, position);
    }
    return position;
  }

  private static Bytes key(String topic) {
    return Bytes.wrap((KEY_PREFIX + topic).getBytes(UTF_8));
  }
}
