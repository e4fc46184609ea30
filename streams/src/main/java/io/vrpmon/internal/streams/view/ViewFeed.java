package io.vrpmon.internal.streams.view;

import io.vrpmon.schemas.AvroSerdes;
import io.vrpmon.schemas.RegistryException;
import io.vrpmon.schemas.Topic;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.Serde;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A thread that reads the output topics, and rides out outages of the broker and the registry. */
public final class ViewFeed implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(ViewFeed.class);

  /** How far back each topic is read at start, in offsets, unless the keeper lacks more. */
  private static final Map<Topic, Long> LOOK_BACK =
      Map.of(
          Topic.STATES,
          200_000L,
          Topic.PREMIA,
          800_000L,
          Topic.DENSITIES,
          200_000L,
          Topic.RISK_AVERSION,
          200_000L,
          Topic.ALERTS,
          800_000L,
          Topic.ALERT_READINGS,
          200_000L,
          Topic.RESTATEMENTS,
          200_000L,
          Topic.JOURNAL,
          50_000L,
          Topic.VALUATIONS,
          50_000L,
          Topic.REJECTS,
          100L);

  private static final Duration POLL = Duration.ofMillis(250);
  private static final Duration CHECK_EVERY = Duration.ofSeconds(2);

  /** Takes each record that is read. */
  @FunctionalInterface
  public interface Listener {
    /** The arrival is null for a record that was published before the feed began. */
    void accept(SpecificRecord record, @Nullable Instant arrival);
  }

  /** Keeps records from one run to the next. It sees each before the listener does. */
  public interface Keeper {
    /** The first offset that it lacks. */
    long resumeAt(TopicPartition partition, long end);

    void keep(ConsumerRecord<?, ?> origin, SpecificRecord record);

    /** Notes how far it has got. */
    void saveOffsets();
  }

  private final Map<String, Long> lookBack = new HashMap<>();
  private final Map<String, Serde<? extends SpecificRecord>> serdes = new HashMap<>();
  private final ForgottenSymbols forgotten = new ForgottenSymbols();
  private final Keeper keeper;
  private final Listener listener;
  private final CommittedReader reader;
  private final Thread thread = new Thread(this::run, "vrpmon-view");
  private volatile FeedStatus status = new FeedStatus(false, 0, null);

  public ViewFeed(TopicSource source, Keeper keeper, Listener listener) {
    this.keeper = keeper;
    this.listener = listener;
    LOOK_BACK.forEach(
        (topic, offsets) -> {
          lookBack.put(topic.named(source.prefix()), offsets);
          serdes.put(topic.named(source.prefix()), AvroSerdes.of(topic.type(), source.registry()));
        });
    reader = new CommittedReader(source.kafka());
    thread.setDaemon(true);
    thread.start();
  }

  public FeedStatus status() {
    return status;
  }

  @Override
  public void close() {
    thread.interrupt();
    try {
      thread.join(Duration.ofSeconds(15).toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void run() {
    try {
      while (!thread.isInterrupted()) {
        try {
          readAWhile();
        } catch (InterruptException e) {
          throw e;
        } catch (RuntimeException e) {
          pauseFor(
              e instanceof TimeoutException ? "the Kafka broker does not answer" : e.toString());
        }
      }
    } catch (InterruptedException | InterruptException e) {
      LOG.debug("The view stops", e);
    } finally {
      // Kafka's clients refuse to close on an interrupted thread.
      Thread.interrupted();
      keeper.saveOffsets();
      reader.close();
      serdes.values().forEach(Serde::close);
    }
  }

  private void readAWhile() throws InterruptedException {
    keeper.saveOffsets();
    reader.follow(lookBack, keeper::resumeAt);
    long until = System.nanoTime() + CHECK_EVERY.toNanos();
    do {
      long lag = reader.remaining();
      status = new FeedStatus(status.loaded() || lag == 0, lag, null);
      for (ConsumerRecord<byte[], byte[]> record : reader.poll(POLL)) {
        deliver(record);
      }
    } while (System.nanoTime() - until < 0);
  }

  private void deliver(ConsumerRecord<byte[], byte[]> record) throws InterruptedException {
    var serde = Objects.requireNonNull(serdes.get(record.topic()));
    while (record.value() != null) {
      try {
        SpecificRecord value = serde.deserializer().deserialize(record.topic(), record.value());
        boolean passes = forgotten.passes(value, record.timestamp());
        // An ending drops the symbol's earlier life, even if its next one has been read.
        if (passes || ForgottenSymbols.isEnding(value)) {
          keeper.keep(record, value);
        }
        if (passes) {
          listener.accept(value, reader.isNew(record) ? Instant.now() : null);
        }
        return;
      } catch (RegistryException e) {
        pauseFor(String.valueOf(e.getMessage()));
      } catch (SerializationException e) {
        LOG.warn(
            "Not shown: {}-{} at offset {}: {}",
            record.topic(),
            record.partition(),
            record.offset(),
            e.getMessage());
        return;
      }
    }
  }

  private void pauseFor(String problem) throws InterruptedException {
    if (!problem.equals(status.problem())) {
      LOG.warn("The page and the metrics are not being updated: {}", problem);
    }
    status = new FeedStatus(status.loaded(), status.lag(), problem);
    Thread.sleep(CHECK_EVERY.toMillis());
  }
}
