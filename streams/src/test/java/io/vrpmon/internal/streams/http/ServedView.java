package io.vrpmon.internal.streams.http;

import com.fasterxml.jackson.databind.node.NullNode;
import io.vrpmon.internal.streams.intake.Blockage;
import io.vrpmon.internal.streams.metrics.Metrics;
import io.vrpmon.internal.streams.metrics.ServiceStatus;
import io.vrpmon.internal.streams.past.PublishedPast;
import io.vrpmon.internal.streams.view.FeedStatus;
import io.vrpmon.internal.streams.view.LiveView;
import io.vrpmon.internal.streams.view.Published;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.Metric;
import org.apache.kafka.common.MetricName;
import org.jspecify.annotations.Nullable;

/** A web server on a free loopback port, over a view and a service that a test sets by hand. */
final class ServedView implements ServiceStatus, AutoCloseable {
  volatile Instant now = Published.NOW;
  volatile FeedStatus feed = new FeedStatus(true, 0, null);
  volatile boolean alive = true;
  volatile boolean ready = true;
  final Map<MetricName, Metric> kafka = new ConcurrentHashMap<>();

  private final LiveView view = new LiveView(symbol -> Published.NEW_YORK);
  private final PublishedPast past;
  private long offset;

  private final Metrics metrics = new Metrics();
  private final WebServer server;

  ServedView(Path folder, @Nullable String token) {
    past = new PublishedPast(folder);
    server =
        new WebServer(
            new HttpSettings(HttpSettings.LOOPBACK, 0, token),
            new WebServer.Content(
                view,
                past,
                (symbol, model, date) -> NullNode.getInstance(),
                metrics,
                () -> feed,
                this,
                "",
                () -> now),
            past::close);
  }

  void publish(List<? extends SpecificRecord> records) {
    for (SpecificRecord record : records) {
      past.keep(Published.origin(offset++, 0), record);
      view.accept(record, now);
      metrics.count(record, now);
    }
  }

  String url() {
    return server.url();
  }

  @Override
  public boolean alive() {
    return alive;
  }

  @Override
  public boolean ready() {
    return ready;
  }

  @Override
  public Map<MetricName, Metric> kafkaMetrics() {
    return kafka;
  }

  @Override
  public long waitingInputs() {
    return 12;
  }

  @Override
  public long stalledSymbols() {
    return 2;
  }

  @Override
  public List<Blockage> blockages() {
    return List.of(
        new Blockage(
            "vrpmon.ticks", 3, 41, Blockage.Cause.OPEN_TRANSACTION, Duration.ofSeconds(75)));
  }

  @Override
  public long freeDiskBytes() {
    return 1_000_000;
  }

  @Override
  public long filterBacklog() {
    return 0;
  }

  @Override
  public boolean waitingForRegistry() {
    return false;
  }

  @Override
  public void close() {
    server.close();
  }
}
