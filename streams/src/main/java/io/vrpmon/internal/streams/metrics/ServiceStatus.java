package io.vrpmon.internal.streams.metrics;

import io.vrpmon.internal.streams.delivery.DeliveryStatus;
import io.vrpmon.internal.streams.intake.Blockage;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.Metric;
import org.apache.kafka.common.MetricName;

/** What only the running topologies know. Any thread may ask, and no call may block. */
public interface ServiceStatus {
  /** False once only a restart can help. */
  boolean alive();

  /** Whether the topologies are processing, as opposed to starting, rebalancing or restoring. */
  boolean ready();

  /** The metrics of Kafka Streams and its clients. */
  Map<MetricName, ? extends Metric> kafkaMetrics();

  /** Inputs held back until their turn in event time. */
  long waitingInputs();

  /** Symbols whose inputs are due and have waited too long. */
  long stalledSymbols();

  /** The partitions, of all instances, where reading stands still. */
  List<Blockage> blockages();

  /** The room left on the disk that holds the stores. */
  long freeDiskBytes();

  /** Journal lines that a filter has yet to take. */
  long filterBacklog();

  boolean waitingForRegistry();

  /** False while the configuration file holds a change that was refused. */
  default boolean followsConfiguration() {
    return true;
  }

  /** One for each receiver of alerts. */
  default List<DeliveryStatus> deliveries() {
    return List.of();
  }
}
