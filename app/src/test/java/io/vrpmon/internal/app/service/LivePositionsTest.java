package io.vrpmon.internal.app.service;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.vrpmon.internal.app.Cli;
import io.vrpmon.internal.app.sandbox.SharedSandbox;
import io.vrpmon.schemas.Premium;
import io.vrpmon.schemas.Reject;
import io.vrpmon.schemas.Topic;
import io.vrpmon.schemas.Valuation;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("integration")
class LivePositionsTest {
  private static final String YAML =
      "defaults: {inputs: [closes, implied, realized], forecast-paths: 256}";

  @TempDir private Path folder;

  @Test
  void theServiceTheSheetOfItsJournalAndTheSheetOfTheFilesAgree() throws Exception {
    Path market = folder.resolve("sim.csv");
    Cli.ok("simulate", "--days=40", "--out", market);
    List<String> rows = Files.readAllLines(market);
    String start = rows.get(30).split(",", -1)[0];
    String last = rows.get(rows.size() - 1).split(",", -1)[0];
    Path book =
        Files.writeString(
            folder.resolve("book.csv"),
            "id,vega,strike,start,days\na,-100000,19,%s,30\nb,40000,20,%s,91\n"
                .formatted(start, last));

    try (var site = new Installation(folder, SharedSandbox.access(), 2, YAML);
        var service = Launched.service(site.file, folder)) {
      Cli.ok("publish", "--daily", market, "--config", site.file);
      site.await(
          "the last close",
          () ->
              site.seen(Topic.PREMIA, Premium.class).stream()
                  .anyMatch(one -> one.getDate().toString().equals(last)));
      Cli.ok("publish", "--positions", book, "--config", site.file);
      site.await(
          "both positions",
          () ->
              site.seen(Topic.VALUATIONS, Valuation.class).stream()
                  .anyMatch(one -> one.getPositions().size() == 2));
      service.stop();

      List<Valuation> published = site.seen(Topic.VALUATIONS, Valuation.class);
      double loss = published.get(published.size() - 1).getBook().getVar99();
      JsonNode fromJournal = json(Cli.ok("today", "--journal", "--config", site.file, "--json"));
      JsonNode fromFiles =
          json(
              Cli.ok(
                  "today",
                  "--daily",
                  market,
                  "--positions",
                  book,
                  "--config",
                  site.file,
                  "--json"));
      assertThat(fromJournal).isEqualTo(fromFiles);
      assertThat(fromJournal.at("/book/var99").asDouble()).isEqualTo(loss);
      Cli.ok("replay", "--journal", "--config", site.file, "--out", folder.resolve("audit"));
      assertThat(folder.resolve("audit/valuations.csv"))
          .content()
          .contains(",a,running,", ",b,new,", ",,book,");
      assertThat(site.seen(Topic.REJECTS, Reject.class)).isEmpty();
    }
  }

  private static JsonNode json(Cli run) throws Exception {
    return new ObjectMapper().readTree(run.out());
  }
}
