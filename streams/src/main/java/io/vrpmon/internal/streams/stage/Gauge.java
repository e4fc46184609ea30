package io.vrpmon.internal.streams.stage;

import java.util.concurrent.atomic.AtomicLong;

/** A figure that tasks add up to, each setting its own share. */
public final class Gauge {
  private final AtomicLong total = new AtomicLong();

  /** One task's part of the total. Only that task's thread may set it. */
  public final class Share {
    private long value;

    public void set(long next) {
      total.addAndGet(next - value);
      value = next;
    }
  }

  public long get() {
    return total.get();
  }

  public Share share() {
    return new Share();
  }
}
