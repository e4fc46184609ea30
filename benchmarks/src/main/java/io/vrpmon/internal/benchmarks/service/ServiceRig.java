package io.vrpmon.internal.benchmarks.service;

import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.model.inference.families.ModelCatalog;
import io.vrpmon.internal.model.market.events.MarketEvent;
import io.vrpmon.internal.model.market.journal.ImpliedVariance;
import io.vrpmon.internal.model.market.sequencing.SequencerSettings;
import io.vrpmon.internal.model.monitor.fold.ModelRun;
import io.vrpmon.internal.model.monitor.fold.MonitorSettings;
import io.vrpmon.internal.sandbox.Access;
import io.vrpmon.internal.streams.cluster.Cluster;
import io.vrpmon.internal.streams.cluster.Frames;
import io.vrpmon.internal.streams.cluster.Publisher;
import io.vrpmon.internal.streams.service.ServiceSettings;
import io.vrpmon.internal.streams.settings.SymbolSettings;
import io.vrpmon.internal.streams.settings.Symbols;
import io.vrpmon.internal.streams.view.CommittedReader;
import io.vrpmon.schemas.State;
import io.vrpmon.schemas.Topic;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;

/** A service on topics of its own, with a feed of ticks and a subscriber to its states. */
final class ServiceRig implements AutoCloseable {
  static final int PARTITIONS = 4;
  private static final Duration POLL = Duration.ofMillis(20);
  private static final Duration PATIENCE = Duration.ofMinutes(20);

  final ServiceSettings settings;
  final Frames frames;
  private final Publisher publisher;
  private final CommittedReader states;
  private final double[] prices;
  private final RandomStream random = new RandomStream(1);

  /** Every symbol runs the default model on ticks and a volatility index. */
  ServiceRig(
      Access access,
      Path folder,
      String name,
      int symbols,
      int partitions,
      SequencerSettings sequencing) {
    var cluster = new Cluster(access.kafka(), access.registry(), name + ".");
    var symbol =
        new SymbolSettings(
            Set.of(Topic.TICKS, Topic.IMPLIED),
            Duration.ZERO,
            Duration.ofHours(1),
            sequencing,
            monitor());
    settings =
        ServiceSettings.of(
            cluster, partitions, folder.resolve(name), new Symbols(Map.of(Symbols.ANY, symbol)));
    settings.topics().prepare(cluster, List.of(Topic.values()));
    frames = new Frames(cluster);
    publisher = new Publisher(cluster);
    states = cluster.reader(List.of(Topic.STATES));
    prices = new double[symbols];
    Arrays.fill(prices, 100);
  }

  static MonitorSettings monitor() {
    return MonitorSettings.of(List.of(ModelRun.of(ModelCatalog.named(ModelCatalog.DEFAULT))));
  }

  /** One tick for each symbol, from a random walk with a volatility of about 20%. */
  void tick(Instant time, Duration spacing) {
    double step = 0.0125 * Math.sqrt(spacing.toMillis() / (390 * 60_000.0));
    for (int symbol = 0; symbol < prices.length; symbol++) {
      prices[symbol] *= 1 + step * random.normal();
      publisher.send("S" + symbol, new MarketEvent.Tick(time, prices[symbol], Double.NaN));
    }
  }

  /** One reading of its index for each symbol. */
  void index(Instant time) {
    for (int symbol = 0; symbol < prices.length; symbol++) {
      var reading =
          new ImpliedVariance(ImpliedVariance.Kind.LOG_CONTRACT, 30, 0.06 * 100 / prices[symbol]);
      publisher.send(
          "S" + symbol, new MarketEvent.ImpliedReport(time, List.of(reading), Double.NaN));
    }
  }

  void tickAndIndex(Instant time, Duration spacing) {
    tick(time, spacing);
    index(time);
  }

  void flush() {
    publisher.flush();
  }

  /** The event times of the states that have come since the last call. */
  List<Instant> pollStates() throws InterruptedException {
    List<Instant> times = new ArrayList<>();
    states
        .poll(POLL)
        .forEach(
            record -> times.add(((State) frames.read(Topic.STATES, record.value())).getTime()));
    return times;
  }

  /** Returns once every symbol has published its state of this time. */
  void awaitStates(Instant time) throws InterruptedException {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    for (int missing = prices.length; missing > 0; ) {
      missing -= Collections.frequency(pollStates(), time);
      if (System.nanoTime() - deadline > 0) {
        throw new IllegalStateException(missing + " symbols have no state of " + time);
      }
    }
  }

  static void await(BooleanSupplier condition) throws InterruptedException {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    while (!condition.getAsBoolean()) {
      if (System.nanoTime() - deadline > 0) {
        throw new IllegalStateException("no progress in " + PATIENCE);
      }
      Thread.sleep(POLL.toMillis());
    }
  }

  @Override
  public void close() {
    publisher.close();
    states.close();
  }
}
