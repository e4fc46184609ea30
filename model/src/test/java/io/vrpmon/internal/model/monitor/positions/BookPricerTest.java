package io.vrpmon.internal.model.monitor.positions;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.model.inference.contract.Model;
import io.vrpmon.internal.model.inference.contract.SessionPath;
import io.vrpmon.internal.model.inference.contract.StateCloud;
import io.vrpmon.internal.model.inference.families.ModelCatalog;
import io.vrpmon.internal.model.market.agenda.Agenda;
import io.vrpmon.internal.model.market.calendar.ExchangeCalendar;
import io.vrpmon.internal.model.market.calendar.MarketCalendar;
import io.vrpmon.internal.model.market.clock.ComingEvent;
import io.vrpmon.internal.model.market.clock.MarketTime;
import io.vrpmon.internal.model.market.journal.ClosingPrices;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.swaps.ScheduledSwap;
import io.vrpmon.internal.model.market.swaps.VarianceSwap;
import io.vrpmon.internal.model.monitor.fold.ModelRun;
import io.vrpmon.internal.model.monitor.forecasts.FilteredDraw;
import io.vrpmon.internal.model.monitor.forecasts.PricedModel;
import io.vrpmon.internal.model.monitor.forecasts.VariancePaths.SessionSoFar;
import io.vrpmon.internal.model.monitor.outputs.Output;
import io.vrpmon.internal.model.monitor.outputs.Risk;
import io.vrpmon.internal.model.monitor.outputs.Stamp;
import io.vrpmon.internal.model.monitor.outputs.ValuedSwap;
import io.vrpmon.internal.model.monitor.outputs.Vintage;
import io.vrpmon.internal.testing.Average;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.hipparchus.distribution.continuous.ChiSquaredDistribution;
import org.hipparchus.distribution.continuous.LogisticDistribution;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Every strike is 20 points and every vega 40, so that a squared point pays 1. */
class BookPricerTest {
  private static final MarketCalendar NEW_YORK = ExchangeCalendar.named("XNYS");
  private static final Model NORMAL = new ConstantVolatility();
  private static final int PATHS = 32_768;

  /** A Friday, with ten sessions since 23 February and ten more up to 22 March. */
  private static final LocalDate TODAY = LocalDate.of(2024, 3, 8);

  /** Each past return is 1%, which is 252 squared points. */
  private static final List<Observation> PAST = sessions("2024-01-02", TODAY);

  private static List<Observation> sessions(String from, LocalDate through) {
    return LocalDate.parse(from)
        .datesUntil(through.plusDays(1))
        .filter(date -> NEW_YORK.session(date).isPresent())
        .map(date -> Observation.empty(date, Instant.EPOCH).withReturn(0.01))
        .toList();
  }

  private static ScheduledSwap swap(double vega, String start, String expiry, double cap) {
    return ScheduledSwap.of(
        new VarianceSwap("a", vega, 20, LocalDate.parse(start), LocalDate.parse(expiry), cap),
        NEW_YORK);
  }

  private static ScheduledSwap swap(double vega, String start, String expiry) {
    return swap(vega, start, expiry, VarianceSwap.NO_CAP);
  }

  private static FilteredMarket market(Model model, long seed) {
    FilteredDraw point =
        new FilteredDraw(
            new PricedModel(model),
            StateCloud.equallyWeighted(new double[][] {model.typicalState()}));
    return new FilteredMarket(point, List.of(point), seed);
  }

  private static BookPricer atClose(List<Observation> past, ScheduledSwap... swaps) {
    return new BookPricer(
        List.of(swaps),
        stamp(TODAY, true),
        SessionSoFar.NONE,
        new ReturnHistory(past),
        MarketTime.PLAIN);
  }

  private static Stamp stamp(LocalDate date, boolean isFinal) {
    return new Stamp("X", "m", date, Instant.EPOCH, isFinal, "", Vintage.FIRST);
  }

  private static Output.Valuation value(List<Observation> past, ScheduledSwap... swaps) {
    return atClose(past, swaps).value(market(NORMAL, 1), PATHS);
  }

  private static double chiSquared(int degrees, double level) {
    return new ChiSquaredDistribution(degrees).inverseCumulativeProbability(level);
  }

  /** The mean of a chi-squared variable beyond a bound, times the chance of getting there. */
  private static double meanBeyond(int degrees, double bound) {
    return degrees * (1 - new ChiSquaredDistribution(degrees + 2).cumulativeProbability(bound));
  }

  @Test
  void aRunningShortSwapHasTheChiSquaredFigures() {
    ValuedSwap valued = value(PAST, swap(-40, "2024-02-23", "2024-03-22")).positions().get(0);

    assertThat(valued.status()).isEqualTo(ValuedSwap.Status.RUNNING);
    assertThat(List.of(valued.sessionsDone(), valued.sessions())).containsExactly(10, 20);
    assertThat(valued.risk().mark()).isCloseTo(400 - (252 + 625) / 2.0, within(1e-9));
    assertThat(valued.risk().expectedPnl()).isCloseTo(400 - (252 + 400) / 2.0, within(1e-9));
    for (Output.TailRisk tail : valued.risk().tails()) {
      double quantile = chiSquared(10, tail.confidence());
      double beyond = meanBeyond(10, quantile) / (1 - tail.confidence());
      assertThat(tail.valueAtRisk()).isCloseTo(126 + 20 * quantile - 400, within(5.0));
      assertThat(tail.expectedShortfall()).isCloseTo(126 + 20 * beyond - 400, within(5.0));
    }
  }

  @Test
  void aSwapCountsTheEventsInItsOwnSessionsInTheMarketsOwnYear() {
    List<ComingEvent> events =
        List.of(
            new ComingEvent("a", 5, 3, 25e-4, 36e-4, 0, 0),
            new ComingEvent("a", 17, 11, 1, 1, 0, 0));
    var time = new MarketTime(Agenda.of(245), List.of(), events, 30);
    var pricer =
        new BookPricer(
            List.of(swap(-40, "2024-03-08", "2024-03-22")),
            stamp(TODAY, true),
            SessionSoFar.NONE,
            new ReturnHistory(PAST),
            time);
    var random = new Random(1);
    var shock = new LogisticDistribution(0, 0.05 * Math.sqrt(3) / Math.PI);
    double[] losses = new double[400_000];
    Arrays.setAll(
        losses,
        path -> {
          double squares = 0;
          for (int session = 1; session <= 10; session++) {
            double move =
                Math.sqrt(0.04 / 252) * random.nextGaussian()
                    + (session == 3 ? shock.inverseCumulativeProbability(random.nextDouble()) : 0);
            squares += move * move;
          }
          return 1e4 * 245 * squares / 10 - 400;
        });
    Arrays.sort(losses);

    Risk risk = pricer.value(market(NORMAL, 1), PATHS).book();

    assertThat(risk.mark()).isCloseTo(400 - 625 * 245 / 252.0 - 36 * 24.5, within(1e-9));
    assertThat(risk.expectedPnl()).isCloseTo(400 - 400 * 245 / 252.0 - 25 * 24.5, within(1e-9));
    assertThat(risk.tail(0.95).valueAtRisk()).isCloseTo(losses[380_000], withinPercentage(3));
    assertThat(risk.tail(0.99).valueAtRisk()).isCloseTo(losses[396_000], withinPercentage(3));
  }

  @Test
  void aLongSwapLosesOnTheCalmPaths() {
    Risk risk = value(PAST, swap(40, "2024-03-08", "2024-03-22")).book();

    assertThat(risk.tail(0.99).valueAtRisk())
        .isCloseTo(400 - 40 * chiSquared(10, 0.01), withinPercentage(2));
  }

  @Test
  void aCapBoundsTheLossAndLowersBothMeans() {
    Risk risk = value(PAST, swap(-40, "2024-03-08", "2024-03-22", 1.25)).book();

    assertThat(risk.tail(0.99).expectedShortfall()).isCloseTo(625 - 400, within(1e-6));
    assertThat(risk.expectedPnl()).isCloseTo(400 - cappedMean(400), within(2.0));
    assertThat(risk.mark()).isCloseTo(400 - cappedMean(625), within(2.0));
  }

  private static double cappedMean(double mean) {
    double bound = 10 * 625 / mean;
    double chance = 1 - new ChiSquaredDistribution(10).cumulativeProbability(bound);
    return mean - mean / 10 * meanBeyond(10, bound) + 625 * chance;
  }

  @Test
  void aHedgeWithinASymbolCountsPathByPath() {
    // Short 14 sessions and long the first 10 of them, a session for a session, leaves the last 4.
    Output.Valuation spread =
        value(PAST, swap(-56, "2024-03-08", "2024-03-28"), swap(40, "2024-03-08", "2024-03-22"));
    Risk forward = value(PAST, swap(-16, "2024-03-22", "2024-03-28")).book();

    double exact = 40 * chiSquared(4, 0.99) - 160;
    assertThat(spread.book().tail(0.99).valueAtRisk()).isCloseTo(exact, withinPercentage(8));
    assertThat(forward.tail(0.99).valueAtRisk()).isCloseTo(exact, withinPercentage(8));
    assertThat(spread.book().mark()).isCloseTo(forward.mark(), within(1e-9));
  }

  @Test
  void acrossSymbolsAHedgeEarnsNoCreditAndAnUnknownPartSpoilsTheSum() {
    Risk sold = value(PAST, swap(-40, "2024-03-08", "2024-03-22")).book();
    Risk bought = value(PAST, swap(40, "2024-03-08", "2024-03-22")).book();

    Risk book = Risk.comonotonic(List.of(sold, Risk.NONE, bought));

    assertThat(book.expectedPnl()).isCloseTo(0, within(1e-9));
    assertThat(book.tail(0.99).expectedShortfall())
        .isEqualTo(sold.tail(0.99).expectedShortfall() + bought.tail(0.99).expectedShortfall());
    assertThat(book.crises()).hasSameSizeAs(sold.crises());
    assertThat(Risk.comonotonic(List.of(sold, Risk.UNKNOWN)).isKnown()).isFalse();
  }

  @Test
  void aNowcastCountsTheMoveSoFarAndSimulatesTheRestOfTheDay() {
    var pricer =
        new BookPricer(
            List.of(swap(-40, "2024-03-08", "2024-03-11")),
            stamp(TODAY.plusDays(3), false),
            new SessionSoFar(-0.05, 0.75),
            new ReturnHistory(PAST),
            MarketTime.PLAIN);

    Risk risk = pricer.value(market(NORMAL, 1), PATHS).book();

    double soFar = 500 * Math.sqrt(0.0252);
    assertThat(risk.expectedPnl()).isCloseTo(400 - soFar * soFar - 100, within(1e-6));
    assertThat(risk.tail(0.99).valueAtRisk())
        .isCloseTo(Math.pow(soFar + 2.3263 * 10, 2) - 400, withinPercentage(1));
  }

  @Test
  void aSettledSwapHasItsPayoffAndIsOutOfTheBook() {
    Output.Valuation valued = value(PAST, swap(-40, "2024-02-01", "2024-03-01"));

    assertThat(valued.positions().get(0).risk().mark()).isCloseTo(400 - 252, within(1e-9));
    assertThat(valued.book()).isEqualTo(Risk.NONE);
  }

  @Test
  void aSwapOlderThanTheHistoryLeavesTheBookUnknown() {
    Output.Valuation valued =
        value(PAST, swap(-40, "2023-12-01", "2024-03-22"), swap(-40, "2024-03-08", "2024-03-22"));

    assertThat(valued.positions().get(0).problem()).contains("before the history");
    assertThat(valued.positions().get(1).risk().isKnown()).isTrue();
    assertThat(valued.book().isKnown()).isFalse();
  }

  @Test
  void theMoveAcrossAGapInTheDataAccrues() {
    List<Observation> past = new ArrayList<>(sessions("2024-01-02", TODAY.minusDays(7)));
    past.add(past.remove(past.size() - 1).withPrices(ClosingPrices.ofClose(100)));
    past.add(Observation.empty(TODAY, Instant.EPOCH).withPrices(ClosingPrices.ofClose(90)));

    ValuedSwap valued = value(past, swap(-40, "2024-03-01", "2024-03-22")).positions().get(0);

    assertThat(valued.missingReturns()).isEqualTo(4);
    assertThat(valued.accruedVariance())
        .isCloseTo(252 * Math.pow(Math.log(0.9), 2) / 5, within(1e-12));
  }

  @Test
  void aCrisisIsTheSymbolsOwnWhereItsHistoryHasIt() {
    List<Observation> past =
        sessions("2019-01-02", TODAY).stream()
            .map(day -> day.date().toString().equals("2020-02-25") ? day.withReturn(-0.1) : day)
            .toList();

    List<Risk.Scenario> crises = value(past, swap(-40, "2024-03-08", "2024-03-22")).book().crises();

    double own = 400 - (9 * 252 + 25_200) / 10.0;
    assertThat(crises.stream().filter(crisis -> !crisis.standIn()))
        .allSatisfy(crisis -> assertThat(crisis.pnl()).isCloseTo(own, within(1e-6)))
        .extracting(Risk.Scenario::name)
        .containsExactly("covid-2020", "worst-past");
    assertThat(crises.get(1).name()).isEqualTo("lehman-2008");
    assertThat(crises.get(1).pnl()).isCloseTo(400 - 79 * 79, within(1e-6));
  }

  /**
   * The reference draws 200,000 plain paths, with none of the pricer's splitting or weights. Its
   * own error is about 2% in the 99% loss.
   */
  @Test
  @Tag("statistical")
  void theDefaultModelsLossesAreThoseOfAPlainSimulationAndTheirErrorsAreHonest() {
    Model model = ModelRun.of(ModelCatalog.named(ModelCatalog.DEFAULT)).model();
    ScheduledSwap swap = swap(-40, "2024-03-08", "2024-04-08");
    RandomStream random = new RandomStream(5);
    SessionPath session = new SessionPath();
    double[] variances = new double[200_000];
    for (int i = 0; i < variances.length; i++) {
      double[] state = model.typicalState();
      for (int t = 0; t < swap.sessions().size(); t++) {
        model.advance(state, random, session);
        variances[i] += 252e4 * session.logReturn * session.logReturn / swap.sessions().size();
      }
    }
    Arrays.sort(variances);
    Average far = new Average();
    Average stated = new Average();
    for (int seed = 0; seed < 12; seed++) {
      Risk risk = atClose(PAST, swap).value(market(model, seed), PATHS).book();
      assertThat(400 - risk.expectedPnl())
          .isCloseTo(Arrays.stream(variances).average().orElseThrow(), withinPercentage(2));
      assertThat(400 + risk.tail(0.95).valueAtRisk())
          .isCloseTo(variances[190_000], withinPercentage(6));
      assertThat(400 + risk.tail(0.99).expectedShortfall())
          .isCloseTo(
              Arrays.stream(variances, 198_000, 200_000).average().orElseThrow(),
              withinPercentage(15));
      far.add(400 + risk.tail(0.99).valueAtRisk());
      stated.add(risk.tail(0.99).valueAtRiskError());
    }
    assertThat(far.mean()).isCloseTo(variances[198_000], withinPercentage(4));
    assertThat(far.standardError() * Math.sqrt(12) / stated.rootMeanSquare()).isBetween(0.4, 2.0);
  }
}
