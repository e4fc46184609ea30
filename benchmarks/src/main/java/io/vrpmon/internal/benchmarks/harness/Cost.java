package io.vrpmon.internal.benchmarks.harness;

import java.time.Duration;

/** Wall seconds, and the CPU seconds of the whole process. */
public record Cost(double seconds, double cpuSeconds) {
  public static Cost now() {
    Duration cpu = ProcessHandle.current().info().totalCpuDuration().orElse(Duration.ZERO);
    return new Cost(System.nanoTime() / 1e9, cpu.toNanos() / 1e9);
  }

  public Cost untilNow() {
    Cost now = now();
    return new Cost(now.seconds - seconds, now.cpuSeconds - cpuSeconds);
  }
}
