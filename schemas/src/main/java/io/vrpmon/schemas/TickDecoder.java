package io.vrpmon.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.jspecify.annotations.Nullable;

/**
 * Reads a well-formed tick straight from its bytes. Nearly all records are ticks, and Avro's
 * general reader costs several times as much. Anything else is left to that reader, which names the
 * fault.
 */
final class TickDecoder {
  private static final VarHandle DOUBLES =
      MethodHandles.byteArrayViewVarHandle(double[].class, ByteOrder.LITTLE_ENDIAN);

  // The branches of the union of null and double, in Avro's zigzag code.
  private static final byte NULL_BRANCH = 0;
  private static final byte DOUBLE_BRANCH = 2;

  private final byte[] frame;
  private int at;
  private boolean wellFormed = true;

  private TickDecoder(byte[] frame, int start) {
    this.frame = frame;
    at = start;
  }

  /** Whether a writer's schema has the very fields of ours, in their order. */
  static boolean reads(Schema written) {
    return SchemaNormalization.toParsingForm(written)
        .equals(SchemaNormalization.toParsingForm(Tick.getClassSchema()));
  }

  /** Null unless the bytes from {@code start} on are exactly one tick. */
  static @Nullable Tick decode(byte[] frame, int start) {
    return new TickDecoder(frame, start).tick();
  }

  private @Nullable Tick tick() {
    long length = readLong();
    if (length < 0 || length > frame.length - at) {
      return null;
    }
    var symbol = new String(frame, at, (int) length, UTF_8);
    at += (int) length;
    Instant time = Instant.EPOCH.plus(readLong(), ChronoUnit.MICROS);
    Double price = readOptionalDouble();
    Double logReturn = readOptionalDouble();
    return wellFormed && at == frame.length ? new Tick(symbol, time, price, logReturn) : null;
  }

  /** Takes up to nine bytes, which cannot overflow. */
  private long readLong() {
    long zigzag = 0;
    for (int shift = 0; shift < 63 && at < frame.length; shift += 7) {
      byte next = frame[at++];
      zigzag |= (next & 0x7FL) << shift;
      if (next >= 0) {
        return (zigzag >>> 1) ^ -(zigzag & 1);
      }
    }
    wellFormed = false;
    return 0;
  }

  private @Nullable Double readOptionalDouble() {
    if (frame.length - at > Double.BYTES && frame[at] == DOUBLE_BRANCH) {
      at += 1 + Double.BYTES;
      return (double) DOUBLES.get(frame, at - Double.BYTES);
    }
    wellFormed &= at < frame.length && frame[at++] == NULL_BRANCH;
    return null;
  }
}
