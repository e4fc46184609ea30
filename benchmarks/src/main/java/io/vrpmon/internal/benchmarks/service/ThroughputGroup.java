package io.vrpmon.internal.benchmarks.service;

import io.vrpmon.internal.benchmarks.harness.Bench;
import io.vrpmon.internal.benchmarks.harness.Cost;
import io.vrpmon.internal.benchmarks.harness.Group;
import io.vrpmon.internal.model.market.calendar.ExchangeCalendar;
import io.vrpmon.internal.model.market.calendar.MarketCalendar;
import io.vrpmon.internal.model.market.sequencing.SequencerSettings;
import io.vrpmon.internal.sandbox.Sandbox;
import io.vrpmon.internal.streams.service.Service;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;

/** A backlog of ticks through the service, to its last nowcast, and through a pass-through. */
public final class ThroughputGroup implements Group {
  private static final int SYMBOLS = 50;
  private static final Duration SPACING = Duration.ofMillis(100);
  // An index reading comes after this many ticks. The service reads these as well, but they are not
  // counted, and the pass-through does not read them.
  private static final int TICKS_PER_INDEX = 150;
  private static final Duration WARM_UP = Duration.ofMinutes(30);
  private static final Duration MEASURED = Duration.ofMinutes(100);

  private record Round(long ticks, Cost baseline, Cost service) {}

  @Override
  public String name() {
    return "throughput";
  }

  @Override
  public void run(Bench bench) throws InterruptedException {
    try (var sandbox = Sandbox.start(Sandbox.Options.TEMPORARY)) {
      round(sandbox, "warm-up", WARM_UP);
      Round round = round(sandbox, "measured", MEASURED);
      bench.note("pass-through: ticks a second", round.ticks() / round.baseline().seconds());
      bench.note("service: ticks a second", round.ticks() / round.service().seconds());
      bench.note(
          "pass-through: CPU microseconds a tick, with the broker",
          1e6 * round.baseline().cpuSeconds() / round.ticks());
      bench.note(
          "service: CPU microseconds a tick, with the broker",
          1e6 * round.service().cpuSeconds() / round.ticks());
      bench.atLeast(
          "tick throughput over the pass-through's",
          round.baseline().seconds() / round.service().seconds(),
          0.75);
    }
  }

  /** Each side is timed from when Kafka Streams reports that it is running. */
  private static Round round(Sandbox sandbox, String name, Duration span)
      throws InterruptedException {
    MarketCalendar calendar = ExchangeCalendar.named("XNYS");
    Instant open = calendar.session(LocalDate.of(2024, 3, 4)).orElseThrow().open();
    long steps = span.dividedBy(SPACING) + TICKS_PER_INDEX + 1;
    try (var rig =
        new ServiceRig(
            sandbox.access(),
            sandbox.directory(),
            name,
            SYMBOLS,
            ServiceRig.PARTITIONS,
            SequencerSettings.of(calendar))) {
      for (long step = 0; step < steps; step++) {
        Instant time = open.plus(SPACING.multipliedBy(step));
        rig.tick(time, SPACING);
        if (step % TICKS_PER_INDEX == 0) {
          rig.index(time);
        }
      }
      rig.flush();
      Cost baseline;
      try (var copy = new PassThrough(rig.settings)) {
        ServiceRig.await(copy::isRunning);
        Cost start = Cost.now();
        ServiceRig.await(() -> copy.committed() == steps * SYMBOLS);
        baseline = start.untilNow();
      }
      try (var service = Service.start(rig.settings)) {
        ServiceRig.await(service::ready);
        Cost start = Cost.now();
        rig.awaitStates(open.plus(span));
        return new Round(steps * SYMBOLS, baseline, start.untilNow());
      }
    }
  }
}
