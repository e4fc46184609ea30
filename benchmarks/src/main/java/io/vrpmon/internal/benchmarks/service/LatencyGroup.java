package io.vrpmon.internal.benchmarks.service;

import io.vrpmon.internal.benchmarks.harness.Bench;
import io.vrpmon.internal.benchmarks.harness.Group;
import io.vrpmon.internal.model.core.Quantiles;
import io.vrpmon.internal.model.market.calendar.ExchangeCalendar;
import io.vrpmon.internal.model.market.sequencing.SequencerSettings;
import io.vrpmon.internal.sandbox.Sandbox;
import io.vrpmon.internal.streams.cluster.Frames;
import io.vrpmon.internal.streams.service.Service;
import io.vrpmon.internal.streams.view.CommittedReader;
import io.vrpmon.schemas.Tick;
import io.vrpmon.schemas.Topic;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/**
 * A live feed, read back by a {@code read_committed} consumer: from an interval's end to its
 * nowcast, and from a tick to its copy through a pass-through. The grace is zero.
 */
public final class LatencyGroup implements Group {
  private static final int SYMBOLS = 20;
  private static final Duration SPACING = Duration.ofMillis(20);
  private static final Duration WARM_UP = Duration.ofSeconds(20);
  private static final Duration MEASURED = Duration.ofSeconds(25);

  @Override
  public String name() {
    return "latency";
  }

  @Override
  public void run(Bench bench) throws Exception {
    ScheduledExecutorService feed = Executors.newSingleThreadScheduledExecutor();
    try (var sandbox = Sandbox.start(Sandbox.Options.TEMPORARY);
        var rig =
            new ServiceRig(
                sandbox.access(),
                sandbox.directory(),
                "live",
                SYMBOLS,
                ServiceRig.PARTITIONS,
                openNow())) {
      Future<?> ticking =
          feed.scheduleAtFixedRate(
              () -> rig.tickAndIndex(Instant.now(), SPACING),
              0,
              SPACING.toMillis(),
              TimeUnit.MILLISECONDS);
      double[] nowcasts;
      try (var service = Service.start(rig.settings)) {
        ServiceRig.await(service::ready);
        nowcasts = delays(rig::pollStates);
      }
      double[] copies;
      try (var copy = new PassThrough(rig.settings);
          var reader = copy.reader()) {
        ServiceRig.await(copy::isRunning);
        copies = delays(() -> tickTimes(reader, rig.frames));
      }
      ticking.cancel(false);
      bench.note("pass-through: median delay, ms", Quantiles.orderStatistic(copies, 50));
      bench.note("pass-through: 99th-percentile delay, ms", Quantiles.orderStatistic(copies, 99));
      bench.note("service: nowcasts measured", nowcasts.length);
      bench.note("service: median delay, ms", Quantiles.orderStatistic(nowcasts, 50));
      bench.note("service: 99th-percentile delay, ms", Quantiles.orderStatistic(nowcasts, 99));
      bench.atMost(
          "99th-percentile delay over the pass-through's",
          Quantiles.orderStatistic(nowcasts, 99) / Quantiles.orderStatistic(copies, 99),
          2);
    } finally {
      feed.shutdownNow();
    }
  }

  /** A market at about its noon, with a nowcast every second. */
  private static SequencerSettings openNow() {
    ZoneOffset zone = ZoneOffset.ofHours(12 - LocalTime.now(ZoneOffset.UTC).getHour());
    var calendar =
        ExchangeCalendar.of(
            zone, LocalTime.of(11, 0), LocalTime.of(17, 0), EnumSet.allOf(DayOfWeek.class));
    return SequencerSettings.of(calendar).withInterval(Duration.ofSeconds(1));
  }

  /** Sorted milliseconds, for every record of the measured stretch however late it comes. */
  private static double[] delays(Callable<List<Instant>> poll) throws Exception {
    Instant from = Instant.now().plus(WARM_UP);
    Instant to = from.plus(MEASURED);
    List<Double> delays = new ArrayList<>();
    for (Instant latest = from; latest.isBefore(to.plusSeconds(1)); ) {
      List<Instant> times = poll.call();
      Instant now = Instant.now();
      for (Instant time : times) {
        latest = time;
        if (time.isAfter(from) && time.isBefore(to)) {
          delays.add(Duration.between(time, now).toNanos() / 1e6);
        }
      }
    }
    return delays.stream().mapToDouble(Double::doubleValue).sorted().toArray();
  }

  private static List<Instant> tickTimes(CommittedReader reader, Frames frames)
      throws InterruptedException {
    List<Instant> times = new ArrayList<>();
    reader
        .poll(SPACING)
        .forEach(record -> times.add(((Tick) frames.read(Topic.TICKS, record.value())).getTime()));
    return times;
  }
}
