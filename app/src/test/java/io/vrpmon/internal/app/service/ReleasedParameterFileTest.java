package io.vrpmon.internal.app.service;

import static org.assertj.core.api.Assertions.assertThat;

import io.vrpmon.internal.model.market.journal.ParameterSet;
import io.vrpmon.internal.replay.files.ParameterFile;
import io.vrpmon.internal.streams.records.ParameterRecords;
import io.vrpmon.internal.testing.Prerequisites;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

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
}
