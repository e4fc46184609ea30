package io.vrpmon.internal.app.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import io.vrpmon.internal.app.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Which models and parameters a replay runs, and what it says of them. */
class ReplayModelsTest {
  @TempDir private Path folder;
  private Path daily;

  @BeforeEach
  void writeClosesAndAnIndex() throws IOException {
    daily =
        Files.writeString(
            folder.resolve("daily.csv"),
            """
            date,close,rv,iv_30d
            2005-03-01,1210.4,0.00003,12.0
            2005-03-02,1210.1,0.00004,12.5
            2005-03-03,1210.5,0.00004,12.9
            2005-03-04,1222.1,0.00003,11.9
            """);
  }

  @Test
  void aModelThatLacksItsInputsIsLeftOutAndTheOthersGiveTheirOwnFigures() throws IOException {
    Cli.ok(replay("--model", "dufays-sv"));
    String alone = Files.readString(states());

    assertThat(Cli.ok(replay("--model", "chen-poon,dufays-sv")).err())
        .containsPattern("warning: chen-poon needs implied cumulants.* so it is left out");
    assertThat(states()).hasContent(alone);
    assertThat(refusal(replay("--model", "chen-poon"))).contains("needs implied cumulants");
  }

  @Test
  void outputsNameTheSetThatWasAskedFor() {
    assertThat(Cli.ok(replay("--model", "martin-forbes-grose@published:bootstrap")).err())
        .contains("fitted on data through 2006-05-30")
        .doesNotContain("partial");
    assertThat(states()).content().contains(",martin-forbes-grose:bootstrap,", ",published,");
  }

  @Test
  void aFailedAndPartialFitIsReplayedWithAWarningOfEachAndOfItsDefaultsHindsight()
      throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("fit.json"),
            """
            {"model": "dufays-sv", "data_through": "1999-12-31", "parameters": {"kappa": 2},
             "diagnostics": {"passed": false}}
            """);

    assertThat(Cli.ok(replay("--params", file)).err())
        .contains("failed its diagnostics")
        .contains("are partial, and these keep their defaults: theta, sigma")
        .contains("fitted on data through 2015-12-31");
    assertThat(refusal(replay("--params", file, "--model", "dufays-sv@published")))
        .contains("cannot take a parameter file too");
  }

  private static String refusal(Object... args) {
    Cli refused = Cli.run(args);
    assertThat(refused.exitCode()).isEqualTo(2);
    return refused.err();
  }

  private Path states() {
    return folder.resolve("out/states.csv");
  }

  private Object[] replay(Object... models) {
    return Stream.concat(
            Stream.of("replay", "--daily", daily, "--paths", 0, "--out", folder.resolve("out")),
            Stream.of(models))
        .toArray();
  }
}
