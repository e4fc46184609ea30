package io.vrpmon.internal.streams.stage;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.LongStream;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ConsumedOffsetsTest {
  private record Origin(String topic, int partition, long offset) implements RecordMetadata {}

  private final KeyValueStore<Bytes, byte[]> store = Stores.inMemoryKeyValueStore("any").get();

  @BeforeEach
  void takeFiveRecords() {
    var first = new ConsumedOffsets(store);
    taken(first, 5, 1_000);
    first.save();
  }

  @Test
  void aTopicThatIsReadFromItsBeginningGivesOnlyItsNewRecords() {
    assertThat(taken(new ConsumedOffsets(store), 7, 1_000)).containsExactly(5, 6);
  }

  @Test
  void recordsInRestoredBatchesAreNotTakenAgain() {
    var restarted = new ConsumedOffsets(store);
    restarted.restored("ticks", 5);

    assertThat(taken(restarted, 7, 1_000)).containsExactly(6);
  }

  @Test
  void aTopicThatWasMadeAnewLosesNothing() {
    assertThat(taken(new ConsumedOffsets(store), 3, 2_000)).containsExactly(0, 1, 2);
  }

  /** Offers records from offset 0, a millisecond apart, and returns the offsets of those taken. */
  private static long[] taken(ConsumedOffsets consumed, int count, long firstTimestamp) {
    return LongStream.range(0, count)
        .filter(offset -> consumed.take(new Origin("ticks", 0, offset), firstTimestamp + offset))
        .toArray();
  }
}
