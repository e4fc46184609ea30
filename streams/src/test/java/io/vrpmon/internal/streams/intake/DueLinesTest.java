package io.vrpmon.internal.streams.intake;

import static org.assertj.core.api.Assertions.assertThat;

import io.vrpmon.internal.model.inference.families.ModelCatalog;
import io.vrpmon.internal.model.market.calendar.ExchangeCalendar;
import io.vrpmon.internal.model.market.sequencing.SequencerSettings;
import io.vrpmon.internal.model.monitor.fold.ModelRun;
import io.vrpmon.internal.model.monitor.fold.MonitorSettings;
import io.vrpmon.internal.streams.settings.SymbolSettings;
import io.vrpmon.internal.streams.stage.Micros;
import io.vrpmon.schemas.Topic;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class DueLinesTest {
  /** New York opens at 14:30 UTC and closes at 21:00, and the session is final at 21:30. */
  @Test
  void onEachFeedOnlyTheFirstInputPastALineAndItsGraceIsAwaited() {
    var settings =
        SymbolSettings.of(
            Set.of(Topic.TICKS),
            SequencerSettings.of(ExchangeCalendar.named("XNYS")).withInterval(Duration.ofHours(2)),
            MonitorSettings.of(List.of(ModelRun.of(ModelCatalog.named("dufays-sv")))));
    var lines = new DueLines();
    for (String feed : List.of("TICKS SPX", "TICKS NDX")) {
      assertThat(
              Stream.iterate(Instant.parse("2024-03-04T14:00:00Z"), time -> time.plusSeconds(1))
                  .limit(9 * 3_600)
                  .filter(time -> lines.isAwaited(feed, settings, Micros.of(time)))
                  .map(time -> time.toString().substring(11, 19)))
          .containsExactly("14:00:00", "16:30:03", "18:30:03", "20:30:03", "21:30:03");
    }
  }
}
