package io.vrpmon.internal.streams.metrics;

import static io.vrpmon.internal.streams.metrics.MetricFamilies.add;
import static io.vrpmon.internal.streams.metrics.MetricFamilies.flag;

import io.prometheus.client.Collector;
import io.prometheus.client.Collector.MetricFamilySamples;
import io.prometheus.client.Counter;
import io.prometheus.client.GaugeMetricFamily;
import io.prometheus.client.Histogram;
import io.prometheus.client.exporter.common.TextFormat;
import io.prometheus.client.hotspot.BufferPoolsExports;
import io.prometheus.client.hotspot.GarbageCollectorExports;
import io.prometheus.client.hotspot.MemoryPoolsExports;
import io.prometheus.client.hotspot.StandardExports;
import io.prometheus.client.hotspot.ThreadExports;
import io.vrpmon.internal.streams.delivery.DeliveryStatus;
import io.vrpmon.internal.streams.intake.Blockage;
import io.vrpmon.internal.streams.view.FeedStatus;
import io.vrpmon.internal.streams.view.LiveView;
import io.vrpmon.schemas.Reject;
import io.vrpmon.schemas.RejectReason;
import io.vrpmon.schemas.State;
import java.io.IOException;
import java.io.Writer;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** Everything on {@code /metrics}. Thread-safe. */
public final class Metrics {
  public static final String CONTENT_TYPE = TextFormat.CONTENT_TYPE_004;

  private final Counter rejects =
      Counter.build("vrpmon_rejects_total", "Inputs rejected by any instance.")
          .labelNames("reason")
          .create();
  private final Counter states =
      Counter.build("vrpmon_states_total", "States published by any instance.").create();
  private final Histogram delay =
      Histogram.build(
              "vrpmon_nowcast_delay_seconds",
              "From an interval's end until its nowcast can be read.")
          .buckets(0.25, 0.5, 1, 2.5, 5, 10, 30, 60, 300)
          .create();
  private final List<Collector> collectors =
      List.of(
          rejects,
          states,
          delay,
          new StandardExports(),
          new MemoryPoolsExports(),
          new BufferPoolsExports(),
          new GarbageCollectorExports(),
          new ThreadExports());

  public Metrics() {
    for (RejectReason reason : RejectReason.values()) {
      rejects.labels(label(reason)).inc(0);
    }
  }

  /** Counts a record that has just been published. */
  public void count(SpecificRecord record, Instant arrival) {
    if (record instanceof Reject reject) {
      rejects.labels(label(reject.getReason())).inc();
    } else if (record instanceof State state) {
      states.inc();
      if (!state.getIsFinal() && !arrival.isBefore(state.getTime())) {
        delay.observe(Duration.between(state.getTime(), arrival).toMillis() / 1e3);
      }
    }
  }

  /** One scrape, in Prometheus's text format. */
  public void write(Writer out, LiveView view, FeedStatus feed, ServiceStatus service, Instant now)
      throws IOException {
    // These are declared even with no sample, so that a rule on them is seen to name a metric.
    TextFormat.write004(out, Collections.enumeration(health(view, feed, service)));
    List<MetricFamilySamples> all = new ArrayList<>();
    // Half-loaded figures are old ones, and Prometheus would store them as current.
    all.addAll(FigureMetrics.of(feed.loaded() ? view.symbols() : List.of(), now));
    all.addAll(KafkaMetrics.of(service.kafkaMetrics()));
    collectors.forEach(collector -> all.addAll(collector.collect()));
    TextFormat.write004(
        out,
        Collections.enumeration(
            all.stream().map(Metrics::withoutCreationTimes).filter(Objects::nonNull).toList()));
  }

  private static List<MetricFamilySamples> health(
      LiveView view, FeedStatus feed, ServiceStatus service) {
    var families = new MetricFamilies();
    add(
        families.gauge("vrpmon_ready", "1 while the topologies are processing."),
        flag(service.ready()));
    add(
        families.gauge(
            "vrpmon_waiting_for_registry", "1 while processing waits for the schema registry."),
        flag(service.waitingForRegistry()));
    add(
        families.gauge("vrpmon_waiting_inputs", "Inputs held until their turn in event time."),
        service.waitingInputs());
    add(
        families.gauge("vrpmon_filter_backlog", "Journal lines that a filter has yet to take."),
        service.filterBacklog());
    add(
        families.gauge("vrpmon_view_up", "1 while the output topics can be read."),
        flag(feed.problem() == null));
    add(families.gauge("vrpmon_view_lag_records", "Output offsets not yet read back."), feed.lag());
    families
        .counter("vrpmon_view_omitted_total", "Outputs not shown because the view is full.")
        .addMetric(List.of(), (double) view.omitted());
    add(
        families.gauge("vrpmon_stalled_symbols", "Symbols whose inputs have waited too long."),
        service.stalledSymbols());
    GaugeMetricFamily blocked =
        families.gauge(
            "vrpmon_partition_blocked_seconds",
            "For how long reading has stood still in a partition that has records.",
            "topic",
            "partition",
            "cause");
    for (Blockage one : service.blockages()) {
      add(blocked, one.age().toSeconds(), one.topic(), "" + one.partition(), one.cause().label());
    }
    add(
        families.gauge("vrpmon_state_disk_free_bytes", "Room on the disk that holds the stores."),
        service.freeDiskBytes());
    add(
        families.gauge(
            "vrpmon_configuration_in_force", "0 while the file holds a change that was refused."),
        flag(service.followsConfiguration()));
    addDeliveries(families, service.deliveries());
    return families.all();
  }

  private static void addDeliveries(MetricFamilies families, List<DeliveryStatus> deliveries) {
    var up =
        families.gauge(
            "vrpmon_delivery_up", "0 from a failure until the next success.", "receiver");
    var pending =
        families.gauge("vrpmon_delivery_pending", "Alerts read and not yet taken.", "receiver");
    var sent =
        families.counter(
            "vrpmon_delivery_requests_total",
            "Requests, by whether the receiver took them.",
            "receiver",
            "result");
    for (DeliveryStatus one : deliveries) {
      add(up, flag(one.up()), one.receiver());
      add(pending, one.pending(), one.receiver());
      sent.addMetric(List.of(one.receiver(), "taken"), (double) one.sent());
      sent.addMetric(List.of(one.receiver(), "failed"), (double) one.failures());
    }
  }

  // Drops the samples that give creation times. They belong to OpenMetrics, and in the text format
  // each would be stored as a series of its own.
  private static @Nullable MetricFamilySamples withoutCreationTimes(MetricFamilySamples family) {
    return family.filter(name -> !name.endsWith("_created"));
  }

  private static String label(RejectReason reason) {
    return reason.name().toLowerCase(Locale.ROOT);
  }
}
