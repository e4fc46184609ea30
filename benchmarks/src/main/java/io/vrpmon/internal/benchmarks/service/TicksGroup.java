package io.vrpmon.internal.benchmarks.service;

import io.vrpmon.internal.benchmarks.harness.Bench;
import io.vrpmon.internal.benchmarks.harness.Group;
import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.model.market.calendar.ExchangeCalendar;
import io.vrpmon.internal.model.market.calendar.MarketCalendar;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.sequencing.SequencerSettings;
import io.vrpmon.internal.replay.inputs.InputFile;
import io.vrpmon.internal.replay.inputs.MarketData;
import io.vrpmon.internal.replay.inputs.RejectionTally;
import io.vrpmon.internal.replay.inputs.series.FileColumn;
import io.vrpmon.internal.replay.inputs.series.InputSettings;
import java.io.IOException;
import java.io.Writer;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** How time and heap grow with the ticks of a file, from its text to the journal. */
public final class TicksGroup implements Group {
  private static final int SESSIONS = 4;
  private static final int FEW_TICKS_PER_SESSION = 50_000;
  private static final int ROUNDS = 3;
  private static final ExchangeCalendar CALENDAR = ExchangeCalendar.named("XNYS");

  /** The thread's processor time, and the most heap that a collection left at a session's close. */
  private record Usage(double seconds, double heapBytes) {
    Usage min(Usage other) {
      return new Usage(Math.min(seconds, other.seconds), Math.min(heapBytes, other.heapBytes));
    }
  }

  @Override
  public String name() {
    return "ticks";
  }

  @Override
  public void run(Bench bench) throws IOException {
    Path small = write(bench.scratch("ticks-few.csv"), FEW_TICKS_PER_SESSION);
    Path large = write(bench.scratch("ticks-many.csv"), 10 * FEW_TICKS_PER_SESSION);
    Usage few = cost(small);
    Usage many = cost(large);
    for (int round = 1; round < ROUNDS; round++) {
      few = few.min(cost(small));
      many = many.min(cost(large));
    }
    bench.atMost("time for ten times the ticks, as a multiple", many.seconds / few.seconds, 11);
    bench.atMost(
        "heap for ten times the ticks, as a multiple", many.heapBytes / few.heapBytes, 1.05);
    bench.note(
        "nanoseconds a tick, reading included",
        1e9 * many.seconds / (10 * FEW_TICKS_PER_SESSION * SESSIONS));
    bench.note("heap in use, MB", many.heapBytes / 1e6);
    for (TickContainer container : TickContainer.values()) {
      double fewBytes = cost(container.pack(small)).heapBytes;
      bench.atMost(
          "heap for ten times the ticks in " + container.ending() + ", as a multiple",
          cost(container.pack(large)).heapBytes / fewBytes,
          1.05);
    }
  }

  private static Usage cost(Path file) {
    ThreadMXBean threads = ManagementFactory.getThreadMXBean();

    List<Long> heaps = new ArrayList<>();
    long start = threads.getCurrentThreadCpuTime();
    List<InputFile> ticks = List.of(InputFile.ticks(new FileColumn(file, null)));
    new MarketData(ticks, InputSettings.of("SPX", CALENDAR, note -> {}), null, null)
        .journal(
            SequencerSettings.of(CALENDAR),
            List.of(),
            new RejectionTally(
                entry -> {
                  if (entry instanceof Observation seen && seen.isFinal()) {
                    System.gc();
                    heaps.add(ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed());
                  }
                }));
    return new Usage(
        (threads.getCurrentThreadCpuTime() - start) / 1e9, Collections.max(heaps).doubleValue());
  }

  private static Path write(Path file, int ticksPerSession) throws IOException {
    RandomStream random = new RandomStream(1);
    double cents = 400_000;
    try (Writer out = Files.newBufferedWriter(file)) {
      out.write("time,price\n");
      for (int day = 0; day < SESSIONS; day++) {
        MarketCalendar.Session session =
            CALENDAR.session(LocalDate.of(2024, 3, 4 + day)).orElseThrow();
        long millis = Duration.between(session.open(), session.close()).toMillis();
        for (int tick = 0; tick < ticksPerSession; tick++) {
          cents += Math.rint(4000 * random.normal() / Math.sqrt(ticksPerSession));
          out.write(
              session.open().plusMillis(millis * tick / ticksPerSession)
                  + ","
                  + cents / 100
                  + "\n");
        }
      }
    }
    return file;
  }
}
