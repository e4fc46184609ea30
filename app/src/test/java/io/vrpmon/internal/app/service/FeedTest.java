package io.vrpmon.internal.app.service;

import static org.assertj.core.api.Assertions.assertThat;

import io.vrpmon.internal.model.market.calendar.ExchangeCalendar;
import io.vrpmon.internal.model.market.sequencing.SequencerSettings;
import java.time.Instant;
import java.time.LocalDate;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FeedTest {
  @ParameterizedTest
  @CsvSource({
    "2024-03-04T17:00:00Z, 2024-03-04", // in the session
    "2024-03-04T21:15:00Z, 2024-03-04", // the VIX's close
    "2024-03-05T01:00:00Z, 2024-03-04", // an evening print
    "2024-03-05T09:00:00Z, 2024-03-04", // before the next open
    "2024-03-09T01:00:00Z, 2024-03-08" // Friday evening
  })
  void theSessionThatAFeedCompletesIsTheLastThatHadOpened(Instant last, LocalDate session) {
    assertThat(Feed.lastOpened(SequencerSettings.of(ExchangeCalendar.named("XNYS")), last))
        .isEqualTo(session);
  }
}
