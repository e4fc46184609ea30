package io.vrpmon.internal.app.service;

import static org.assertj.core.api.Assertions.assertThat;

import io.vrpmon.internal.app.Cli;
import io.vrpmon.internal.model.market.journal.JournalEntry;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.sandbox.Sandbox;
import io.vrpmon.internal.streams.cluster.Cluster;
import io.vrpmon.internal.streams.cluster.JournalReader;
import io.vrpmon.internal.streams.records.OutputRecords;
import io.vrpmon.internal.streams.service.Service;
import io.vrpmon.internal.testing.Prerequisites;
import io.vrpmon.schemas.Alert;
import io.vrpmon.schemas.Reject;
import io.vrpmon.schemas.State;
import io.vrpmon.schemas.Topic;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.DecoderFactory;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * This build takes over from a service of release 0.1.0. That one had filtered 200 sessions of
 * {@code daily.csv}, more than its store kept, under a refit of each model. It stopped with alerts
 * firing on a crash and with five more sessions unread in its input topics.
 */
@Tag("integration")
class TakeoverTest {
  private static final Path FROZEN =
      Prerequisites.root().resolve("app/src/test/resources/released/0.1.0");
  private static final Path SCHEMAS = Prerequisites.root().resolve("schemas/released/0.1.0");
  private static final String YAML =
      """
      defaults:
        inputs: [closes, implied, realized]
        forecast-paths: 256
        models: [desk, {model: dufays-sv, particles: 32}]
      """;

  /** The magic byte and the schema's number stand before a record. */
  private static final int FRAME_HEAD = 5;

  @TempDir private Path folder;

  @Test
  void nothingIsLostTheOldPastCanBeCorrectedAndAnOldSubscriberReadsOn() throws Exception {
    try (var sandbox = Sandbox.start(Sandbox.Options.TEMPORARY)) {
      var access = sandbox.access();
      FrozenCluster.thaw(
          FROZEN.resolve("cluster.json.gz"),
          new Cluster(access.kafka(), access.registry(), "frozen."));
      String state = "instance: {state-directory: '" + folder.resolve("state") + "'}\n";
      try (var site = new Installation(folder, access, "frozen.", 2, state + YAML);
          var service = Service.start(site.settings)) {
        site.await(
            "the five unread sessions",
            () -> site.seen(Topic.STATES, State.class).size() >= 2 * 205);
        LocalDate old = site.seen(Topic.STATES, State.class).get(2 * 190).getDate();
        Cli corrected =
            Cli.ok(
                "correct",
                "--symbol",
                "SPX",
                "--date",
                old,
                "--close",
                1500,
                "--reason",
                "a test",
                "--config",
                site.file);
        Cli restored =
            Cli.ok(
                "publish",
                "--daily",
                FROZEN.resolve("daily.csv"),
                "--restate",
                "--reason",
                "undo",
                "--config",
                site.file);
        site.await(
            "the last session", () -> site.seen(Topic.STATES, State.class).size() >= 2 * 210);
        service.requireAlive();

        assertThat(corrected.out()).contains("revision 1", old + " return: ");
        assertThat(restored.out()).contains("0 added and 2 corrected", "revision 2", "5 to closes");
        List<JournalEntry> journal = JournalReader.read(site.cluster, "SPX");
        assertThat(journal.stream().filter(Observation.class::isInstance).map(JournalEntry::date))
            .hasSize(210)
            .doesNotHaveDuplicates();
        List<State> states = site.seen(Topic.STATES, State.class);
        assertThat(states.subList(2 * 200, states.size()))
            .allMatch(one -> one.getParameterVersion().equals("refit"))
            .isEqualTo(
                OutputRecords.of("SPX", site.symbol("SPX").monitor(), journal)
                    .get(Topic.STATES)
                    .subList(2 * 200, 2 * 210));
        assertThat(site.seen(Topic.REJECTS, Reject.class)).isEmpty();
        requireEpisodesToCarryOver(
            site.seen(Topic.ALERTS, Alert.class), states.get(2 * 199).getDate());
        assertThat(readByTheReleasedSchemas(site))
            .contains(
                Topic.CLOSES,
                Topic.JOURNAL,
                Topic.STATES,
                Topic.PREMIA,
                Topic.DENSITIES,
                Topic.OUTCOMES,
                Topic.RISK_AVERSION,
                Topic.ALERTS);
      }
    }
  }

  /** No alert fires or resolves twice in a row, and the crash's are resolved by this build. */
  private static void requireEpisodesToCarryOver(List<Alert> alerts, LocalDate crash) {
    Set<String> firing = new HashSet<>();
    for (Alert alert : alerts) {
      String episode = alert.getModel() + " " + alert.getRule();
      assertThat(alert.getFiring() ? firing.add(episode) : firing.remove(episode))
          .as("%s", alert)
          .isTrue();
    }
    assertThat(alerts)
        .filteredOn(
            alert -> alert.getModel().equals("dufays-sv") && alert.getRule().equals("surprise"))
        .anyMatch(alert -> alert.getFiring() && alert.getDate().equals(crash))
        .anyMatch(alert -> !alert.getFiring() && alert.getDate().isAfter(crash));
    assertThat(alerts).extracting(Alert::getRule).doesNotContain("journal-gap", "model-failure");
  }

  /**
   * Reads every released topic as a subscriber of the release does, and returns those with records.
   */
  private static Set<Topic> readByTheReleasedSchemas(Installation site) throws Exception {
    Set<Topic> read = EnumSet.noneOf(Topic.class);
    Map<Integer, Schema> writers = new HashMap<>();
    for (Topic topic : Topic.values()) {
      Path file = SCHEMAS.resolve(topic.schema().getName() + ".avsc");
      if (!Files.exists(file)) {
        continue;
      }
      Schema released = new Schema.Parser().parse(file.toFile());
      List<byte[]> frames = new ArrayList<>();
      try (var reader = site.cluster.reader(List.of(topic))) {
        reader.readToEnd(record -> frames.add(record.value()));
      }
      for (byte[] frame : frames) {
        int id = ByteBuffer.wrap(frame).getInt(1);
        if (!writers.containsKey(id)) {
          writers.put(id, FrozenCluster.schema(id, site.cluster));
        }
        GenericRecord record =
            new GenericDatumReader<GenericRecord>(writers.get(id), released)
                .read(
                    null,
                    DecoderFactory.get()
                        .binaryDecoder(frame, FRAME_HEAD, frame.length - FRAME_HEAD, null));
        assertThat(record.get("symbol")).hasToString("SPX");
        read.add(topic);
      }
    }
    return read;
  }
}
