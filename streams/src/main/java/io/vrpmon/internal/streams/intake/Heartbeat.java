package io.vrpmon.internal.streams.intake;

import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.streams.stage.Micros;
import io.vrpmon.internal.streams.stage.StoreFormat;
import io.vrpmon.schemas.Topic;
import java.util.EnumMap;
import java.util.Map;

/**
 * One intake task's word to every ordering task on how far it has read. Its bytes begin with what
 * release 0.1.0 sends and reads, one time for all topics, so instances of both can run together.
 */
public record Heartbeat(int task, ReadProgress progress) {
  /** The key of a heartbeat. It cannot be taken for a symbol, since none is empty. */
  public static final String KEY = "";

  public static Heartbeat of(byte[] bytes) {
    StateReader in = StoreFormat.reader(bytes);
    int task = in.readInt();
    long slowest = in.readLong();
    long parameters = in.readLong();
    int tasks = in.readInt();
    Map<Topic, Long> byTopic = new EnumMap<>(Topic.class);
    Intake.INPUTS.forEach(topic -> byTopic.put(topic, slowest));
    Intake.READ_FIRST.forEach(topic -> byTopic.put(topic, parameters));
    if (!in.hasMore()) {
      return new Heartbeat(task, new ReadProgress(byTopic, slowest, tasks));
    }
    long steadySince = in.readLong();
    for (var named : in.readList(from -> Map.entry(from.readText(), from.readLong()))) {
      byTopic.replaceAll(
          (topic, time) -> topic.name().equals(named.getKey()) ? named.getValue() : time);
    }
    return new Heartbeat(task, new ReadProgress(byTopic, steadySince, tasks));
  }

  byte[] toBytes() {
    return StoreFormat.writer()
        .writeInt(task)
        .writeLong(Intake.INPUTS.stream().mapToLong(progress::through).min().orElse(Micros.NEVER))
        .writeLong(progress.through(Topic.PARAMETERS))
        .writeInt(progress.tasks())
        .writeLong(progress.steadySince())
        .writeList(
            Intake.INPUTS,
            (topic, out) -> out.writeText(topic.name()).writeLong(progress.through(topic)))
        .toBytes();
  }
}
