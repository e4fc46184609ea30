package io.vrpmon.internal.model.monitor.fold;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.vrpmon.internal.model.inference.families.ModelCatalog;
import io.vrpmon.internal.model.market.calendar.ExchangeCalendar;
import io.vrpmon.internal.model.market.journal.ClosingPrices;
import io.vrpmon.internal.model.market.journal.JournalEntry;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.journal.PositionEntry;
import io.vrpmon.internal.model.market.journal.SessionCorrection;
import io.vrpmon.internal.model.market.sequencing.CorrectionRules;
import io.vrpmon.internal.model.market.sequencing.SequencerSettings;
import io.vrpmon.internal.model.market.swaps.ScheduledSwap;
import io.vrpmon.internal.model.market.swaps.VarianceSwap;
import io.vrpmon.internal.model.monitor.alerts.OpenAlerts;
import io.vrpmon.internal.model.monitor.archive.MemoryArchive;
import io.vrpmon.internal.model.monitor.outputs.Output;
import io.vrpmon.internal.model.monitor.outputs.Risk;
import io.vrpmon.internal.testing.Corrected;
import io.vrpmon.internal.testing.Outputs;
import io.vrpmon.internal.testing.Sample;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class LiveBookTest {
  private static final SequencerSettings MARKET =
      SequencerSettings.of(ExchangeCalendar.named("XNYS"));
  private static final ModelRun USUAL = ModelRun.of(ModelCatalog.named("dufays-sv"));
  private static final MonitorSettings SETTINGS =
      MonitorSettings.of(List.of(USUAL.withFilter(USUAL.filter().withParticles(32))))
          .withForecastPaths(256);
  private static final List<Observation> DAYS =
      Sample.of(USUAL.model(), 40, 3).history().stream()
          .map(session -> session.withTime(MARKET.finalAt(session.date())))
          .toList();

  /** A swap on the sessions from 26 to 35, booked after the close of session 30. */
  private static final PositionEntry BOOKED =
      new PositionEntry(
          DAYS.get(31).date(),
          DAYS.get(30).time(),
          "a",
          new ScheduledSwap(
              new VarianceSwap("a", -1000, 20, DAYS.get(25).date(), DAYS.get(35).date(), 2.5),
              DAYS.subList(26, 36).stream().map(Observation::date).toList()),
          false);

  private static Monitor after(List<? extends JournalEntry> entries) {
    Monitor monitor = new Monitor("X", SETTINGS);
    Outputs.of(monitor, entries);
    return monitor;
  }

  private static List<Output.Valuation> valuations(Monitor monitor, JournalEntry... entries) {
    return Outputs.of(monitor, List.of(entries)).all(Output.Valuation.class);
  }

  private static Observation nowcast(int day, double logReturn) {
    Observation session = DAYS.get(day);
    return session.withReturn(logReturn).asNowcast(session.time().minusSeconds(9000), 0.6);
  }

  @Test
  void aSwapIsValuedWhenBookedAtEachNowcastAndCloseAndThenSettles() {
    Monitor monitor = after(DAYS.subList(0, 31));

    List<Output.Valuation> first = valuations(monitor, BOOKED, nowcast(31, 0), nowcast(31, -0.05));
    List<Output.Valuation> closes =
        valuations(monitor, DAYS.subList(31, 40).toArray(JournalEntry[]::new));

    assertThat(first).extracting(one -> one.stamp().isFinal()).containsExactly(true, false, false);
    assertThat(first.get(2).book().mark()).isLessThan(first.get(1).book().mark() - 10_000);
    double squares =
        DAYS.subList(26, 36).stream().mapToDouble(day -> Math.pow(day.logReturn(), 2)).sum();
    assertThat(closes).hasSize(6);
    assertThat(closes.get(4).book().mark()).isCloseTo(-25 * (252e3 * squares - 400), within(1e-6));
    assertThat(closes.get(5).book()).isEqualTo(Risk.NONE);
  }

  @Test
  void closingTheLastPositionPublishesAnEmptyBook() {
    Monitor monitor = after(DAYS.subList(0, 31));
    PositionEntry closed = new PositionEntry(BOOKED.date(), BOOKED.time(), "a", null, false);

    assertThat(valuations(monitor, BOOKED, closed))
        .extracting(one -> one.positions().size())
        .containsExactly(1, 0);
  }

  @Test
  void aRestartedARebuiltAndACorrectedMonitorValueAlike() {
    List<JournalEntry> clean = new ArrayList<>(DAYS.subList(0, 31));
    clean.addAll(List.of(BOOKED, DAYS.get(31)));
    List<JournalEntry> spoilt = new ArrayList<>(clean);
    spoilt.set(28, DAYS.get(28).withReturn(-0.2));
    Monitor corrected = after(spoilt);
    List<Output.Valuation> restated =
        valuations(
            corrected,
            CorrectionRules.entry(
                MARKET,
                DAYS.get(32).date(),
                DAYS.get(32).time(),
                Corrected.of(SessionCorrection.of(DAYS.get(28))),
                ClosingPrices.NONE));
    Monitor plain = after(clean.subList(0, 32));
    assertThat(restated)
        .singleElement()
        .extracting(Output.Valuation::book)
        .isEqualTo(valuations(plain, DAYS.get(31)).get(0).book());
    Monitor restarted = Monitor.restore("X", SETTINGS, plain.snapshot());
    Monitor rebuilt = Monitor.rebuild("X", SETTINGS, new MemoryArchive(), clean, new OpenAlerts());

    Risk expected = valuations(plain, nowcast(32, 0.01)).get(0).book();

    for (Monitor other : List.of(restarted, rebuilt, corrected)) {
      assertThat(valuations(other, nowcast(32, 0.01)).get(0).book()).isEqualTo(expected);
    }
  }

  @Test
  void skimmingThePastChangesNoLaterStatePremiumOrPercentile() {
    MonitorSettings month =
        new MonitorSettings(1, SETTINGS.runs(), List.of(30), 256, SETTINGS.alerts());
    Monitor skimmed = new Monitor("X", month);
    Monitor whole = new Monitor("X", month);
    DAYS.subList(0, 39).forEach(day -> skimmed.skim(day, output -> {}));
    Outputs.of(whole, DAYS.subList(0, 39));

    List<Output.Premium> premia = Outputs.of(whole, DAYS.get(39)).all(Output.Premium.class);

    assertThat(premia.get(0).percentile()).isBetween(0.0, 100.0);
    assertThat(Outputs.of(skimmed, DAYS.get(39)).all(Output.Premium.class)).isEqualTo(premia);
  }
}
