package io.vrpmon.internal.streams.cluster;

import static java.util.Objects.requireNonNull;

import io.vrpmon.schemas.AvroSerdes;
import io.vrpmon.schemas.CorrectionReport;
import io.vrpmon.schemas.RegistryException;
import io.vrpmon.schemas.Topic;
import java.io.IOException;
import java.time.Duration;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.Serde;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Records to and from their bytes on each topic. Thread-safe. */
public final class Frames {
  /** The largest value: with its key and origin it still fits Kafka's default limit of 1 MiB. */
  public static final int MAX_BYTES = 900_000;

  private static final Logger LOG = LoggerFactory.getLogger(Frames.class);
  private static final Duration PAUSE = Duration.ofSeconds(1);
  private static final int BLANK_BYTES = 4_096;

  /** What the journal adds to a corrected session at most: its time and the dates around it. */
  private static final int CALENDAR_BYTES_A_SESSION = 40;

  private record Codec(String topic, Serde<SpecificRecord> serde) {}

  private final Map<Topic, Codec> codecs = new EnumMap<>(Topic.class);
  private final BooleanSupplier patient;
  private final AtomicInteger waiting = new AtomicInteger();

  /** For commands: a failure of the registry is thrown once the serde's own retries are used up. */
  public Frames(Cluster cluster) {
    this(
        cluster.prefix(),
        topic -> cluster.explaining(() -> AvroSerdes.of(topic.type(), cluster.registry())),
        () -> false);
  }

  /** For the service: waits out the registry's failures for as long as {@code patient} holds. */
  @SuppressWarnings("unchecked") // A topic's serde is given only that topic's records.
  public Frames(
      String prefix,
      Function<Topic, Serde<? extends SpecificRecord>> serdes,
      BooleanSupplier patient) {
    this.patient = patient;
    for (Topic topic : Topic.values()) {
      codecs.put(
          topic, new Codec(topic.named(prefix), (Serde<SpecificRecord>) serdes.apply(topic)));
    }
  }

  /** The topic's name in Kafka. */
  public String name(Topic topic) {
    return codec(topic).topic();
  }

  public byte[] write(Topic topic, SpecificRecord record) {
    Codec codec = codec(topic);
    return retrying(() -> codec.serde().serializer().serialize(codec.topic(), record));
  }

  /** Reads a record that vrpmon wrote, whose schema id is therefore in the frame. */
  public SpecificRecord read(Topic topic, byte @Nullable [] frame) {
    return read(topic, List.of(), frame);
  }

  /**
   * Reads any producer's record, whose schema id may be in a header.
   *
   * @throws SerializationException if the fault is the record's
   */
  public SpecificRecord read(Topic topic, List<Header> headers, byte @Nullable [] frame) {
    if (frame == null) {
      throw new SerializationException("the record has no value");
    }
    Codec codec = codec(topic);
    // The headers are copied, because a serde may change them and a reject must show them whole.
    return retrying(
        () ->
            codec
                .serde()
                .deserializer()
                .deserialize(codec.topic(), new RecordHeaders(headers), frame));
  }

  /**
   * Registers the topic's schema, or only looks it up, by writing a blank record. That works with
   * any serde, and so with whatever login the user's own serde supports.
   */
  public void register(Topic topic) {
    // Zero bytes are valid Avro for every type: a zero, an empty text or list, a union's first
    // branch.
    var zeros = DecoderFactory.get().binaryDecoder(new byte[BLANK_BYTES], null);
    try {
      write(topic, new SpecificDatumReader<>(topic.type()).read(null, zeros));
    } catch (IOException e) {
      throw new IllegalStateException("a blank " + topic.label() + " record is too long", e);
    }
  }

  /** The most that a correction takes as a line of the journal. */
  public int journalBytes(CorrectionReport report) {
    return write(Topic.CORRECTIONS, report).length
        + report.getSessions().size() * CALENDAR_BYTES_A_SESSION;
  }

  /** Whether any thread is waiting for the registry. */
  public boolean isWaiting() {
    return waiting.get() > 0;
  }

  private Codec codec(Topic topic) {
    return requireNonNull(codecs.get(topic));
  }

  private <T> T retrying(Supplier<T> call) {
    boolean counted = false;
    try {
      while (true) {
        try {
          return call.get();
        } catch (RegistryException failure) {
          if (!patient.getAsBoolean() || Thread.currentThread().isInterrupted()) {
            throw failure;
          }
          if (!counted) {
            counted = true;
            waiting.incrementAndGet();
            LOG.warn("Waiting for the schema registry: {}", failure.getMessage());
          }
          LockSupport.parkNanos(PAUSE.toNanos());
        }
      }
    } finally {
      if (counted) {
        waiting.decrementAndGet();
      }
    }
  }
}
