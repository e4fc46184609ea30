package io.vrpmon.internal.streams.intake;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.LongStream;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;

class PartitionProgressTest {
  private static final long SECOND = 1_000_000;

  private final PartitionProgress progress = new PartitionProgress(new TopicPartition("ticks", 3));

  @Test
  void aProducerThatCommitsOnceAMinuteMovesTheClockOnceAMinute() {
    for (long second = 0; second < 180; second++) {
      // A record a second, each of which can be read at the end of its minute.
      progress.observe(second * SECOND, second, second / 60 * 60);

      assertThat(progress.through()).isEqualTo(second / 60 * 60 * SECOND);
    }
    assertThat(progress.blockage(179 * SECOND).orElseThrow().describe())
        .startsWith("ticks partition 3 has been blocked at offset 120 for 59 s: a producer's");
  }

  @Test
  void aRecordThatNobodyReadsIsLookedForOnceAndReportedAtItsOffset() {
    LongStream.range(0, 3).forEach(second -> progress.observe(second * SECOND, 10, 4));
    assertThat(progress.needsLook(2 * SECOND)).isTrue();
    progress.skipTo(2 * SECOND, 7, true);
    progress.observe(40 * SECOND, 10, 4);

    assertThat(progress.needsLook(40 * SECOND)).isFalse();
    assertThat(progress.through()).isNegative();
    assertThat(progress.blockage(40 * SECOND).orElseThrow())
        .extracting(Blockage::offset, Blockage::cause)
        .containsExactly(7L, Blockage.Cause.UNREAD);
  }
}
