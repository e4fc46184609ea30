package io.vrpmon.internal.streams.cluster;

import static org.apache.kafka.common.config.TopicConfig.MIN_IN_SYNC_REPLICAS_CONFIG;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.CreateTopicsOptions;
import org.apache.kafka.clients.admin.CreateTopicsResult;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.errors.RetriableException;

/**
 * How many copies a new topic gets, and how many must hold a record before it counts as written.
 * Kafka's own defaults are one of each, with which a lost disk loses the journal.
 *
 * @param factor the number of copies, or {@link #UNSET}
 * @param topicSettings {@code min.insync.replicas}, where the broker's default is too low
 */
public record Replication(int factor, Map<String, String> topicSettings) {
  /** Kafka's word for a replication factor that is left to the broker. */
  public static final int UNSET = -1;

  /** Leaves the number of copies, and how many must be in sync, to the broker. */
  public static final Replication BROKERS_OWN = new Replication(UNSET, Map.of());

  /** With three copies, two of them in sync, any one broker can fail and writing goes on. */
  static final int SAFE_FACTOR = 3;

  static final int SAFE_IN_SYNC = 2;

  /**
   * Raises the broker's defaults to the safe figures as far as the cluster allows, and never lowers
   * them. It asks by dry runs of creating a topic, which need no right beyond creating ours.
   *
   * @param wanted the user's factor, which stands, or {@link #UNSET}
   */
  static Replication choose(Admin admin, String prefix, int wanted)
      throws ExecutionException, InterruptedException {
    String name = prefix + "replication-dry-run";
    Optional<Replication> usual = dryRun(admin, name, wanted);
    if (wanted != UNSET) {
      return usual.orElse(new Replication(wanted, Map.of()));
    }
    int usualFactor = usual.map(Replication::factor).orElse(0);
    for (int factor = SAFE_FACTOR; factor > usualFactor; factor--) {
      Optional<Replication> safer = dryRun(admin, name, factor);
      if (safer.isPresent()) {
        return safer.get();
      }
    }
    return usual.orElse(BROKERS_OWN);
  }

  /** False if the broker does not report {@code min.insync.replicas} at all. */
  static boolean needsMoreInSync(int factor, Config topic) {
    ConfigEntry inSync = topic.get(MIN_IN_SYNC_REPLICAS_CONFIG);
    return factor >= SAFE_FACTOR
        && inSync != null
        && inSync.value() != null
        && Integer.parseInt(inSync.value()) < SAFE_IN_SYNC;
  }

  /** Empty if the cluster would refuse a topic with this factor. */
  private static Optional<Replication> dryRun(Admin admin, String name, int factor)
      throws ExecutionException, InterruptedException {
    CreateTopicsResult result =
        admin.createTopics(
            List.of(new NewTopic(name, 1, (short) factor)),
            new CreateTopicsOptions().validateOnly(true));
    try {
      int granted = result.replicationFactor(name).get();
      boolean raise = needsMoreInSync(granted, result.config(name).get());
      return Optional.of(
          new Replication(
              granted,
              raise
                  ? Map.of(MIN_IN_SYNC_REPLICAS_CONFIG, Integer.toString(SAFE_IN_SYNC))
                  : Map.of()));
    } catch (ExecutionException e) {
      // A time-out is not a refusal, and must not lead to a lower factor.
      if (e.getCause() instanceof RetriableException) {
        throw e;
      }
      return Optional.empty();
    }
  }
}
