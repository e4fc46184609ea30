package io.vrpmon.internal.streams.intake;

import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.streams.stage.StoreFormat;

/** One intake task's word to every ordering task on how far it has read. */
public record Heartbeat(int task, ReadProgress drained) {
  /** No symbol is empty. */
  public static final String KEY = "";

  public static Heartbeat of(byte[] bytes) {
    StateReader in = StoreFormat.reader(bytes);
    return new Heartbeat(
        in.readInt(), new ReadProgress(in.readLong(), in.readLong(), in.readInt()));
  }

  public byte[] toBytes() {
    return StoreFormat.writer()
        .writeInt(task)
        .writeLong(drained.inputs())
        .writeLong(drained.parameters())
        .writeInt(drained.tasks())
        .toBytes();
  }
}
