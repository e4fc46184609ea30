package io.vrpmon.internal.app.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import io.vrpmon.History;
import io.vrpmon.Model;
import io.vrpmon.Models;
import io.vrpmon.internal.app.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LibraryAgreementTest {
  @Test
  void theLibraryGivesTheFiguresOfReplayBitForBit(@TempDir Path folder) throws IOException {
    Path daily = folder.resolve("daily.csv");
    Cli.ok("simulate", "--days=40", "--out", daily);
    Cli.ok("replay", "--daily", daily, "--horizons=30", "--paths=256", "--seed=7", "--out", folder);
    List<String> lines = Files.readAllLines(folder.resolve("premia.csv"));
    int column = List.of(lines.get(0).split(",", -1)).indexOf("vrp_q05");

    Model model = Models.named(Models.names().get(0)).withSeed(7);

    assertThat(model.filter(History.read(daily)).premium(30).q05())
        .hasSize(40)
        .containsExactly(
            lines.stream()
                .skip(1)
                .mapToDouble(line -> Double.parseDouble(line.split(",", -1)[column]))
                .toArray());
  }
}
