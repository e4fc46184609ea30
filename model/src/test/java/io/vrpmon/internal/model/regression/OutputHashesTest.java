package io.vrpmon.internal.model.regression;

import static org.assertj.core.api.Assertions.assertThat;

import io.vrpmon.internal.model.inference.contract.FilterSettings;
import io.vrpmon.internal.model.inference.contract.ScoredPaths;
import io.vrpmon.internal.model.inference.families.ModelCatalog;
import io.vrpmon.internal.model.market.journal.JournalEntry;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.journal.ParameterChange;
import io.vrpmon.internal.model.market.journal.ParameterSet;
import io.vrpmon.internal.model.monitor.fold.ModelRun;
import io.vrpmon.internal.model.monitor.fold.Monitor;
import io.vrpmon.internal.model.monitor.fold.MonitorSettings;
import io.vrpmon.internal.testing.Outputs;
import io.vrpmon.internal.testing.Sample;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Holds every model and filter to the bits that it gave when its hashes were committed, on any JVM.
 * After a change that is meant to move figures, run this test with {@code -Dhashes.update}, and say
 * in the commit why they moved.
 */
class OutputHashesTest {
  private static final Path FOLDER =
      Path.of(System.getProperty("vrpmon.root"), "model/src/test/resources/output-hashes");
  private static final int SESSIONS = 30;
  private static final int PARTICLES = 32;

  static Stream<String> filters() {
    return ModelCatalog.all().stream()
        .flatMap(
            model -> model.filters().stream().map(filter -> model.name() + "." + filter.kind()));
  }

  @ParameterizedTest
  @MethodSource("filters")
  void aModelAndFilterGiveTheCommittedBits(String name) throws Exception {
    String[] parts = name.split("\\.", -1);
    ModelRun run = small(parts[0], parts[1]);
    OutputDigests digests = new OutputDigests();
    outputs(List.of(run)).list().forEach(digests::add);
    assertThat(digests.hashes()).containsKeys("states", "premia", "densities", "outcomes");
    compare(name, digests);
  }

  @Test
  void thePoolGivesTheCommittedBits() throws Exception {
    OutputDigests digests = new OutputDigests();
    outputs(List.of(small("fulop-li-cev", "particle"), small("dufays-svcj", "returns")))
        .ofModel(Monitor.POOL)
        .list()
        .forEach(digests::add);
    compare(Monitor.POOL, digests);
  }

  @Test
  void chenAndPoonsSmootherGivesTheCommittedBits() throws Exception {
    ModelRun run = small("chen-poon", "particle");
    List<Observation> history = Sample.of(run.model(), SESSIONS, 1).history();
    OutputDigests digests = new OutputDigests();
    for (double[][] path :
        ScoredPaths.of(run.definition(), run.values()).smooth(history, 4 * PARTICLES, 8, 1)) {
      for (double[] point : path) {
        digests.add("paths", Arrays.stream(point).boxed().toList());
      }
    }
    compare("chen-poon.smoother", digests);
  }

  private static ModelRun small(String model, String filter) {
    ModelRun run = ModelRun.of(ModelCatalog.named(model));
    FilterSettings settings = run.definition().filter(filter);
    return run.withFilter(settings.withParticles(PARTICLES));
  }

  private static Outputs outputs(List<ModelRun> runs) {
    Monitor monitor = new Monitor("X", MonitorSettings.of(runs).withForecastPaths(256));
    return Outputs.of(monitor, journal(runs.get(0)));
  }

  /** The model's own history, with a nowcast, an empty session, a fall of 8% and a refresh. */
  private static List<JournalEntry> journal(ModelRun run) {
    List<Observation> history = Sample.of(run.model(), SESSIONS, 1).history();
    List<JournalEntry> journal = new ArrayList<>();
    for (int t = 0; t < SESSIONS; t++) {
      Observation session = history.get(t);
      switch (t) {
        case 5 -> journal.add(session.asNowcast(session.time().minusSeconds(3600), 0.8));
        case 8 ->
            journal.add(
                new ParameterChange(
                    session.date(),
                    session.time(),
                    ParameterSet.of(run.definition().name(), "refreshed", Map.of())));
        case 12 -> session = Observation.empty(session.date(), session.time());
        case 26 -> session = session.withReturn(-0.08);
        default -> {}
      }
      journal.add(session);
    }
    return journal;
  }

  private static void compare(String name, OutputDigests digests)
      throws IOException, NoSuchAlgorithmException {
    List<String> lines = new ArrayList<>();
    digests.hashes().forEach((kind, hash) -> lines.add(kind + " " + hash));
    Path file = FOLDER.resolve(name + ".txt");
    if (System.getProperty("hashes.update") != null) {
      Files.createDirectories(FOLDER);
      Files.write(file, lines);
    }
    assertThat(lines).as("the hashes of %s", name).isEqualTo(Files.readAllLines(file));
  }
}
