package io.vrpmon.internal.streams.stage;

import io.vrpmon.internal.streams.cluster.Frames;
import io.vrpmon.schemas.Reject;
import io.vrpmon.schemas.RejectHeader;
import io.vrpmon.schemas.RejectReason;
import io.vrpmon.schemas.Topic;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Arrays;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What a processor sends. Records carry the wall clock's time, since retention goes by it. */
public final class Outbox {
  private static final Logger LOG = LoggerFactory.getLogger(Outbox.class);
  private static final int MAX_KEY_BYTES = 1_024;
  private static final int MAX_MESSAGE_LENGTH = 1_000;
  private static final long LOG_EVERY_MILLIS = 1_000;

  /** A journal line younger than this is live, so that its outputs are committed at once. */
  private static final long LIVE_MILLIS = 60_000;

  private final ProcessorContext<String, Outgoing> context;
  private final Frames frames;
  private long lastLogged;
  private boolean awaited;

  public Outbox(ProcessorContext<String, Outgoing> context, Frames frames) {
    this.context = context;
    this.frames = frames;
  }

  /** The wall clock, in microseconds. */
  public long now() {
    return context.currentSystemTimeMs() * Micros.PER_MILLI;
  }

  /** The record being processed, with its origin. */
  public Arrival arrival(Topic topic, Record<byte[], byte[]> record) {
    RecordMetadata origin = context.recordMetadata().orElseThrow();
    return new Arrival(
        topic,
        origin.partition(),
        origin.offset(),
        0,
        cut(record.key(), MAX_KEY_BYTES),
        record.value(),
        Arrival.kept(record.headers()));
  }

  public void send(@Nullable String key, Outgoing outgoing) {
    context.forward(new Record<>(key, outgoing, context.currentSystemTimeMs()));
  }

  public void send(@Nullable String symbol, Topic topic, SpecificRecord record) {
    send(symbol, new Outgoing(frames.name(topic), frames.write(topic, record)));
  }

  /** Whether an event time, in microseconds, is so recent that someone may be waiting for it. */
  public boolean isLive(long time) {
    return context.currentSystemTimeMs() - time / Micros.PER_MILLI < LIVE_MILLIS;
  }

  /** Notes the event time of a journal line in hand, or of an input that releases one. */
  public void handling(Instant line) {
    awaited |= isLive(Micros.of(line));
  }

  /** Ends the transaction early if it holds awaited work: nobody can read it before then. */
  public void commitIfAwaited() {
    if (awaited) {
      awaited = false;
      context.commit();
    }
  }

  public void reject(Arrival input, Refusal refusal) {
    String symbol = refusal.symbol();
    RejectReason reason = refusal.reason();
    String message = String.valueOf(refusal.fault()).replaceAll("\\p{Cntrl}", " ");
    message = message.substring(0, Math.min(message.length(), MAX_MESSAGE_LENGTH));
    String topic = frames.name(input.topic());
    send(
        symbol,
        Topic.REJECTS,
        new Reject(
            Micros.instant(now()),
            symbol,
            reason,
            message,
            topic,
            input.partition(),
            input.offset(),
            buffer(input.key()),
            buffer(cut(input.value(), Frames.MAX_BYTES)),
            input.headers().stream()
                .map(header -> new RejectHeader(header.key(), buffer(header.value())))
                .toList()));
    // A flood of bad records must not flood the log as well: the topic has them all.
    if (context.currentSystemTimeMs() - lastLogged >= LOG_EVERY_MILLIS) {
      lastLogged = context.currentSystemTimeMs();
      LOG.warn(
          "Rejected {} partition {} offset {} as {}: {}",
          topic,
          input.partition(),
          input.offset(),
          reason,
          message);
    }
  }

  private static byte @Nullable [] cut(byte @Nullable [] bytes, int most) {
    return bytes == null || bytes.length <= most ? bytes : Arrays.copyOf(bytes, most);
  }

  private static @Nullable ByteBuffer buffer(byte @Nullable [] bytes) {
    return bytes == null ? null : ByteBuffer.wrap(bytes);
  }
}
