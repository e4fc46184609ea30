package io.vrpmon.internal.streams.stage;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.vrpmon.schemas.Topic;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An input as it came, with its origin, so that it can still be rejected after waiting.
 *
 * @param time where it sorts, in microseconds
 */
public record Arrival(
    Topic topic,
    int partition,
    long offset,
    long time,
    byte @Nullable [] key,
    byte @Nullable [] value) {
  private static final int ABSENT = -1;

  /** A batch holds arrivals of one symbol and topic, and grows by plain concatenation. */
  public byte[] appendedTo(byte @Nullable [] batch) {
    byte[] head = batch == null ? StoreFormat.writer().writeText(topic.name()).toBytes() : batch;
    ByteBuffer longer = ByteBuffer.allocate(head.length + bytes()).put(head);
    writeTo(longer);
    return longer.array();
  }

  public static byte[] pack(List<Arrival> arrivals) {
    byte[] first = arrivals.get(0).appendedTo(null);
    List<Arrival> rest = arrivals.subList(1, arrivals.size());
    ByteBuffer batch =
        ByteBuffer.allocate(first.length + rest.stream().mapToInt(Arrival::bytes).sum()).put(first);
    rest.forEach(arrival -> arrival.writeTo(batch));
    return batch.array();
  }

  public static List<Arrival> unpack(byte[] batch) {
    ByteBuffer in = ByteBuffer.wrap(batch);
    StoreFormat.require(in.getInt());
    Topic topic = Topic.valueOf(new String(requireNonNull(readBytes(in)), UTF_8));
    List<Arrival> arrivals = new ArrayList<>();
    while (in.hasRemaining()) {
      arrivals.add(
          new Arrival(
              topic, in.getInt(), in.getLong(), in.getLong(), readBytes(in), readBytes(in)));
    }
    return arrivals;
  }

  public Arrival sortedAt(long micros) {
    return new Arrival(topic, partition, offset, micros, key, value);
  }

  /** Its size in a batch. */
  public int bytes() {
    return 3 * Integer.BYTES
        + 2 * Long.BYTES
        + (key == null ? 0 : key.length)
        + (value == null ? 0 : value.length);
  }

  private void writeTo(ByteBuffer out) {
    out.putInt(partition).putLong(offset).putLong(time);
    writeBytes(out, key);
    writeBytes(out, value);
  }

  private static void writeBytes(ByteBuffer out, byte @Nullable [] bytes) {
    if (bytes == null) {
      out.putInt(ABSENT);
    } else {
      out.putInt(bytes.length).put(bytes);
    }
  }

  private static byte @Nullable [] readBytes(ByteBuffer in) {
    int length = in.getInt();
    if (length == ABSENT) {
      return null;
    }
    byte[] bytes = new byte[length];
    in.get(bytes);
    return bytes;
  }
}
