package io.vrpmon.internal.replay.backtest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.inference.contract.ModelDefinition;
import io.vrpmon.internal.model.inference.estimation.Estimator;
import io.vrpmon.internal.model.inference.estimation.Fit;
import io.vrpmon.internal.model.inference.families.ModelCatalog;
import io.vrpmon.internal.model.market.journal.ImpliedVariance;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.journal.ParameterSet;
import io.vrpmon.internal.model.market.journal.RealizedMeasures;
import io.vrpmon.internal.model.monitor.alerts.AlertRules;
import io.vrpmon.internal.model.monitor.alerts.RuleSpec;
import io.vrpmon.internal.model.monitor.fold.ModelRun;
import io.vrpmon.internal.model.monitor.fold.MonitorSettings;
import io.vrpmon.internal.model.monitor.forecasts.Forecast;
import io.vrpmon.internal.model.monitor.outputs.Output;
import io.vrpmon.internal.model.monitor.outputs.Stamp;
import io.vrpmon.internal.model.monitor.outputs.Target;
import io.vrpmon.internal.model.monitor.outputs.Vintage;
import io.vrpmon.internal.replay.files.FittedRun;
import io.vrpmon.internal.replay.files.FittedSample;
import io.vrpmon.internal.testing.Sample;
import java.time.Instant;
import java.time.LocalDate;
import java.time.Period;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("statistical")
class WalkForwardTest {
  private static final ModelDefinition MODEL = ModelCatalog.named("dufays-svjr");
  private static final List<Observation> HISTORY =
      Sample.of(MODEL.build(MODEL.defaults()), 260, 1).history().stream()
          .map(WalkForwardTest::withMeasures)
          .toList();
  private static final LocalDate TEST_FROM = HISTORY.get(160).date();

  @Test
  void noForecastParameterOrAlertChangesWhenLaterDataChange() {
    // The cut is the eve of a refit, where a leak of one session would show.
    LocalDate refitDate = run(HISTORY, true).refits.get(2).date();
    List<Observation> changed =
        HISTORY.stream()
            .map(
                day ->
                    day.date().isBefore(refitDate)
                        ? day
                        : withMeasures(day.withReturn(-3 * day.logReturn())))
            .toList();

    MarketBacktest original = run(HISTORY, true);
    MarketBacktest other = run(changed, true);

    assertThat(forecasts(other, date -> date.isBefore(refitDate)))
        .hasSizeGreaterThan(1000)
        .isEqualTo(forecasts(original, date -> date.isBefore(refitDate)));
    assertThat(forecasts(other, refitDate::isEqual))
        .doesNotContainAnyElementsOf(forecasts(original, refitDate::isEqual));
    assertThat(other.refits.subList(0, 3)).isEqualTo(original.refits.subList(0, 3));
    assertThat(other.refits.get(3)).isNotEqualTo(original.refits.get(3));
    assertThat(alerts(other, refitDate)).isNotEmpty().isEqualTo(alerts(original, refitDate));
    assertThat(alerts(other, LocalDate.MAX)).isNotEqualTo(alerts(original, LocalDate.MAX));
  }

  @Test
  void fitsFollowTheScheduleAndOneThatFailsItsDiagnosticsIsNotUsed() {
    MarketBacktest failing = run(HISTORY, false);
    MarketBacktest fixed =
        run(HISTORY, given(LocalDate.EPOCH), new Schedule(Period.ZERO, fitter(true)));

    assertThat(failing.refits)
        .extracting(refit -> refit.date().toString())
        .containsExactly("2001-08-13", "2001-09-13", "2001-10-15", "2001-11-13", "2001-12-13");
    assertThat(failing.refits).allMatch(refit -> refit.set().dataThrough().isBefore(refit.date()));
    assertThat(failing.caveats()).filteredOn(caveat -> caveat.contains("was not used")).hasSize(5);
    assertThat(fixed.refits).isEmpty();
    assertThat(forecasts(fixed, date -> true))
        .isEqualTo(forecasts(failing, date -> true))
        .isNotEqualTo(forecasts(run(HISTORY, true), date -> true));
  }

  @Test
  void parametersThatHaveSeenTheTestAreRefusedUnderAnySymbol() {
    ModelRun seen = given(HISTORY.get(259).date()).run();

    for (FittedRun model :
        List.of(
            given(TEST_FROM),
            new FittedRun(seen, List.of(FittedSample.of("x", otherMarket())), Map.of()),
            new FittedRun(seen, List.of(FittedSample.of("SPX", HISTORY)), Map.of()))) {
      assertThatThrownBy(() -> Hindsight.caveat(model, market(HISTORY, model)))
          .isInstanceOf(InvalidInputException.class)
          .hasMessageContaining("so they have seen the test of X");
    }
  }

  @Test
  void parametersThatSawOnlyOtherMarketsTestDatesAreAllowedWithANote() {
    FittedRun model =
        new FittedRun(
            given(HISTORY.get(259).date()).run(),
            List.of(
                FittedSample.of("Y", otherMarket()), FittedSample.of("X", HISTORY.subList(0, 160))),
            Map.of());

    assertThat(Hindsight.caveat(model, market(HISTORY, model)).orElseThrow())
        .contains("other markets");
    assertThat(Hindsight.caveat(given(LocalDate.EPOCH), market(HISTORY, model))).isEmpty();
  }

  @Test
  void aPartialSetHasTheHindsightOfTheDefaultsThatFillIt() {
    ParameterSet early =
        new ParameterSet(
            MODEL.name(), "given", Map.of("rho", -0.7), Map.of(), List.of(), LocalDate.EPOCH, null);
    FittedRun model = FittedRun.of(ModelRun.of(MODEL).withParameters(early));

    assertThat(Hindsight.caveat(model, market(HISTORY, model)).orElseThrow())
        .contains("leave out kappa, theta, sigma, eta_s", "through 2015-12-31", "hindsight");
  }

  @Test
  void defaultsThatHaveSeenTheTestAreUsedWithACaveatUntilTheFirstScheduledFit() {
    FittedRun defaults =
        FittedRun.of(ModelRun.of(MODEL).withFilter(MODEL.defaultFilter().withParticles(64)));

    MarketBacktest fixed = run(HISTORY, defaults, new Schedule(Period.ZERO, fitter(true)));
    MarketBacktest refitted = run(HISTORY, defaults, new Schedule(Period.ofYears(1), fitter(true)));

    assertThat(fixed.refits).isEmpty();
    assertThat(fixed.hindsight()).singleElement().asString().contains("may have hindsight");
    assertThat(refitted.refits)
        .extracting(refit -> refit.set().dataThrough())
        .containsExactly(HISTORY.get(159).date());
  }

  @Test
  void swapCoverageIsTheShareOfTheTestsSwapOutcomesInsideTheirIntervals() {
    ModelRecord record = new ModelRecord(TEST_FROM);
    Stamp stamp =
        new Stamp("X", "m", TEST_FROM.plusDays(30), Instant.EPOCH, true, "v", Vintage.FIRST);
    record.accept(new Output.Outcome(stamp, Target.RETURN, 1, TEST_FROM, 0, 0, 0.5, 0, 0));
    record.accept(
        new Output.Outcome(
            stamp, Target.SWAP_VARIANCE, 21, TEST_FROM.minusDays(1), 1, 1, 0.5, 0, 0));

    for (double pit : new double[] {0.04, 0.06, 0.5, 0.94, 0.96}) {
      record.accept(
          new Output.Outcome(stamp, Target.SWAP_VARIANCE, 21, TEST_FROM, 1, 1, pit, 0, 0));
    }

    assertThat(record.swapCoverage()).isEqualTo(0.6);
    assertThat(run(HISTORY, false).records.get(MODEL.name()).swapCoverage()).isBetween(0.0, 1.0);
  }

  private static List<Observation> otherMarket() {
    return HISTORY.stream().map(day -> day.withReturn(0.01 - day.logReturn())).toList();
  }

  private static MarketBacktest run(List<Observation> history, boolean fitsPass) {
    return run(history, given(LocalDate.EPOCH), new Schedule(Period.ofMonths(1), fitter(fitsPass)));
  }

  private static MarketBacktest run(List<Observation> history, FittedRun model, Schedule schedule) {
    AlertRules alerts =
        AlertRules.defaults().with(List.of(RuleSpec.parse("name=surprise,fire=2.5,resolve=2.5")));
    return new MarketBacktest(
        market(history, model),
        new MonitorSettings(1, List.of(), List.of(30), 256, alerts),
        schedule,
        0.5,
        (symbol, share) -> {});
  }

  private static TestedMarket market(List<Observation> history, FittedRun model) {
    return new TestedMarket("X", history, List.of(model), TEST_FROM);
  }

  private static FittedRun given(LocalDate fittedThrough) {
    ParameterSet set =
        new ParameterSet(
            MODEL.name(),
            "given",
            MODEL.defaults().asMap(),
            Map.of(),
            List.of(),
            fittedThrough,
            null);
    return FittedRun.of(new ModelRun(MODEL, MODEL.defaultFilter().withParticles(64), set));
  }

  /** A quick estimate of the mean variance, which depends on every session that it is handed. */
  private static Schedule.Fitter fitter(boolean passes) {
    return (model, symbol, past) -> {
      double level =
          past.stream().mapToDouble(day -> day.realized().variance()).average().orElseThrow();
      Estimator.Task task =
          new Estimator.Task(
              MODEL,
              MODEL.defaults().with("theta", level),
              List.of(),
              past,
              model.run().filter(),
              0,
              1,
              1);
      return new Fit(
          task,
          new Estimator.Result(new double[][][] {{{}}}, Map.of()),
          List.of(),
          passes ? List.of() : List.of("R-hat is too high"));
    };
  }

  private static Observation withMeasures(Observation day) {
    double variance = 0.01 + 126 * day.logReturn() * day.logReturn();
    return day.withOptions(List.of())
        .withRealized(RealizedMeasures.of(variance, Double.NaN))
        .withImplied(
            List.of(
                new ImpliedVariance(
                    ImpliedVariance.Kind.LOG_CONTRACT, 30, 0.03 + Math.abs(day.logReturn()))));
  }

  private static List<List<Object>> forecasts(MarketBacktest test, Predicate<LocalDate> made) {
    return Forecast.HORIZONS.stream()
        .flatMap(horizon -> test.realized.at(horizon).stream())
        .flatMap(
            scores ->
                scores.predictions().stream()
                    .filter(one -> made.test(one.date()))
                    .map(
                        one ->
                            List.<Object>of(
                                scores.name(),
                                scores.horizon(),
                                one.date(),
                                one.forecast(),
                                one.q05(),
                                one.q95())))
        .toList();
  }

  private static List<String> alerts(MarketBacktest test, LocalDate before) {
    return Stream.of(AlertRules.Rule.values())
        .flatMap(
            rule ->
                test.records.get(MODEL.name()).firing(rule.label()).stream()
                    .filter(before::isAfter)
                    .map(date -> date + rule.label()))
        .sorted()
        .toList();
  }
}
