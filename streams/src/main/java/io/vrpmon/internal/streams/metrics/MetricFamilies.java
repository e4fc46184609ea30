package io.vrpmon.internal.streams.metrics;

import io.prometheus.client.Collector.MetricFamilySamples;
import io.prometheus.client.CounterMetricFamily;
import io.prometheus.client.GaugeMetricFamily;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The metric families of one scrape, in the order in which they are declared. */
final class MetricFamilies {
  private final List<MetricFamilySamples> all = new ArrayList<>();

  GaugeMetricFamily gauge(String name, String help, String... labels) {
    var family = new GaugeMetricFamily(name, help, List.of(labels));
    all.add(family);
    return family;
  }

  CounterMetricFamily counter(String name, String help, String... labels) {
    var family = new CounterMetricFamily(name, help, List.of(labels));
    all.add(family);
    return family;
  }

  List<MetricFamilySamples> all() {
    return all;
  }

  /** Adds a sample, unless the figure is missing. */
  static void add(GaugeMetricFamily family, @Nullable Number value, String... labels) {
    if (value != null) {
      family.addMetric(List.of(labels), value.doubleValue());
    }
  }

  static int flag(boolean value) {
    return value ? 1 : 0;
  }
}
