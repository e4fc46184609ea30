package io.vrpmon.internal.streams.service;

import static java.util.Objects.requireNonNull;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.streams.cluster.Cluster;
import io.vrpmon.internal.streams.cluster.Frames;
import io.vrpmon.internal.streams.delivery.Delivery;
import io.vrpmon.internal.streams.delivery.DeliveryStatus;
import io.vrpmon.internal.streams.filtering.JournalScan;
import io.vrpmon.internal.streams.filtering.Workers;
import io.vrpmon.internal.streams.intake.Blockage;
import io.vrpmon.internal.streams.intake.IntakeProbe;
import io.vrpmon.internal.streams.metrics.ServiceStatus;
import io.vrpmon.internal.streams.settings.Symbols;
import io.vrpmon.internal.streams.stage.Gauge;
import io.vrpmon.internal.streams.topology.Topologies;
import io.vrpmon.schemas.AvroSerdes;
import io.vrpmon.schemas.Topic;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.Metric;
import org.apache.kafka.common.MetricName;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.jspecify.annotations.Nullable;

/**
 * One running instance. It rides out outages of Kafka and the registry, and stops on other faults.
 */
public final class Service implements ServiceStatus, AutoCloseable {
  private static final Duration CLOSING_TIME = Duration.ofSeconds(20);

  private final Gauge waiting = new Gauge();
  private final Gauge stalled = new Gauge();
  private final Gauge backlog = new Gauge();
  private final ExecutorService fast;
  private final ExecutorService slow;
  private final ScheduledExecutorService probing;
  private final Frames frames;
  private final KafkaStreams streams;
  private final Admin admin;
  private final IntakeProbe probe;
  private final StateDisk disk;
  private final ServiceSettings settings;
  private final Delivery delivery;
  private volatile Symbols symbols;
  private volatile boolean configurationRefused;
  private volatile boolean closing;
  private volatile @Nullable Throwable failure;

  private Service(ServiceSettings settings, int partitions, Delivery delivery) {
    this.delivery = delivery;
    symbols = settings.symbols();
    this.settings = settings;
    Cluster cluster = settings.cluster();
    fast = Executors.newFixedThreadPool(settings.filterThreads(), daemons("filter"));
    slow = Executors.newFixedThreadPool(settings.practicalThreads(), daemons("practical-filter"));
    probing = Executors.newSingleThreadScheduledExecutor(daemons("intake-probe"));
    frames =
        new Frames(
            cluster.prefix(),
            topic -> AvroSerdes.of(topic.type(), cluster.registry()),
            () -> !closing);
    admin = cluster.admin();
    disk = StateDisk.at(settings.stateDirectory());
    List<String> betweenStages =
        List.of(Topologies.arrivals(settings.id()), cluster.name(Topic.JOURNAL));
    probe = new IntakeProbe(admin, cluster, settings.id(), betweenStages, frames::isWaiting);
    var topologies =
        new Topologies(
            frames,
            this::symbols,
            settings.limits(),
            probe::progress,
            new Workers(fast, slow),
            new JournalScan(cluster, frames),
            waiting,
            stalled,
            backlog);
    try {
      streams =
          cluster.explaining(
              () ->
                  new KafkaStreams(
                      topologies.build(partitions),
                      settings.streamsProperties(settings.topics().replication(cluster))));
    } catch (RuntimeException e) {
      delivery.close();
      probe.close();
      admin.close();
      throw e;
    }
  }

  /** Creates what topics are missing and starts. Wrong addresses and passwords fail here. */
  @SuppressWarnings("FutureReturnValueIgnored") // The probe handles its own failures.
  public static Service start(ServiceSettings settings) {
    StateDisk.at(settings.stateDirectory()).requireUsable();
    Map<Topic, Integer> partitions =
        settings.topics().prepare(settings.cluster(), List.of(Topic.values()));
    // The journal's count is fixed for good, whatever the settings say later.
    int count = requireNonNull(partitions.get(Topic.JOURNAL));
    requireOwnJournal(settings, count);
    var service =
        new Service(
            settings,
            count,
            Delivery.start(
                settings.cluster(),
                settings.id(),
                settings.receivers(),
                requireNonNull(partitions.get(Topic.ALERTS))));
    service.streams.setUncaughtExceptionHandler(service::threadFailed);
    service.probing.scheduleWithFixedDelay(
        service.probe, 0, IntakeProbe.PERIOD.toMillis(), TimeUnit.MILLISECONDS);
    service.streams.start();
    return service;
  }

  public Cluster cluster() {
    return settings.cluster();
  }

  /** The symbols as they are run now. */
  public Symbols symbols() {
    return symbols;
  }

  /** Has every stage follow other settings from its next turn on. Any thread may call it. */
  public void reconfigure(Symbols others) {
    symbols = others;
    configurationRefused = false;
  }

  /** Notes that the configuration has been changed to one that cannot be taken. */
  public void configurationRefused() {
    configurationRefused = true;
  }

  @Override
  public boolean followsConfiguration() {
    return !configurationRefused;
  }

  @Override
  public List<DeliveryStatus> deliveries() {
    return delivery.status();
  }

  /**
   * Where the page keeps its history. The name holds the id of the journal's topic, so that a state
   * directory that meets another cluster does not show the first one's past.
   */
  public Path historyDirectory() {
    Cluster cluster = settings.cluster();
    List<String> journal = List.of(cluster.name(Topic.JOURNAL));
    var topics = cluster.explaining(() -> admin.describeTopics(journal).allTopicNames().get());
    return settings
        .stateDirectory()
        .resolve("history-" + topics.values().iterator().next().topicId());
  }

  /** Throws what stopped the service, if anything has. */
  public void requireAlive() {
    Throwable cause = failure;
    if (cause instanceof InvalidInputException invalid) {
      throw invalid;
    } else if (!alive()) {
      throw Optional.ofNullable(cause)
          .flatMap(disk::explain)
          .<IllegalStateException>map(reason -> new DiskFullException(reason, cause))
          .orElseGet(() -> new IllegalStateException("the service has stopped: " + cause, cause));
    }
  }

  @Override
  public boolean alive() {
    return failure == null && !streams.state().hasStartedOrFinishedShuttingDown();
  }

  @Override
  public boolean ready() {
    return streams.state() == KafkaStreams.State.RUNNING
        && probe.isReachable()
        && !waitingForRegistry();
  }

  @Override
  public Map<MetricName, ? extends Metric> kafkaMetrics() {
    return streams.metrics();
  }

  @Override
  public long waitingInputs() {
    return waiting.get();
  }

  @Override
  public long stalledSymbols() {
    return stalled.get();
  }

  @Override
  public List<Blockage> blockages() {
    return probe.blockages();
  }

  @Override
  public long freeDiskBytes() {
    return disk.freeBytes().getAsLong();
  }

  @Override
  public long filterBacklog() {
    return backlog.get();
  }

  @Override
  public boolean waitingForRegistry() {
    return frames.isWaiting();
  }

  /** Commits what is done and hands this instance's partitions to the others at once. */
  @Override
  public void close() {
    closing = true;
    probing.shutdownNow();
    streams.close(
        CloseOptions.timeout(CLOSING_TIME)
            .withGroupMembershipOperation(CloseOptions.GroupMembershipOperation.LEAVE_GROUP));
    delivery.close();
    fast.shutdownNow();
    slow.shutdownNow();
    admin.close(Duration.ZERO);
    probe.close();
  }

  private StreamThreadExceptionResponse threadFailed(Throwable thrown) {
    Throwable root = thrown;
    for (Throwable cause = thrown; cause != null; cause = cause.getCause()) {
      if (cause instanceof RetriableException && !closing && disk.explain(thrown).isEmpty()) {
        return StreamThreadExceptionResponse.REPLACE_THREAD;
      }
      root = root instanceof InvalidInputException ? root : cause;
    }
    failure = root;
    return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
  }

  /**
   * A service with no state would read the inputs again, and write a second journal after the
   * first.
   */
  private static void requireOwnJournal(ServiceSettings settings, int partitions) {
    Cluster cluster = settings.cluster();
    String journal = cluster.name(Topic.JOURNAL);
    String changelog = Topologies.journalChangelog(settings.id());
    Map<TopicPartition, OffsetSpec> ends =
        IntStream.range(0, partitions)
            .boxed()
            .collect(
                Collectors.toMap(
                    number -> new TopicPartition(journal, number), number -> OffsetSpec.latest()));
    try (Admin admin = cluster.admin()) {
      boolean written =
          cluster.explaining(() -> admin.listOffsets(ends).all().get()).values().stream()
              .anyMatch(end -> end.offset() > 0);
      if (written
          && !cluster.explaining(() -> admin.listTopics().names().get()).contains(changelog)) {
        throw new InvalidInputException(
            journal
                + " has records, but there is no "
                + changelog
                + ": use the instance.id that wrote them, or another topics.prefix");
      }
    }
  }

  private static ThreadFactory daemons(String name) {
    var count = new AtomicInteger();
    return work -> {
      var thread = new Thread(work, name + "-" + count.incrementAndGet());
      thread.setDaemon(true);
      return thread;
    };
  }
}
