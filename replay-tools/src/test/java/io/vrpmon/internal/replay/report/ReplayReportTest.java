package io.vrpmon.internal.replay.report;

import static org.assertj.core.api.Assertions.assertThat;

import io.vrpmon.internal.model.inference.contract.ModelDefinition;
import io.vrpmon.internal.model.inference.families.ModelCatalog;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.monitor.fold.ModelRun;
import io.vrpmon.internal.model.monitor.fold.Monitor;
import io.vrpmon.internal.model.monitor.fold.MonitorSettings;
import io.vrpmon.internal.testing.Sample;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReplayReportTest {
  @TempDir Path folder;

  @Test
  void thePageShowsEachModelAndItsHindsightAndKeepsASymbolAsText() throws IOException {
    ModelDefinition model = ModelCatalog.named("fulop-li");
    Monitor monitor =
        new Monitor(
            "<b>",
            MonitorSettings.of(
                    List.of(ModelRun.of(model), ModelRun.of(ModelCatalog.named("fulop-li-cev"))))
                .withForecastPaths(256));
    ReplayReport report = new ReplayReport("<b>", ZoneOffset.UTC);
    for (Observation day : Sample.of(model.build(model.defaults()), 10, 1).history()) {
      for (Observation seen :
          List.of(
              day.asNowcast(day.time().minusSeconds(7200), 0.7),
              day.asNowcast(day.time().minusSeconds(3600), 0.8),
              day)) {
        report.observe(seen);
        monitor.accept(seen, report);
      }
    }

    report.write(folder.resolve("report.html"));

    assertThat(Files.readString(folder.resolve("report.html")))
        .contains(
            "Replay of &lt;b&gt;",
            "10 sessions from 2001-01-01 to 2001-01-12",
            "<td>pool</td>",
            "10 sessions of this replay have hindsight")
        .doesNotContain("<b>", ">NaN", "http:", "https:");
  }

  @Test
  void aReplayOfNothingSaysSo() throws IOException {
    new ReplayReport("SPX", ZoneOffset.UTC).write(folder.resolve("report.html"));

    assertThat(Files.readString(folder.resolve("report.html"))).contains("No session closed");
  }
}
