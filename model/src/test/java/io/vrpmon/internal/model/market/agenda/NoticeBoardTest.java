package io.vrpmon.internal.model.market.agenda;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.vrpmon.internal.model.market.calendar.ExchangeCalendar;
import java.time.LocalDate;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NoticeBoardTest {
  private final NoticeBoard board = new NoticeBoard(ExchangeCalendar.named("XNYS"));

  private void post(String kind, String... dates) {
    board.post(
        new AdvanceNotice.EventList(
            kind,
            Stream.of(dates).map(date -> new EventDate(LocalDate.parse(date), null)).toList()));
  }

  @ParameterizedTest
  @CsvSource({
    "XNYS, 2024-03-27, , 2024-03-27",
    "XNYS, 2024-03-27, 15:59, 2024-03-27",
    "XNYS, 2024-03-27, 16:00, 2024-03-28",
    "XNYS, 2024-03-28, After Market Close, 2024-04-01",
    "XNYS, 2024-03-28, BMO, 2024-03-28",
    "XNYS, 2024-03-31, , 2024-04-01",
    "XNYS, 2024-07-03, 14:00, 2024-07-05",
    "CMES, 2024-03-26, 18:00, 2024-03-27",
    "24X7, 2024-03-31, 23:00, 2024-03-31"
  })
  void anEventFallsInTheFirstSessionThatClosesAfterIt(
      String market, LocalDate date, @Nullable String time, LocalDate session) {
    LocalTime clock =
        time == null ? null : EventDate.timeInWords(time).orElseGet(() -> LocalTime.parse(time));

    assertThat(
            new EventDate(date, clock)
                .in(ExchangeCalendar.named(market), "a")
                .map(ScheduledEvent::session))
        .contains(session);
  }

  @Test
  void aListReplacesOnlyItsOwnKind() {
    post("Earnings", "2024-04-25", "2024-07-25");
    post("FOMC", "2024-05-01", "2024-05-01");
    post("earnings", "2024-04-30");

    assertThat(board.agendaOn(LocalDate.of(2024, 4, 1)).events())
        .extracting(event -> event.kind() + " " + event.session())
        .containsExactly("earnings 2024-04-30", "fomc 2024-05-01");
  }

  @Test
  void closuresCountOnlyOnceTheSymbolHasAList() {
    LocalDate afterEaster = LocalDate.of(2024, 4, 1);
    assertThat(board.agendaOn(afterEaster)).isEqualTo(Agenda.NONE);
    post("a", "2024-04-03");
    List<String> seen = new ArrayList<>();

    board
        .agendaOn(afterEaster)
        .walk(afterEaster, (kind, days, sessions) -> seen.add(kind + " " + days + " " + sessions));

    assertThat(seen)
        .startsWith("holiday 0 0", "weekend 0 0", "a 2 2", "weekend 7 5")
        .contains("holiday 57 40");
  }

  @Test
  void aKindTooManyIsRefusedAndChangesNothing() {
    IntStream.range(0, NoticeBoard.MAX_KINDS).forEach(i -> post("kind " + i, "2024-04-03"));

    assertThatThrownBy(() -> post("more", "2024-04-03")).hasMessageContaining("at most 32 kinds");
    assertThat(board.agendaOn(LocalDate.of(2024, 4, 1)).events()).hasSize(NoticeBoard.MAX_KINDS);
  }
}
