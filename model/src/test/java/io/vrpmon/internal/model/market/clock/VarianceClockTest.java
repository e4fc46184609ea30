package io.vrpmon.internal.model.market.clock;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.kernels.StandardNormal;
import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.market.agenda.AdvanceNotice;
import io.vrpmon.internal.model.market.agenda.Agenda;
import io.vrpmon.internal.model.market.agenda.EventDate;
import io.vrpmon.internal.model.market.agenda.NoticeBoard;
import io.vrpmon.internal.model.market.agenda.ScheduledEvent;
import io.vrpmon.internal.model.market.calendar.ExchangeCalendar;
import io.vrpmon.internal.model.market.calendar.MarketCalendar;
import io.vrpmon.internal.model.market.journal.Cumulants;
import io.vrpmon.internal.model.market.journal.ImpliedVariance;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.journal.OptionPrice;
import io.vrpmon.internal.model.market.journal.RealizedMeasures;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleSupplier;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

/**
 * A market of constant volatility, 1% a session, whose quotes carry noise and the true price of
 * each event. What the clock learns is held against those true sizes.
 */
class VarianceClockTest {
  private static final MarketCalendar NEW_YORK = ExchangeCalendar.named("XNYS");
  private static final LocalDate START = LocalDate.of(2001, 1, 2);
  private static final double ORDINARY = 1e-4;

  /** Events of one kind, each so many days after the last. */
  private record Kind(String name, int everyDays, double variance, @Nullable LocalTime time) {
    AdvanceNotice list() {
      return new AdvanceNotice.EventList(
          name,
          IntStream.range(1, 400)
              .mapToObj(i -> new EventDate(START.plusDays((long) i * everyDays), time))
              .toList());
    }
  }

  private static List<Observation> market(
      int sessions, double weekend, boolean quoted, Kind... kinds) {
    var board = new NoticeBoard(NEW_YORK);
    board.post(new AdvanceNotice.EventList(ScheduledEvent.WEEKEND, List.of()));
    Map<String, Double> sizes = new HashMap<>();
    for (Kind kind : kinds) {
      board.post(kind.list());
      sizes.put(kind.name, kind.variance);
    }
    var random = new RandomStream(16);
    List<Observation> history = new ArrayList<>();
    for (LocalDate date = START; history.size() < sessions; date = date.plusDays(1)) {
      if (NEW_YORK.session(date).isPresent()) {
        Agenda agenda = board.agendaOn(date);
        double variance =
            ORDINARY
                + priced(agenda, date.minusDays(1), date, sizes)
                + (date.getDayOfWeek() == DayOfWeek.MONDAY ? weekend : 0);
        double implied =
            252 * ORDINARY * Math.exp(0.05 * random.normal())
                + priced(agenda, date, date.plusDays(30), sizes) * 365 / 30;
        history.add(
            Observation.empty(date, NEW_YORK.closingTime(date))
                .withAgenda(agenda)
                .withReturn(Math.sqrt(variance) * random.normal())
                .withImplied(quoted ? List.of(month(implied)) : List.of()));
      }
    }
    return history;
  }

  private static double priced(
      Agenda agenda, LocalDate after, LocalDate through, Map<String, Double> sizes) {
    return agenda.events().stream()
        .filter(event -> event.session().isAfter(after) && !event.session().isAfter(through))
        .mapToDouble(event -> sizes.getOrDefault(event.kind(), 0.0))
        .sum();
  }

  private static ImpliedVariance month(double variance) {
    return new ImpliedVariance(ImpliedVariance.Kind.LOG_CONTRACT, 30, variance);
  }

  private static VarianceClock after(List<Observation> history) {
    var clock = new VarianceClock();
    history.forEach(clock::split);
    return clock;
  }

  private static byte[] bytes(VarianceClock clock) {
    var out = new StateWriter();
    clock.save(out);
    return out.toBytes();
  }

  private static double detail(MarketTime time, String name) {
    return time.details().getOrDefault(name, Double.NaN);
  }

  @Test
  void eachKindLearnsItsOwnSizeWhateverItIsCalled() {
    MarketTime time =
        after(
                market(
                    1500,
                    0,
                    true,
                    new Kind("trial", 89, 36e-4, null),
                    new Kind("rates", 43, 4e-4, null),
                    new Kind("earnings", 97, 0, null)))
            .atClose();

    assertThat(detail(time, "event_trial_move")).isCloseTo(0.06, withinPercentage(12));
    assertThat(detail(time, "event_rates_move")).isCloseTo(0.02, withinPercentage(15));
    assertThat(detail(time, "event_earnings_move")).isLessThan(0.008);
    assertThat(detail(time, "event_weekend_move")).isLessThan(0.004);
  }

  @Test
  void returnsAloneTeachEventsAndWeekends() {
    MarketTime time =
        after(market(2500, 2e-4, false, new Kind("trial", 30, 16e-4, null))).atClose();

    // Some 80 events and 330 weekends count, which leaves standard errors of 9% and 8%.
    assertThat(detail(time, "event_trial_move")).isCloseTo(0.04, withinPercentage(20));
    assertThat(detail(time, "event_weekend_move")).isCloseTo(Math.sqrt(2e-4), withinPercentage(20));
    assertThat(time.details()).doesNotContainKey("event_trial_implied_move");
  }

  @Test
  void quotesShowTheSizeOfAKindsFirstEventBeforeItComes() {
    MarketTime time = after(market(50, 0, true, new Kind("trial", 91, 36e-4, null))).atClose();

    assertThat(detail(time, "event_trial_implied_move")).isCloseTo(0.06, withinPercentage(10));
  }

  @Test
  void theTermStructureShowsTheSizeOfAnEventWithNoHistory() {
    Observation first = market(1, 0, false, new Kind("earnings", 14, 0, null)).get(0);
    Agenda one =
        new Agenda(
            252, first.agenda().tradingDays(), List.of(), first.agenda().events().subList(0, 1));
    List<ImpliedVariance> curve =
        Stream.of(9, 30, 91)
            .map(
                days ->
                    new ImpliedVariance(
                        ImpliedVariance.Kind.SWAP,
                        days,
                        0.04 + (days > 14 ? 0.0064 * 365 / days : 0)))
            .toList();

    MarketTime time = new VarianceClock().split(first.withAgenda(one).withImplied(curve)).time();

    assertThat(detail(time, "event_earnings_implied_move")).isCloseTo(0.08, withinPercentage(10));
  }

  @Test
  void aRestoredClockGoesOnWithTheSameBitsAndNowcastsLeaveNoTrace() {
    List<Observation> history = market(300, 0, true, new Kind("trial", 40, 9e-4, null));
    VarianceClock whole = after(history.subList(0, 190));
    VarianceClock restored = after(history.subList(0, 250));
    restored.restore(new StateReader(bytes(whole)));

    for (Observation session : history.subList(190, 300)) {
      restored.split(session.withReturn(0.2).asNowcast(session.time().minusSeconds(60), 0.9));
      assertThat(restored.split(session)).isEqualTo(whole.split(session));
    }
    assertThat(bytes(restored)).isEqualTo(bytes(whole));
  }

  @Test
  void anEventStaysInTheQuotesOfItsOwnSessionUntilItsTime() {
    List<Observation> history =
        market(1000, 0, true, new Kind("rates", 42, 9e-4, LocalTime.of(14, 0)));
    int day =
        IntStream.range(900, 1000)
            .filter(
                i ->
                    history.get(i).agenda().events().get(0).session().equals(history.get(i).date()))
            .findFirst()
            .orElseThrow();
    VarianceClock clock = after(history.subList(0, day));
    Observation session = history.get(day).withReturn(0.005);
    Observation morning =
        session
            .withImplied(List.of(month(0.0252 + 9e-4 * 365 / 30)))
            .asNowcast(session.time().minusSeconds(3 * 3600), 0.5);
    Observation evening =
        session
            .withImplied(List.of(month(0.0252)))
            .asNowcast(session.time().minusSeconds(3600), 0.8);
    Agenda known = session.agenda();
    Agenda untimed =
        new Agenda(
            252,
            known.tradingDays(),
            known.holidays(),
            known.events().stream()
                .map(one -> new ScheduledEvent(one.kind(), one.session(), null))
                .toList());

    for (Agenda agenda : List.of(known, untimed)) {
      VarianceClock.Split before = clock.split(morning.withAgenda(agenda));
      VarianceClock.Split over = clock.split(evening.withAgenda(agenda));

      assertThat(before.time().details())
          .containsEntry("event_rates_days", 0.0)
          .doesNotContainKey("event_rates");
      assertThat(over.time().details()).containsEntry("event_rates", 1.0);
      assertThat(before.ordinary().implied().get(0).variance())
          .isCloseTo(0.0252, withinPercentage(12));
      assertThat(over.ordinary().implied().get(0).variance())
          .isCloseTo(0.0252, withinPercentage(4));
      assertThat(over.ordinary().logReturn()).isNaN();
    }
    assertThat(clock.split(morning).ordinary().logReturn()).isBetween(0.004, 0.005);
  }

  @Test
  void anotherYearRescalesPricesOfVarianceAndLeavesTheSessionAlone() {
    // At the money, Black's call is F (2 N(deviation / 2) - 1).
    DoubleUnaryOperator call =
        volatility -> 0.9 * 100 * (2 * StandardNormal.cdf(volatility / 2) - 1);
    Observation seen =
        Observation.empty(START, Instant.EPOCH)
            .withAgenda(Agenda.of(365))
            .withReturn(0.01)
            .withRealized(RealizedMeasures.of(0.02, 0.01))
            .withImplied(List.of(month(0.365)))
            .withCumulants(List.of(new Cumulants(30, 0.0365, -0.01, 0.00365, 0.001)))
            .withOptions(
                List.of(
                    new OptionPrice(
                        365,
                        100,
                        100,
                        0.9,
                        call.applyAsDouble(Math.sqrt(0.365)),
                        Math.sqrt(0.365))));

    List<Observation> once = VarianceClock.ordinary(List.of(seen));

    assertThat(once.get(0).implied().get(0).variance()).isCloseTo(0.252, within(1e-15));
    assertThat(once.get(0).options().get(0).call())
        .isCloseTo(call.applyAsDouble(Math.sqrt(0.252)), within(1e-9));
    Cumulants cumulants = once.get(0).cumulants().get(0);
    assertThat(cumulants.third() / Math.pow(cumulants.second(), 1.5))
        .isCloseTo(-0.01 / Math.pow(0.0365, 1.5), within(1e-12));
    assertThat(cumulants.secondError()).isCloseTo(0.00252, within(1e-15));
    assertThat(once.get(0).logReturn()).isEqualTo(0.01);
    assertThat(once.get(0).realized()).isEqualTo(seen.realized());
    assertThat(VarianceClock.ordinary(once)).isEqualTo(once);
  }

  @Test
  void wildInputsLeaveEveryFigureFinite() {
    var random = new RandomStream(3);
    double[] values = {0, 1e-10, 1e-4, 0.04, 100, Double.NaN};
    var clock = new VarianceClock();

    for (Observation session :
        market(400, 0, true, new Kind("earnings", 9, 0, null), new Kind("b", 3, 0, null))) {
      DoubleSupplier any = () -> values[random.below(values.length)];
      List<ImpliedVariance> curve =
          Stream.of(1, 30, 91)
              .map(days -> new ImpliedVariance(ImpliedVariance.Kind.SWAP, days, any.getAsDouble()))
              .filter(quote -> quote.variance() > 0)
              .toList();
      VarianceClock.Split split =
          clock.split(
              session
                  .withReturn(Math.min(2, any.getAsDouble()))
                  .withRealized(RealizedMeasures.of(any.getAsDouble(), Double.NaN))
                  .withImplied(curve));

      assertThat(split.time().details().values()).allMatch(Double::isFinite);
      assertThat(split.time().coming())
          .allMatch(
              one -> Double.isFinite(one.variance() + one.logRealized() + one.realizedSpread()));
      assertThat(split.ordinary().implied()).allMatch(quote -> quote.variance() > 0);
    }
  }
}
