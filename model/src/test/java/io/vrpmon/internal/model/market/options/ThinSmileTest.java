package io.vrpmon.internal.model.market.options;

import static io.vrpmon.internal.model.market.options.Chains.RATE;
import static io.vrpmon.internal.model.market.options.VarianceMethod.CBOE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.market.events.OptionQuote;
import io.vrpmon.internal.model.market.journal.Cumulants;
import io.vrpmon.internal.model.market.journal.ImpliedVariance;
import io.vrpmon.internal.model.market.journal.JournalCodec;
import io.vrpmon.internal.model.market.journal.Observation;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ThinSmileTest {
  private static final Chains SKEWED = new Chains(0.2, 0.1, -0.15);
  private static final double DAYS = 61;
  private static final double YEARS = DAYS / 365;

  @ParameterizedTest
  @CsvSource({"850, 1100, 25", "900, 1200, 25", "800, 1050, 50", "700, 1300, 100"})
  void aThinChainGivesTheTrueCumulantsWithinTheirErrors(int lowest, int highest, int step) {
    CheckedValue<Cumulants> found = thinned(lowest, highest, step).cumulants(DAYS, CBOE);
    Cumulants cumulants = found.value().orElseThrow();

    assertThat(found.quality()).isEqualTo(Quality.EXTRAPOLATED);
    assertThat(cumulants.second())
        .isCloseTo(SKEWED.secondCumulant(YEARS), within(2 * cumulants.secondError()));
    assertThat(cumulants.third())
        .isCloseTo(SKEWED.thirdCumulant(), within(2 * cumulants.thirdError()));
    assertThat(cumulants.secondError()).isLessThan(0.2 * cumulants.second());
  }

  @Test
  void errorsGrowAsTheWingsShortenAndAWholeChainHasNone() {
    List<Double> errors =
        Stream.of(thinned(200, 2500, 5), thinned(825, 1100, 25), thinned(900, 1100, 25))
            .map(surface -> surface.cumulants(DAYS, CBOE).value().orElseThrow().thirdError())
            .toList();

    assertThat(errors).startsWith(0.0).isSorted().doesNotHaveDuplicates();
  }

  @Test
  void aThinChainGivesAVarianceOnlyIfLittleOfItIsExtrapolated() {
    CheckedValue<ImpliedVariance> found = thinned(850, 1100, 50).impliedVariance(DAYS, CBOE);

    assertThat(found.quality()).isEqualTo(Quality.EXTRAPOLATED);
    assertThat(found.value().orElseThrow().variance())
        .isCloseTo(SKEWED.logContract(YEARS), withinPercentage(3));
    assertThat(thinned(950, 1050, 5).impliedVariance(DAYS, CBOE))
        .isEqualTo(CheckedValue.bad(Quality.TRUNCATED));
    assertThat(thinned(980, 1020, 5).cumulants(DAYS, CBOE))
        .isEqualTo(CheckedValue.bad(Quality.TRUNCATED));
  }

  @Test
  void wideSpreadsAreNotHiddenByThinness() {
    List<OptionQuote> quotes =
        SKEWED.quotes(DAYS).stream()
            .filter(quote -> isListed(quote, 850, 1100, 50))
            .map(
                q ->
                    new OptionQuote(
                        q.expiry(), q.strike(), q.call(), q.bid() / 2, 1.5 * q.ask(), 9, 9))
            .toList();

    assertThat(Chains.surface(quotes, RATE).impliedVariance(DAYS, CBOE).value()).isEmpty();
  }

  @Test
  void anExpiryWithNoTwoSidedStrikeTakesItsForwardFromItsNeighbours() {
    List<OptionQuote> quotes = SKEWED.quotes(5, DAYS, 200);
    quotes.removeIf(
        quote ->
            quote.expiry().equals(Chains.in(DAYS))
                && quote.call() == (quote.strike() < Chains.FORWARD));
    quotes.removeIf(quote -> !isListed(quote, 750, 1200, 25));

    assertThat(Chains.surface(quotes, RATE).cumulants(DAYS, CBOE).value().orElseThrow().second())
        .isCloseTo(SKEWED.secondCumulant(YEARS), withinPercentage(3));
  }

  @Test
  void errorsSurviveTheBinaryForm() {
    Observation seen =
        Observation.empty(LocalDate.EPOCH, Instant.EPOCH)
            .withCumulants(List.of(new Cumulants(30, 1, -2, 3, 4), new Cumulants(61, 5, -6)));
    StateWriter out = new StateWriter();
    JournalCodec.write(seen, out);

    assertThat(JournalCodec.readObservation(new StateReader(out.toBytes()))).isEqualTo(seen);
  }

  private static OptionSurface thinned(int lowest, int highest, int step) {
    return Chains.surface(
        SKEWED.quotes(DAYS).stream().filter(one -> isListed(one, lowest, highest, step)).toList(),
        RATE);
  }

  private static boolean isListed(OptionQuote quote, int lowest, int highest, int step) {
    return quote.strike() >= lowest && quote.strike() <= highest && quote.strike() % step == 0;
  }
}
