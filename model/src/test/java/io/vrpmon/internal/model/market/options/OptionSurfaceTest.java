package io.vrpmon.internal.model.market.options;

import static io.vrpmon.internal.model.market.options.Chains.FLAT;
import static io.vrpmon.internal.model.market.options.Chains.RATE;
import static io.vrpmon.internal.model.market.options.Chains.surface;
import static io.vrpmon.internal.model.market.options.VarianceMethod.CBOE;
import static io.vrpmon.internal.model.market.options.VarianceMethod.JIANG_TIAN;
import static io.vrpmon.internal.model.market.options.VarianceMethod.SVI;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.vrpmon.internal.model.core.Black;
import io.vrpmon.internal.model.market.events.OptionQuote;
import io.vrpmon.internal.model.market.journal.Cumulants;
import io.vrpmon.internal.model.market.journal.ImpliedVariance;
import io.vrpmon.internal.model.market.journal.OptionPrice;
import io.vrpmon.internal.testing.Prerequisites;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class OptionSurfaceTest {
  private static final Chains SKEWED = new Chains(0.2, 0.1, -0.12);
  private static final Chains RARE_CRASH = new Chains(0.2, 0.005, -0.4);

  @Test
  void theWhitePapersExampleIsReproduced() throws IOException {
    Instant near = Chains.NOW.plusSeconds(35_924 * 60);
    List<OptionQuote> quotes = new ArrayList<>(whitePaper("near-term.tsv", near));
    quotes.addAll(whitePaper("next-term.tsv", Chains.NOW.plusSeconds(46_394 * 60)));

    var surface =
        new OptionSurface(
            Chains.NOW,
            quotes,
            Double.NaN,
            expiry -> expiry.equals(near) ? 0.000305 : 0.000286,
            Quality.NO_QUOTES);

    assertThat(variance(surface, 35_924 / 1440.0, CBOE)).isCloseTo(0.0184629239, within(1e-10));
    assertThat(variance(surface, 46_394 / 1440.0, CBOE)).isCloseTo(0.0188210077, within(1e-10));
    assertThat(100 * Math.sqrt(variance(surface, 30, CBOE))).isCloseTo(13.6858205, within(1e-6));
  }

  @Test
  void aFlatSmileGivesItsOwnVarianceAndNoSkewAtAnyTenor() {
    OptionSurface surface = surface(FLAT.quotes(16, 44, 107, 380), RATE);
    for (double days : new double[] {16, 30, 91, 365}) {
      Cumulants cumulants = surface.cumulants(days, CBOE).value().orElseThrow();
      assertThat(variance(surface, days, CBOE)).isCloseTo(0.04, withinPercentage(0.3));
      assertThat(variance(surface, days, JIANG_TIAN)).isCloseTo(0.04, withinPercentage(1e-3));
      assertThat(cumulants.second()).isCloseTo(0.04 * days / 365, withinPercentage(1e-3));
      assertThat(cumulants.third()).isCloseTo(0, within(1e-7));
    }
  }

  @Test
  void aChainWithCrashRiskGivesTheLawsLogContractAndCumulants() {
    OptionSurface surface = surface(SKEWED.quotes(58), RATE);
    double years = 58 / 365.0;
    Cumulants cumulants = surface.cumulants(58, CBOE).value().orElseThrow();

    assertThat(variance(surface, 58, CBOE))
        .isCloseTo(SKEWED.logContract(years), withinPercentage(0.1));
    assertThat(variance(surface, 58, JIANG_TIAN))
        .isCloseTo(SKEWED.logContract(years), withinPercentage(0.02));
    assertThat(cumulants.second()).isCloseTo(SKEWED.secondCumulant(years), withinPercentage(0.05));
    assertThat(cumulants.third()).isCloseTo(SKEWED.thirdCumulant(), withinPercentage(0.5));
  }

  @Test
  void momentsOfTheExactSmileAreTheLaws() {
    double years = 58 / 365.0;
    DoubleUnaryOperator smile =
        k -> {
          double within = Math.max(-0.6, Math.min(0.5, k));
          double price = SKEWED.price(years, Chains.FORWARD * Math.exp(within), within >= 0);
          return Black.deviation(within, price * Math.exp(RATE * years) / Chains.FORWARD);
        };

    Moments moments = Moments.of(smile);

    assertThat(moments.totalVariance() / years)
        .isCloseTo(SKEWED.logContract(years), withinPercentage(1e-3));
    assertThat(moments.secondCumulant())
        .isCloseTo(SKEWED.secondCumulant(years), withinPercentage(1e-3));
    assertThat(moments.thirdCumulant()).isCloseTo(SKEWED.thirdCumulant(), withinPercentage(1e-3));
  }

  @Test
  void aRareCrashPricedOnlyByFarPutsIsInTheCumulants() {
    Cumulants cumulants =
        surface(RARE_CRASH.quotes(30), RATE).cumulants(30, CBOE).value().orElseThrow();

    assertThat(cumulants.second())
        .isCloseTo(RARE_CRASH.secondCumulant(30 / 365.0), withinPercentage(0.1));
    assertThat(cumulants.third()).isCloseTo(RARE_CRASH.thirdCumulant(), withinPercentage(0.5));
  }

  @Test
  void putsThatReachFarEnoughForTheVarianceMayNotForTheCumulants() {
    List<OptionQuote> quotes = RARE_CRASH.quotes(30);
    quotes.removeIf(quote -> quote.strike() < 850);
    OptionSurface surface = surface(quotes, RATE);

    assertThat(surface.impliedVariance(30, CBOE).quality()).isEqualTo(Quality.OK);
    assertThat(surface.cumulants(30, CBOE).quality()).isEqualTo(Quality.EXTRAPOLATED);
  }

  @Test
  void wideSpreadsOnFarPutsSpoilTheCumulantsBeforeTheVariance() {
    List<OptionQuote> quotes = RARE_CRASH.quotes(30);
    for (double strike = 620; strike <= 750; strike += 5) {
      quotes = Chains.requote(quotes, strike, false, 0.001, 1);
    }
    OptionSurface surface = surface(quotes, RATE);

    assertThat(surface.impliedVariance(30, CBOE).quality()).isEqualTo(Quality.OK);
    assertThat(surface.cumulants(30, CBOE)).isEqualTo(CheckedValue.bad(Quality.WIDE_SPREADS));
  }

  @Test
  void sviRecoversTheSmileThatMadeTheQuotes() {
    DoubleUnaryOperator truth =
        k -> Math.sqrt(0.001 + 0.05 * (-0.7 * (k - 0.03) + Math.hypot(k - 0.03, 0.06)));
    double[] strikes = IntStream.rangeClosed(-50, 15).mapToDouble(i -> i / 100.0).toArray();
    Smile smile =
        new Smile(
            strikes,
            DoubleStream.of(strikes).map(truth).toArray(),
            DoubleStream.of(strikes).map(k -> 1).toArray());

    Svi fit = Svi.fit(smile).value().orElseThrow();

    assertThat(fit.left()).isCloseTo(0.05 * 1.7, withinPercentage(0.1));
    assertThat(fit.right()).isCloseTo(0.05 * 0.3, withinPercentage(0.5));
    assertThat(fit.extending(smile).applyAsDouble(-1))
        .isCloseTo(truth.applyAsDouble(-1), withinPercentage(0.2));
  }

  @Test
  void aJaggedSmileIsAPoorFit() {
    double[] strikes = IntStream.rangeClosed(-20, 20).mapToDouble(i -> i / 100.0).toArray();
    double[] jagged = DoubleStream.of(strikes).map(k -> 0.06 + 0.015 * Math.sin(60 * k)).toArray();

    assertThat(
            Svi.fit(new Smile(strikes, jagged, DoubleStream.of(strikes).map(k -> 1).toArray()))
                .quality())
        .isEqualTo(Quality.POOR_FIT);
  }

  @Test
  void sviGivesTheCumulantsOfAJumpDiffusion() {
    OptionSurface surface = surface(SKEWED.quotes(58), RATE);
    Cumulants cumulants = surface.cumulants(58, SVI).value().orElseThrow();

    assertThat(variance(surface, 58, SVI))
        .isCloseTo(SKEWED.logContract(58 / 365.0), withinPercentage(1));
    assertThat(cumulants.second())
        .isCloseTo(SKEWED.secondCumulant(58 / 365.0), withinPercentage(1));
    // SVI is convex and this law's left wing is not, so the fit misses part of the skew.
    assertThat(cumulants.third()).isCloseTo(SKEWED.thirdCumulant(), withinPercentage(15));
  }

  @Test
  void sviThatMissesADeepCrashIsAPoorFit() {
    assertThat(surface(new Chains(0.2, 0.005, -0.6).quotes(30), RATE).cumulants(30, SVI))
        .isEqualTo(CheckedValue.bad(Quality.POOR_FIT));
  }

  @Test
  void aJaggedSmileHasNoCumulants() {
    List<OptionQuote> quotes = new ArrayList<>();
    for (int strike = 820; strike <= 1225; strike += 10) {
      double volatility = 0.2 + 0.05 * Math.sin(60 * Math.log(strike / Chains.FORWARD));
      for (boolean call : new boolean[] {true, false}) {
        double price = new Chains(volatility, 0, 0).price(30 / 365.0, strike, call);
        quotes.add(new OptionQuote(Chains.in(30), strike, call, 0.99 * price, 1.01 * price, 9, 9));
      }
    }

    assertThat(surface(quotes, RATE).cumulants(30, CBOE))
        .isEqualTo(CheckedValue.bad(Quality.INCONSISTENT_QUOTES));
  }

  @Test
  void anExpiryWithNoLowStrikesGivesWayToThoseThatPriceTheCrash() {
    Chains crisis = new Chains(0.15, 0.1, -0.9);
    List<OptionQuote> quotes = crisis.quotes(275, 366, 639);
    quotes.removeIf(quote -> quote.expiry().equals(Chains.in(366)) && quote.strike() < 600);

    assertThat(variance(surface(quotes, RATE), 365, CBOE))
        .isCloseTo(crisis.logContract(1), withinPercentage(0.5));
  }

  @Test
  void withNoRateGivenBoxSpreadsSupplyIt() {
    List<OptionQuote> quotes = FLAT.quotes(100, 380);
    double known = variance(surface(quotes, RATE), 365, CBOE);

    assertThat(variance(surface(quotes, Double.NaN), 365, CBOE))
        .isCloseTo(known, withinPercentage(1e-6));
    assertThat(variance(surface(quotes, 0), 365, CBOE)).isLessThan(0.97 * known);
  }

  @Test
  void aTenorThatExpiriesDoNotBracketHasNoFigure() {
    OptionSurface surface = surface(FLAT.quotes(9, 37, 380), RATE);

    assertThat(surface.impliedVariance(5, CBOE)).isEqualTo(CheckedValue.bad(Quality.NOT_BRACKETED));
    assertThat(surface.impliedVariance(400, CBOE))
        .isEqualTo(CheckedValue.bad(Quality.NOT_BRACKETED));
    assertThat(surface.impliedVariance(91, CBOE))
        .isEqualTo(CheckedValue.bad(Quality.DISTANT_EXPIRIES));
    assertThat(surface.cumulants(30, CBOE)).isEqualTo(CheckedValue.bad(Quality.NOT_BRACKETED));
  }

  @Test
  void aNegativeForwardVarianceHasNoFigure() {
    List<OptionQuote> quotes = new ArrayList<>(new Chains(0.4, 0, 0).quotes(23));
    quotes.addAll(FLAT.quotes(37));

    assertThat(surface(quotes, RATE).impliedVariance(30, CBOE))
        .isEqualTo(CheckedValue.bad(Quality.CALENDAR_ARBITRAGE));
  }

  @Test
  void aStripWhoseVarianceIsNegativeHasNoFigure() {
    List<OptionQuote> quotes = new ArrayList<>();
    // The last two-sided strike lies so far below the forward that its correction swamps the sum.
    for (double strike : new double[] {497, 498, 499, 500, 501, 502, 503}) {
      quotes.add(new OptionQuote(Chains.in(30), strike, true, 1000 - strike, 1001 - strike, 9, 9));
      quotes.add(new OptionQuote(Chains.in(30), strike, false, strike <= 500 ? 0.1 : 0, 0.2, 9, 9));
    }

    assertThat(surface(quotes, 0).impliedVariance(30, CBOE))
        .isEqualTo(CheckedValue.bad(Quality.NEGATIVE_VARIANCE));
  }

  @Test
  void fridaysArePreferredAndABadExpiryGivesWayToTheNext() {
    List<OptionQuote> quotes = new ArrayList<>(FLAT.quotes(23, 37, 44));
    quotes.addAll(new Chains(0.21, 0, 0).quotes(28, 33));
    assertThat(variance(surface(quotes, RATE), 31, JIANG_TIAN))
        .isCloseTo(0.04, withinPercentage(0.01));

    quotes.removeIf(quote -> quote.expiry().equals(Chains.in(37)) && quote.strike() < 980);
    assertThat(variance(surface(quotes, RATE), 31, JIANG_TIAN))
        .isCloseTo(0.04, withinPercentage(0.01));
  }

  @Test
  void thePanelHoldsOneCallForEachOfThirtyBins() {
    Chains chains = new Chains(0.4, 0, 0);

    List<OptionPrice> panel = surface(chains.quotes(2, 23, 44, 79, 170, 352, 380), RATE).panel();

    assertThat(panel).hasSize(30);
    assertThat(panel.stream().map(OptionPrice::days).distinct())
        .hasSize(5)
        .allMatch(days -> days > 5 && days < 365);
    for (OptionPrice option : panel) {
      assertThat(option.call())
          .isCloseTo(chains.price(option.years(), option.strike(), true), within(1e-8));
      assertThat(option.volatility()).isCloseTo(0.4, within(1e-6));
    }
  }

  @Test
  void thePanelTakesTheMostTradedOptionThatPassesTheFilters() {
    List<OptionQuote> quotes = new ArrayList<>();
    Map<Double, Double> volumes =
        Map.of(980.0, 500.0, 985.0, 900.0, 990.0, 800.0, 800.0, 999.0, 1020.0, 4.0);
    for (OptionQuote q : FLAT.quotes(23)) {
      double volume = q.call() ? 0 : volumes.getOrDefault(q.strike(), 0.0);
      double bid = q.strike() == 990 ? q.ask() + 1 : q.bid();
      quotes.add(
          new OptionQuote(
              q.expiry(), q.strike(), q.call(), bid, q.ask(), volume, q.strike() == 985 ? 4 : 50));
    }

    assertThat(surface(quotes, RATE).panel())
        .extracting(OptionPrice::strike)
        .containsExactly(980.0);
  }

  private static double variance(OptionSurface surface, double days, VarianceMethod method) {
    CheckedValue<ImpliedVariance> figure = surface.impliedVariance(days, method);
    assertThat(figure.quality()).isEqualTo(Quality.OK);
    return figure.value().orElseThrow().variance();
  }

  private static List<OptionQuote> whitePaper(String name, Instant expiry) throws IOException {
    List<OptionQuote> quotes = new ArrayList<>();
    for (String line : Files.readAllLines(Prerequisites.data("chains/white-paper/" + name))) {
      double[] cells = Stream.of(line.split("\t")).mapToDouble(Double::parseDouble).toArray();
      quotes.add(
          new OptionQuote(expiry, cells[0], true, cells[1], cells[2], Double.NaN, Double.NaN));
      quotes.add(
          new OptionQuote(expiry, cells[0], false, cells[3], cells[4], Double.NaN, Double.NaN));
    }
    return quotes;
  }
}
