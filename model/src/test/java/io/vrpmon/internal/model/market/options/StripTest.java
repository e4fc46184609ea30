package io.vrpmon.internal.model.market.options;

import static io.vrpmon.internal.model.market.options.Chains.FLAT;
import static io.vrpmon.internal.model.market.options.Chains.requote;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.vrpmon.internal.model.core.Black;
import io.vrpmon.internal.model.market.events.OptionQuote;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StripTest {
  private static final double YEARS = 30 / 365.0;
  private static final List<OptionQuote> CLEAN = FLAT.quotes(30);

  @Test
  void aLoneZeroBidIsSkippedAndOnlyTwoAdjacentOnesEndTheStrip() {
    List<OptionQuote> zeroLiveZero = requote(requote(CLEAN, 880, false, 0, 1), 870, false, 0, 1);
    assertThat(strikes(zeroLiveZero)).contains(875.0, 865.0, 850.0).doesNotContain(880.0, 870.0);

    List<OptionQuote> twoZeros =
        requote(requote(CLEAN, 860, false, 0, 1), 855, false, Double.NaN, 1);
    assertThat(strikes(twoZeros)).startsWith(865.0);
  }

  @Test
  void holesAndCrossedQuotesLeaveTheForwardAndWidenTheSpacing() {
    List<OptionQuote> damaged =
        new ArrayList<>(requote(requote(CLEAN, 1005, true, 30, 10), 975, false, 15, 9));
    damaged.removeIf(quote -> quote.strike() == 970 || quote.strike() == 1030);

    Strip strip = good(damaged);

    assertThat(strikes(damaged))
        .doesNotContain(970.0, 975.0, 1005.0, 1030.0)
        .contains(965.0, 1010.0);
    assertThat(strip.forward()).isCloseTo(Chains.FORWARD, within(1e-9));
    // With the old spacing the four strikes would take a fifth of the variance with them.
    assertThat(strip.totalVariance()).isCloseTo(0.04 * YEARS, withinPercentage(1));
  }

  @ParameterizedTest
  @ValueSource(doubles = {960, 995, 1000, 1005, 1010})
  void oneStaleQuoteThatMakesCallAndPutEqualDoesNotMoveTheForward(double strike) {
    double call = FLAT.price(YEARS, strike, true);

    Strip strip = good(requote(CLEAN, strike, false, call - 0.2, call + 0.2));

    assertThat(strip.forward()).isCloseTo(Chains.FORWARD, within(1e-9));
    assertThat(strip.totalVariance()).isCloseTo(0.04 * YEARS, withinPercentage(1));
  }

  @Test
  void aFarOptionBidAboveItsBettersIsDiscarded() {
    assertThat(good(requote(CLEAN, 860, false, 50, 51)).totalVariance())
        .isCloseTo(good(CLEAN).totalVariance(), withinPercentage(0.01));
  }

  @Test
  void eachKindOfBadStripGetsItsReason() {
    assertThat(verdict(quote -> Math.abs(quote.strike() - 1000) <= 50))
        .isEqualTo(Quality.TRUNCATED);
    assertThat(verdict(quote -> quote.strike() <= 1060)).isEqualTo(Quality.TRUNCATED);
    assertThat(verdict(quote -> quote.strike() % 50 == 0)).isEqualTo(Quality.SPARSE_STRIKES);
    assertThat(verdict(quote -> quote.strike() < 920 || quote.strike() > 990))
        .isEqualTo(Quality.SPARSE_STRIKES);
    assertThat(verdict(OptionQuote::call)).isEqualTo(Quality.NO_FORWARD);
    assertThat(strip(scaled(quote -> true, 0.5, 1.5)).quality()).isEqualTo(Quality.WIDE_SPREADS);
    assertThat(strip(scaled(quote -> quote.strike() % 10 == 5, 1.1, 0.9)).quality())
        .isEqualTo(Quality.INCONSISTENT_QUOTES);
  }

  @Test
  void blacksFormulaInvertsFromOneDayToTenYearsAndFarIntoTheWings() {
    for (double deviation : new double[] {0.002, 0.05, 0.5, 3}) {
      for (double distance = -6; distance <= 6; distance += 0.75) {
        double logStrike = distance * deviation;
        assertThat(Black.deviation(logStrike, Black.price(logStrike, deviation)))
            .isCloseTo(deviation, withinPercentage(1e-5));
      }
    }
    assertThat(Black.deviation(-0.1, 0.95)).isNaN();
    assertThat(Black.deviation(0.1, 0)).isNaN();
  }

  private static List<OptionQuote> scaled(Predicate<OptionQuote> which, double bid, double ask) {
    return CLEAN.stream()
        .map(
            q ->
                which.test(q)
                    ? new OptionQuote(
                        q.expiry(), q.strike(), q.call(), bid * q.bid(), ask * q.ask(), 1, 1)
                    : q)
        .toList();
  }

  private static Quality verdict(Predicate<OptionQuote> kept) {
    return strip(CLEAN.stream().filter(kept).toList()).quality();
  }

  private static List<Double> strikes(List<OptionQuote> quotes) {
    return good(quotes).points().stream().map(Strip.Point::strike).toList();
  }

  private static Strip good(List<OptionQuote> quotes) {
    assertThat(strip(quotes).quality()).isEqualTo(Quality.OK);
    return strip(quotes).value().orElseThrow();
  }

  private static CheckedValue<Strip> strip(List<OptionQuote> quotes) {
    return Strip.of(ExpiryQuotes.of(Chains.in(30), YEARS, quotes), Math.exp(Chains.RATE * YEARS));
  }
}
