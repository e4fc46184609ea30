package io.vrpmon.internal.streams.stage;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.vrpmon.schemas.Topic;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeader;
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
    byte @Nullable [] value,
    List<Header> headers) {
  /** Stands in a batch for the length of a null key or value. */
  private static final int ABSENT = -1;

  /**
   * Stands in a batch where the key's length would, if headers come before the key. An arrival
   * without headers is thus laid out as release 0.1.0 wrote it.
   */
  private static final int HEADERS_FOLLOW = -2;

  /** With this many bytes of headers, the largest input still fits into one Kafka record. */
  private static final int MAX_HEADER_BYTES = 16_384;

  private static final String SCHEMA_ID_HEADER = "__value_schema_id";

  /** The headers to keep of a record: all, or if they are too long only its schema id. */
  static List<Header> kept(Headers headers) {
    List<Header> all = List.of(headers.toArray());
    if (bytes(all) <= MAX_HEADER_BYTES) {
      return all;
    }
    List<Header> schemaId = Stream.ofNullable(headers.lastHeader(SCHEMA_ID_HEADER)).toList();
    return bytes(schemaId) <= MAX_HEADER_BYTES ? schemaId : List.of();
  }

  /** A batch holds arrivals of one symbol and topic, and grows by plain concatenation. */
  public byte[] appendedTo(byte @Nullable [] batch) {
    byte[] head = batch == null ? StoreFormat.writer().writeText(topic.name()).toBytes() : batch;
    ByteBuffer longer =
        ByteBuffer.wrap(Arrays.copyOf(head, head.length + bytes())).position(head.length);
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
      int partition = in.getInt();
      long offset = in.getLong();
      long time = in.getLong();
      List<Header> headers = readHeaders(in);
      arrivals.add(
          new Arrival(topic, partition, offset, time, readBytes(in), readBytes(in), headers));
    }
    return arrivals;
  }

  public Arrival sortedAt(long micros) {
    return new Arrival(topic, partition, offset, micros, key, value, headers);
  }

  /** Its size in a batch. */
  public int bytes() {
    return Integer.BYTES + 2 * Long.BYTES + bytes(headers) + bytes(key) + bytes(value);
  }

  private static int bytes(List<Header> headers) {
    int bytes = headers.isEmpty() ? 0 : 2 * Integer.BYTES;
    for (Header header : headers) {
      bytes += bytes(header.key().getBytes(UTF_8)) + bytes(header.value());
    }
    return bytes;
  }

  private static int bytes(byte @Nullable [] field) {
    return Integer.BYTES + (field == null ? 0 : field.length);
  }

  private void writeTo(ByteBuffer out) {
    out.putInt(partition).putLong(offset).putLong(time);
    if (!headers.isEmpty()) {
      out.putInt(HEADERS_FOLLOW).putInt(headers.size());
      for (Header header : headers) {
        writeBytes(out, header.key().getBytes(UTF_8));
        writeBytes(out, header.value());
      }
    }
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

  private static List<Header> readHeaders(ByteBuffer in) {
    if (in.getInt(in.position()) != HEADERS_FOLLOW) {
      return List.of();
    }
    in.getInt();
    List<Header> headers = new ArrayList<>();
    for (int left = in.getInt(); left > 0; left--) {
      String name = new String(requireNonNull(readBytes(in)), UTF_8);
      headers.add(new RecordHeader(name, readBytes(in)));
    }
    return headers;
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
