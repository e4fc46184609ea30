package io.vrpmon.internal.model.monitor.explanation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.vrpmon.internal.model.inference.families.ModelCatalog;
import io.vrpmon.internal.model.market.calendar.ExchangeCalendar;
import io.vrpmon.internal.model.market.journal.ClosingPrices;
import io.vrpmon.internal.model.market.journal.CorrectionEntry;
import io.vrpmon.internal.model.market.journal.ImpliedVariance;
import io.vrpmon.internal.model.market.journal.JournalEntry;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.journal.ParameterChange;
import io.vrpmon.internal.model.market.journal.ParameterSet;
import io.vrpmon.internal.model.market.journal.PositionEntry;
import io.vrpmon.internal.model.market.journal.RealizedMeasures;
import io.vrpmon.internal.model.market.journal.SessionCorrection;
import io.vrpmon.internal.model.market.sequencing.CorrectionRules;
import io.vrpmon.internal.model.market.sequencing.SequencerSettings;
import io.vrpmon.internal.model.market.swaps.ScheduledSwap;
import io.vrpmon.internal.model.market.swaps.VarianceSwap;
import io.vrpmon.internal.model.monitor.alerts.Verdict;
import io.vrpmon.internal.model.monitor.fold.ModelRun;
import io.vrpmon.internal.model.monitor.fold.Monitor;
import io.vrpmon.internal.model.monitor.fold.MonitorSettings;
import io.vrpmon.internal.model.monitor.outputs.Output;
import io.vrpmon.internal.model.monitor.outputs.Target;
import io.vrpmon.internal.model.monitor.outputs.Vintage;
import io.vrpmon.internal.testing.Corrected;
import io.vrpmon.internal.testing.Outputs;
import io.vrpmon.internal.testing.Sample;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("statistical")
class InquiryTest {
  private static final ModelRun DESK = ModelRun.of(ModelCatalog.named("desk"));
  private static final MonitorSettings SETTINGS =
      MonitorSettings.of(List.of(DESK)).withForecastPaths(256);
  private static final List<Observation> DAYS = Sample.of(DESK.model(), 31, 5).history();
  private static final List<Observation> PAST = DAYS.subList(0, 30);
  private static final Observation CALM = DAYS.get(30);
  private static final Observation CRASH =
      CALM.withReturn(-0.08)
          .withImplied(
              CALM.implied().stream()
                  .map(one -> new ImpliedVariance(one.kind(), one.days(), 2.5 * one.variance()))
                  .toList());

  private static List<JournalEntry> journal(JournalEntry... last) {
    return Stream.concat(PAST.stream(), Stream.of(last)).toList();
  }

  private static Explanation explain(
      MonitorSettings settings, String model, List<JournalEntry> journal, String... figures) {
    Explanation why =
        new Inquiry("X", settings, model, journal)
            .with(AskedFigure.parseAll(figures))
            .explain(journal.size() - 1);
    why.moves().values().stream()
        .filter(move -> !Double.isNaN(move.change()))
        .forEach(move -> assertThat(sum(move.byInput())).isCloseTo(move.change(), within(1e-9)));
    return why;
  }

  private static double sum(Map<String, Double> shares) {
    return shares.values().stream().mapToDouble(share -> share).sum();
  }

  /** The 30-day premium that a plain monitor publishes last. */
  private static double vrp(MonitorSettings settings, String model, List<JournalEntry> journal) {
    return Outputs.of(new Monitor("X", settings), journal)
        .ofModel(model)
        .all(Output.Premium.class)
        .stream()
        .filter(premium -> premium.horizonDays() == 30)
        .reduce((earlier, later) -> later)
        .orElseThrow()
        .premium()
        .mean();
  }

  private static double vrp(JournalEntry... last) {
    return vrp(SETTINGS.withForecastPaths(0), "desk", journal(last));
  }

  @Test
  void theSharesAreThoseOfSeparateRunsWithAndWithoutEachInput() {
    Observation both = CRASH.withRealized(RealizedMeasures.NONE);
    double all = vrp(both);
    double returnAlone = vrp(both.withImplied(List.of()));
    double quotesAlone = vrp(both.withReturn(Double.NaN));
    double none = vrp(Observation.empty(both.date(), both.time()));

    Move move = explain(SETTINGS, "desk", journal(both)).moves().get("vrp");

    assertThat(move.before()).isEqualTo(vrp());
    assertThat(move.after()).isEqualTo(all);
    assertThat(move.byInput()).containsOnlyKeys("time", "return", "implied");
    assertThat(move.byInput().get("time")).isCloseTo(none - vrp(), within(1e-15));
    assertThat(move.byInput().get("return"))
        .isCloseTo((returnAlone - none + all - quotesAlone) / 2, within(1e-15));
    assertThat(move.byTenor()).hasSameSizeAs(both.implied());
    assertThat(sum(move.byTenor())).isCloseTo(move.byInput().get("implied"), within(1e-15));
  }

  @Test
  void aQuoteThatRisesAloneGetsTheMoveAndAnInputThatIsNotReadGetsNothing() {
    Observation quiet = CRASH.withReturn(0).withRealized(PAST.get(29).realized());

    Move implied = explain(SETTINGS, "desk", journal(quiet)).moves().get("implied_volatility");

    assertThat(implied.change()).isGreaterThan(3);
    assertThat(implied.byInput().get("implied") / implied.change()).isBetween(0.85, 1.15);
    assertThat(implied.byInput().get("bipower")).isZero();
  }

  @Test
  void newParametersAndCorrectionsHaveSharesOfTheirOwn() {
    var change =
        new ParameterChange(
            CALM.date(), CALM.time(), ParameterSet.of("desk", "v2", Map.of("base_variance", 0.09)));
    CorrectionEntry correction =
        CorrectionRules.entry(
            SequencerSettings.of(ExchangeCalendar.named("XNYS")),
            CALM.date(),
            CALM.time(),
            Corrected.of(List.of(SessionCorrection.of(PAST.get(29).withReturn(-0.1)))),
            ClosingPrices.NONE);
    Move plain = explain(SETTINGS, "desk", journal(CALM)).moves().get("vrp");

    Explanation why = explain(SETTINGS, "desk", journal(correction, change, CALM));

    Move move = why.moves().get("vrp");
    assertThat(move.before()).isEqualTo(plain.before());
    assertThat(move.after()).isEqualTo(vrp(correction, change, CALM));
    assertThat(List.of(move.byInput().get("corrections"), move.byInput().get("parameters")))
        .allMatch(share -> Math.abs(share) > 1e-5);
    assertThat(move.byInput().get("time")).isCloseTo(plain.byInput().get("time"), within(1e-15));
    assertThat(why.stamp().vintage()).isEqualTo(new Vintage(32, 1));
    assertThat(why.runs().get(0).parameters().version()).isEqualTo("v2");
  }

  @Test
  void aNowcastsAlertIsExplainedByItsRuleAndStillNamedAtTheClose() {
    Observation nowcast = CRASH.asNowcast(CRASH.time().minusSeconds(3600), 0.8);
    Output.Alert published =
        Outputs.of(new Monitor("X", SETTINGS.withForecastPaths(0)), journal(nowcast))
            .all(Output.Alert.class)
            .stream()
            .filter(alert -> alert.rule().equals("intensity-spike") && alert.stamp().line() == 30)
            .findAny()
            .orElseThrow();

    Explanation why = explain(SETTINGS, "desk", journal(nowcast));

    assertThat(why.verdicts())
        .filteredOn(verdict -> verdict.episode().equals("intensity-spike"))
        .extracting(Verdict::arithmetic)
        .containsExactly(published.arithmetic());
    assertThat(why.moves().get("intensity_ratio").after()).isEqualTo(published.value());
    assertThat(why.moves().get("intensity_ratio").byInput().get("return")).isPositive();
    assertThat(explain(SETTINGS, "desk", journal(nowcast, CRASH)).alerts()).contains(published);
  }

  @Test
  void aShortSwapsLossAndTheValueAtRiskAreThoseThatWerePublished() {
    List<LocalDate> life =
        DAYS.get(21)
            .date()
            .datesUntil(CALM.date().plusDays(15))
            .filter(day -> day.getDayOfWeek().getValue() < 6)
            .toList();
    var swap =
        new ScheduledSwap(
            new VarianceSwap(
                "a",
                -1000,
                20,
                DAYS.get(20).date(),
                life.get(life.size() - 1),
                VarianceSwap.NO_CAP),
            life);
    List<JournalEntry> journal = new ArrayList<>(journal(CRASH));
    journal.add(29, new PositionEntry(PAST.get(29).date(), PAST.get(29).time(), "a", swap, false));
    Outputs published = Outputs.of(new Monitor("X", SETTINGS), journal);

    Explanation why = explain(SETTINGS, "desk", journal, "position.mark", "return.var99:22");

    Move mark = why.moves().get("position.mark/a");
    assertThat(published.all(Output.Valuation.class))
        .extracting(valuation -> valuation.book().mark())
        .endsWith(mark.before(), mark.after());
    // The fall alone adds 252 x 0.08^2 / n to realized variance, at vega / (2 strike) a point
    // squared.
    double accrued = -1000.0 / 40 * 1e4 * 252 * 0.08 * 0.08 / life.size();
    assertThat(mark.byInput().get("return") / accrued).isBetween(1.0, 2.0);
    assertThat(mark.byInput().get("time")).isPositive();
    assertThat(published.all(Output.Density.class))
        .filteredOn(one -> one.target() == Target.RETURN && one.horizonSessions() == 22)
        .extracting(one -> one.tailRisks().get(2).valueAtRisk())
        .endsWith(
            why.moves().get("return.var99:22").before(),
            why.moves().get("return.var99:22").after());
  }

  @Test
  void thePoolsPremiumIsExplained() {
    ModelRun other = ModelRun.of(ModelCatalog.named("fulop-li-cev"));
    MonitorSettings both =
        SETTINGS.withRuns(List.of(DESK, other.withFilter(other.filter().withParticles(32))));
    List<JournalEntry> journal = List.copyOf(DAYS.subList(0, 8));

    Move move = explain(both, Monitor.POOL, journal).moves().get("vrp");

    assertThat(move.after()).isEqualTo(vrp(both, Monitor.POOL, journal));
    assertThat(move.byInput()).containsKeys("time", "return", "implied");
  }

  @Test
  void aFirstSessionAndAFailedOneHaveNoSharesAndSayWhy() {
    Observation impossible =
        CALM.withImplied(List.of(new ImpliedVariance(ImpliedVariance.Kind.SWAP, 30, Double.NaN)));

    Explanation first = explain(SETTINGS, "desk", List.of(CALM));
    Explanation failed = explain(SETTINGS, "desk", journal(impossible));

    assertThat(first.warnings()).anyMatch(text -> text.contains("no move to explain"));
    assertThat(failed.hasFigures()).isFalse();
    assertThat(failed.alerts()).extracting(Output.Alert::rule).contains(Monitor.FAILURE_RULE);
    assertThat(List.of(first, failed)).allMatch(why -> why.moves().get("vrp").byInput().isEmpty());
  }
}
