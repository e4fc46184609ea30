package io.vrpmon.internal.app.service;

import static org.assertj.core.api.Assertions.assertThat;

import io.vrpmon.internal.model.inference.contract.ModelDefinition;
import io.vrpmon.internal.model.inference.families.ModelCatalog;
import io.vrpmon.internal.model.market.journal.ParameterSet;
import io.vrpmon.internal.model.monitor.fold.ModelRun;
import io.vrpmon.internal.replay.files.ParameterFile;
import io.vrpmon.internal.streams.records.ParameterRecords;
import io.vrpmon.internal.testing.Prerequisites;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReleasedParameterFileTest {
  @Test
  void theFirstReleasesFileIsReadAndCrossesTheTopicUnchanged() {
    ParameterSet set =
        ParameterFile.read(
            Prerequisites.root().resolve("app/src/test/resources/released/0.1.0/parameters.json"));

    assertThat(set)
        .isEqualTo(
            new ParameterSet(
                "dufays-sv",
                "2024-03-04",
                Map.of("kappa", 5.5, "theta", 0.035, "sigma", 0.45, "rho", -0.75),
                Map.of("theta", 0.005),
                List.of(Map.of("theta", 0.03), Map.of("theta", 0.04)),
                LocalDate.of(2024, 3, 4),
                LocalDate.of(2024, 3, 6)))
        .isEqualTo(ParameterRecords.toSet(ParameterRecords.toRecord("SPX", set)));
  }

  /** The file is a fit by the first release, whose desk had other equations. */
  @Tag("integration")
  @Test
  void aFitOfTheFirstDeskRunsOnWhatStillAppliesAndSaysSo(@TempDir Path folder) throws Exception {
    Path file =
        Prerequisites.root().resolve("app/src/test/resources/released/0.1.0/desk-parameters.json");

    ParameterSet set = ParameterFile.readPassed(file);

    assertThat(set.parameters())
        .containsOnlyKeys("mu", "base_variance", "rv_scale", "weekend_weight")
        .containsEntry("rv_scale", 0.7996227415156857);
    assertThat(set.draws()).isEmpty();
    try (var price =
        new Launched(folder, Map.of(), "price", "--params", file, "--state", "V=0.04,tail=1")) {
      price.await("earlier form of desk and no longer describe it well");
      price.await("tail is an entry of an earlier form");
      price.await("expected_variance");
    }
  }

  @Test
  void aFewValuesForTheFirstDeskKeepThoseThatItStillHas() {
    ParameterSet few = ParameterSet.of("desk", "v", Map.of("base_intensity", 4.0, "tail_sd", 0.1));
    ModelDefinition desk = ModelCatalog.named("desk");

    assertThat(ModelRun.of(desk).withParameters(few).values().get("base_intensity")).isEqualTo(4);
    assertThat(desk.former().note(few).orElseThrow()).endsWith("these have no effect: tail_sd");
  }
}
