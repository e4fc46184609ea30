package io.vrpmon.internal.replay.calibration;

import static org.assertj.core.api.Assertions.assertThat;

import io.vrpmon.internal.model.inference.estimation.Estimator;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CheckpointTest {
  @TempDir Path folder;

  @Test
  void aCheckpointServesOnlyItsOwnFitAndOnlyWhole() throws IOException {
    Path path = folder.resolve("fit.checkpoint");
    List<String> notes = new ArrayList<>();
    new Checkpoint(path, "a", notes::add).saveState(out -> out.writeInt(42));

    assertThat(new Checkpoint(path, "a", notes::add).state().orElseThrow().readInt()).isEqualTo(42);
    assertThat(new Checkpoint(path, "b", notes::add).state()).isEmpty();

    double[][][] draws = {{{1, 2}, {3, 4}}};
    new Checkpoint(path, "a", notes::add).saveResult(new Estimator.Result(draws, Map.of("x", 5.0)));
    Estimator.Result result = new Checkpoint(path, "a", notes::add).result().orElseThrow();
    assertThat(result.draws()).isDeepEqualTo(draws);
    assertThat(result.diagnostics()).isEqualTo(Map.of("x", 5.0));

    Files.write(path, Arrays.copyOf(Files.readAllBytes(path), 40));
    assertThat(new Checkpoint(path, "a", notes::add).result()).isEmpty();
    assertThat(notes).last().asString().endsWith("starting afresh");
  }
}
