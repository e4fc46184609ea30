package io.vrpmon.internal.model.core;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/**
 * Reads what {@link StateWriter} wrote, in the same order. Cut-off input throws {@link
 * BufferUnderflowException}.
 */
public final class StateReader {
  private final ByteBuffer buffer;

  public StateReader(byte[] bytes) {
    buffer = ByteBuffer.wrap(bytes);
  }

  public boolean hasMore() {
    return buffer.hasRemaining();
  }

  public boolean readBoolean() {
    return buffer.get() != 0;
  }

  public int readInt() {
    return buffer.getInt();
  }

  public long readLong() {
    return buffer.getLong();
  }

  public double readDouble() {
    return buffer.getDouble();
  }

  public double[] readDoubles() {
    double[] values = new double[length(Double.BYTES)];
    Arrays.setAll(values, i -> buffer.getDouble());
    return values;
  }

  public byte[] readBytes() {
    byte[] bytes = new byte[length(1)];
    buffer.get(bytes);
    return bytes;
  }

  public String readText() {
    return new String(readBytes(), StandardCharsets.UTF_8);
  }

  public Instant readInstant() {
    return Instant.ofEpochSecond(readLong(), readInt());
  }

  public LocalDate readDate() {
    return LocalDate.ofEpochDay(readLong());
  }

  public <T> List<T> readList(Function<StateReader, T> reader) {
    List<T> items = new ArrayList<>();
    for (int left = length(1); left > 0; left--) {
      items.add(reader.apply(this));
    }
    return items;
  }

  private int length(int bytesEach) {
    int length = buffer.getInt();
    if (length < 0 || length > buffer.remaining() / bytesEach) {
      throw new BufferUnderflowException();
    }
    return length;
  }
}
