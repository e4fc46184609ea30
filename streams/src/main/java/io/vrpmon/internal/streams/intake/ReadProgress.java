package io.vrpmon.internal.streams.intake;

import io.vrpmon.internal.streams.stage.Micros;
import io.vrpmon.schemas.Topic;
import java.util.Map;

/**
 * How far the intake has read, in microseconds of the wall clock. This is what tells a quiet topic
 * from one that the service is behind on, or that has a transaction open.
 *
 * @param byTopic every record written to the topic before this instant has been read, or aborted
 * @param steadySince when the last outage of Kafka or the registry ended
 * @param tasks how many intake tasks there are
 */
public record ReadProgress(Map<Topic, Long> byTopic, long steadySince, int tasks) {
  public static final ReadProgress NOTHING = new ReadProgress(Map.of(), Micros.NEVER, 1);

  public ReadProgress {
    byTopic = Map.copyOf(byTopic);
  }

  public long through(Topic topic) {
    return byTopic.getOrDefault(topic, Micros.NEVER);
  }
}
