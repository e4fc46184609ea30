package io.vrpmon.internal.streams.intake;

import static org.assertj.core.api.Assertions.assertThat;

import io.vrpmon.internal.streams.stage.StoreFormat;
import io.vrpmon.schemas.Topic;
import java.util.EnumMap;
import org.junit.jupiter.api.Test;

class HeartbeatTest {
  /** Task 2 of 4, with inputs read through 100 and parameters through 300, as 0.1.0 sends it. */
  private static final byte[] RELEASED =
      StoreFormat.writer().writeInt(2).writeLong(100).writeLong(300).writeInt(4).toBytes();

  @Test
  void instancesOfTheFirstReleaseAndOfThisOneUnderstandEachOther() {
    var byTopic = new EnumMap<Topic, Long>(Topic.class);
    Intake.INPUTS.forEach(topic -> byTopic.put(topic, 100L));
    Intake.READ_FIRST.forEach(topic -> byTopic.put(topic, 300L));
    assertThat(Heartbeat.of(RELEASED))
        .isEqualTo(new Heartbeat(2, new ReadProgress(byTopic, 100, 4)));

    byTopic.put(Topic.CLOSES, 200L);
    var beat = new Heartbeat(2, new ReadProgress(byTopic, 50, 4));
    assertThat(beat.toBytes()).startsWith(RELEASED);
    assertThat(Heartbeat.of(beat.toBytes())).isEqualTo(beat);
  }
}
