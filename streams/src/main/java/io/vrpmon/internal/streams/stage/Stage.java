package io.vrpmon.internal.streams.stage;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.function.Function;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.ProcessorSupplier;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/**
 * One life of a processor. Kafka Streams initialises the same processor again after it has rolled a
 * task back to its changelog; a stage is built anew each time, so nothing uncommitted lives on.
 */
public interface Stage<K> {
  Duration TICK = Duration.ofMillis(10);

  /** The longest stretch of work before a processor lets others, and a commit, have their turn. */
  Duration SLICE = Duration.ofMillis(50);

  void process(Record<K, byte[]> record);

  /** Called about every {@link #TICK}, with the wall clock's milliseconds. */
  void tick(long millis);

  default void close() {}

  static <K> ProcessorSupplier<K, byte[], String, Outgoing> supplier(
      Function<ProcessorContext<String, Outgoing>, Stage<K>> start) {
    return () ->
        new Processor<>() {
          private @Nullable Stage<K> stage;
          private @Nullable Cancellable ticking;

          @Override
          public void init(ProcessorContext<String, Outgoing> context) {
            close();
            stage = start.apply(context);
            ticking = context.schedule(TICK, PunctuationType.WALL_CLOCK_TIME, stage::tick);
          }

          @Override
          public void process(Record<K, byte[]> record) {
            requireNonNull(stage).process(record);
          }

          @Override
          public void close() {
            if (stage != null && ticking != null) {
              ticking.cancel();
              stage.close();
            }
            stage = null;
          }
        };
  }
}
