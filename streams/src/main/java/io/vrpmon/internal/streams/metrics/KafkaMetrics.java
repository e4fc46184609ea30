package io.vrpmon.internal.streams.metrics;

import io.prometheus.client.Collector.MetricFamilySamples;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.kafka.common.Metric;
import org.apache.kafka.common.MetricName;

/**
 * Kafka's own metrics under Prometheus's naming rules, added up over clients and threads. Kafka has
 * thousands, most labelled by a client id that changes at each start, so these are a selection.
 */
final class KafkaMetrics {
  private static final String FETCH = "consumer-fetch-manager-metrics";
  private static final String GROUP = "consumer-coordinator-metrics";
  private static final String PRODUCER = "producer-metrics";
  private static final String THREAD = "stream-thread-metrics";
  private static final String CLIENT = "stream-metrics";

  private enum Kind {
    TOTAL,
    SUM,
    WORST,
    WORST_MILLIS
  }

  private record Export(String name, Kind kind, String group, String source, String help) {}

  private static final List<Export> EXPORTS =
      List.of(
          new Export(
              "consumer_records_total",
              Kind.TOTAL,
              FETCH,
              "records-consumed-total",
              "Records fetched."),
          new Export(
              "consumer_bytes_total", Kind.TOTAL, FETCH, "bytes-consumed-total", "Bytes fetched."),
          new Export(
              "consumer_rebalances_total",
              Kind.TOTAL,
              GROUP,
              "rebalance-total",
              "Rebalances completed."),
          new Export(
              "consumer_assigned_partitions",
              Kind.SUM,
              GROUP,
              "assigned-partitions",
              "Partitions held."),
          new Export(
              "producer_records_total", Kind.TOTAL, PRODUCER, "record-send-total", "Records sent."),
          new Export(
              "producer_errors_total",
              Kind.TOTAL,
              PRODUCER,
              "record-error-total",
              "Sends that failed."),
          new Export(
              "producer_retries_total",
              Kind.TOTAL,
              PRODUCER,
              "record-retry-total",
              "Sends retried."),
          new Export(
              "producer_request_latency_seconds",
              Kind.WORST_MILLIS,
              PRODUCER,
              "request-latency-avg",
              "Mean request time of the slowest producer."),
          new Export(
              "streams_processed_total", Kind.TOTAL, THREAD, "process-total", "Records processed."),
          new Export("streams_commits_total", Kind.TOTAL, THREAD, "commit-total", "Commits."),
          new Export(
              "streams_commit_latency_seconds",
              Kind.WORST_MILLIS,
              THREAD,
              "commit-latency-avg",
              "Mean commit time of the slowest thread."),
          new Export(
              "streams_process_ratio",
              Kind.WORST,
              THREAD,
              "process-ratio",
              "Share of the busiest thread's time spent processing."),
          new Export(
              "streams_alive_threads",
              Kind.SUM,
              CLIENT,
              "alive-stream-threads",
              "Stream threads running."),
          new Export(
              "streams_failed_threads_total",
              Kind.TOTAL,
              CLIENT,
              "failed-stream-threads",
              "Stream threads that died."));

  private KafkaMetrics() {}

  static List<MetricFamilySamples> of(Map<MetricName, ? extends Metric> metrics) {
    var families = new MetricFamilies();
    for (Export export : EXPORTS) {
      // Kafka gives most figures again by topic, which would count them twice.
      DoubleStream values =
          named(metrics, export.group(), export.source())
              .filter(metric -> !metric.metricName().tags().containsKey("topic"))
              .mapToDouble(KafkaMetrics::value);
      String name = "kafka_" + export.name();
      switch (export.kind()) {
        case TOTAL -> families.counter(name, export.help()).addMetric(List.of(), values.sum());
        case SUM -> MetricFamilies.add(families.gauge(name, export.help()), values.sum());
        case WORST ->
            MetricFamilies.add(families.gauge(name, export.help()), values.max().orElse(0));
        case WORST_MILLIS ->
            MetricFamilies.add(families.gauge(name, export.help()), values.max().orElse(0) / 1_000);
      }
    }
    var lag =
        families.gauge(
            "kafka_consumer_lag_records",
            "Records not yet fetched from this instance's partitions.",
            "topic");
    lagByTopic(metrics).forEach((topic, records) -> MetricFamilies.add(lag, records, topic));
    return families.all();
  }

  /**
   * Kafka may tag one partition's lag twice, with the topic's dots as they are and as underscores.
   */
  private static Map<String, Double> lagByTopic(Map<MetricName, ? extends Metric> metrics) {
    Map<String, Double> lags = new TreeMap<>();
    named(metrics, FETCH, "records-lag")
        .forEach(
            metric ->
                lags.merge(
                    metric.metricName().tags().getOrDefault("topic", ""),
                    value(metric),
                    Double::sum));
    for (String topic : List.copyOf(lags.keySet())) {
      if (topic.contains(".")) {
        lags.remove(topic.replace('.', '_'));
      }
    }
    return lags;
  }

  private static Stream<? extends Metric> named(
      Map<MetricName, ? extends Metric> metrics, String group, String name) {
    return metrics.values().stream()
        .filter(
            metric ->
                metric.metricName().name().equals(name)
                    && metric.metricName().group().equals(group));
  }

  /** Kafka reports NaN for a window without samples. */
  private static double value(Metric metric) {
    return metric.metricValue() instanceof Number number && Double.isFinite(number.doubleValue())
        ? number.doubleValue()
        : 0;
  }
}
