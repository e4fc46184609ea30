package io.vrpmon.internal.model.inference.families.fulopli;

import static io.vrpmon.internal.model.inference.families.fulopli.PaperDesign.FILTER;
import static io.vrpmon.internal.model.inference.families.fulopli.PaperDesign.MODEL;
import static io.vrpmon.internal.model.inference.families.fulopli.PaperDesign.thinned;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.model.inference.contract.Filter;
import io.vrpmon.internal.model.inference.contract.FilterSettings;
import io.vrpmon.internal.model.inference.contract.StateCloud;
import io.vrpmon.internal.model.inference.families.ModelCatalog;
import io.vrpmon.internal.model.inference.parameters.Parameters;
import io.vrpmon.internal.model.market.journal.ImpliedVariance;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.testing.Sample;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RaoBlackwellisedFilterTest {
  private static final List<Observation> CALM = Sample.of(MODEL, 200, 3).history();

  private static Filter after(List<Observation> history, FilterSettings settings) {
    Filter filter = MODEL.filter(settings);
    assertThat(filter.logLikelihood(history, 1)).isFinite();
    return filter;
  }

  private static Observation withRatesTimes(Observation day, double factor) {
    return day.withImplied(
        day.implied().stream()
            .map(
                quote -> new ImpliedVariance(quote.kind(), quote.days(), factor * quote.variance()))
            .toList());
  }

  @ParameterizedTest
  @CsvSource({"1, 1", "0.4, 0.8", "0, 1"})
  void agreesWithTheExactFilter(double tenors, double returns) {
    List<Observation> history = thinned(Sample.of(MODEL, 300, 5).history(), tenors, returns);
    Filter exact = MODEL.filter(FilterSettings.of(FulopLiFamily.EXACT, 1024));
    Filter mixture = MODEL.filter(FILTER);
    assertThat(mixture.logLikelihood(history, 1))
        .isCloseTo(exact.logLikelihood(history, 1), within(0.003 * history.size()));
    assertThat(mixture.posterior().mean(MODEL::variance))
        .isCloseTo(exact.posterior().mean(MODEL::variance), withinPercentage(tenors > 0 ? 4 : 10));
    assertThat(mixture.posterior().mean(MODEL::intensity))
        .isCloseTo(exact.posterior().mean(MODEL::intensity), withinPercentage(10));
  }

  @ParameterizedTest
  @CsvSource({"1, 1", "0.4, 0.8", "0, 1"})
  void ninetyPerCentBandsCoverTheTruth(double tenors, double returns) {
    Sample sample = Sample.of(MODEL, 20_000, 11);
    List<Observation> history = thinned(sample.history(), tenors, returns);
    Filter filter = MODEL.filter(FILTER.withParticles(32));
    double[] covered = new double[2];
    for (int t = 0; t < history.size(); t++) {
      filter.assimilate(history.get(t), t);
      if (t % 10 == 0) {
        StateCloud cloud = filter.posterior();
        double[] truth = sample.states().get(t);
        for (int entry : new int[] {0, 1}) {
          double rank = cloud.mean(state -> state[entry] < truth[entry] ? 1 : 0);
          covered[entry] += rank > 0.05 && rank < 0.95 ? 10.0 / history.size() : 0;
        }
      }
    }
    assertThat(covered[0]).as("variance").isBetween(0.85, 0.95);
    assertThat(covered[1]).as("intensity").isBetween(0.85, 0.95);
  }

  @Test
  void theLikelihoodHardlyDependsOnSeedOrParticles() {
    List<Observation> history = Sample.of(MODEL, 2000, 1).history();
    DoubleSummaryStatistics runs =
        IntStream.range(0, 6)
            .mapToDouble(seed -> MODEL.filter(FILTER).logLikelihood(history, seed))
            .summaryStatistics();
    assertThat(runs.getMax() - runs.getMin()).isStrictlyBetween(0.0, 0.1);
    assertThat(MODEL.filter(FILTER.withParticles(1024)).logLikelihood(history, 0))
        .isCloseTo(runs.getAverage(), within(0.3));
  }

  @Test
  void theLikelihoodIsTheSumOfTheScoresBitForBit() {
    Filter filter = MODEL.filter(FILTER);
    double sum = 0;
    for (int t = 0; t < CALM.size(); t++) {
      sum += filter.assimilate(CALM.get(t), RandomStream.derive(9, t)).logScore();
    }
    assertThat(MODEL.filter(FILTER).logLikelihood(CALM, 9)).isEqualTo(sum);
  }

  @ParameterizedTest
  @ValueSource(strings = {FilterSettings.PARTICLE, FulopLiFamily.EXACT})
  void aCrashIsAJumpThatRaisesTheVariance(String kind) {
    Filter filter = after(CALM, ModelCatalog.named("fulop-li").filter(kind).withParticles(256));
    double before = filter.posterior().mean(MODEL::variance);
    Filter.Step step = filter.assimilate(CALM.get(199).withReturn(-0.23).withImplied(List.of()), 1);
    assertThat(step.logScore()).isFinite().isLessThan(-20);
    assertThat(step.jumpProbability()).isGreaterThan(0.99);
    assertThat(filter.posterior().mean(MODEL::variance)).isGreaterThan(2 * before);
  }

  @ParameterizedTest
  @ValueSource(doubles = {4, 25})
  void theStateFollowsALeapInImpliedVarianceTheSameDay(double factor) {
    Filter filter = after(CALM, FILTER);
    Observation last = CALM.get(199);
    Observation leap =
        withRatesTimes(last.withImplied(last.implied().subList(0, 1)), factor).withReturn(-0.04);
    Filter.Step step = filter.assimilate(leap, 1);
    AffineLoadings price = MODEL.price(ImpliedVariance.Kind.SWAP, 1.0 / 12);
    assertThat(step.jumpProbability()).isGreaterThan(0.99);
    assertThat(filter.posterior().mean(price::at))
        .isCloseTo(leap.implied().get(0).variance(), withinPercentage(15));
  }

  @Test
  void jumpNodesSplitAnUnpricedJumpAndKeepItsScoreAndMean() {
    Observation crash = CALM.get(199).withReturn(-0.06).withImplied(List.of());
    Filter one = after(CALM, FILTER.withJumpNodes(1));
    Filter ten = after(CALM, FILTER.withJumpNodes(10));
    assertThat(ten.assimilate(crash, 1).logScore())
        .isCloseTo(one.assimilate(crash, 1).logScore(), within(0.05));
    assertThat(ten.posterior().mean(MODEL::variance))
        .isCloseTo(one.posterior().mean(MODEL::variance), withinPercentage(0.5));
    assertThat(ten.posterior().size()).isGreaterThan(one.posterior().size());
  }

  @Test
  void anEmptySessionScoresZeroAndFollowsTheDrift() {
    Filter filter = after(CALM, FILTER);
    double v = filter.posterior().mean(MODEL::variance);
    double l = filter.posterior().mean(MODEL::intensity);
    Filter.Step step =
        filter.assimilate(CALM.get(0).withReturn(Double.NaN).withImplied(List.of()), 1);
    assertThat(step.logScore()).isZero();
    assertThat(step.jumpProbability()).isCloseTo(l / 252, withinPercentage(0.01));
    assertThat(filter.posterior().mean(MODEL::variance))
        .isCloseTo(v + (5 * (0.015 - v) + 0.015 * l) / 252, withinPercentage(0.001));
    assertThat(filter.posterior().mean(MODEL::intensity))
        .isCloseTo(l + (1.5 * (0.5 - l) + l) / 252, withinPercentage(0.001));
  }

  @Test
  void wildParametersGiveNeitherNaNNorAFalselyHighLikelihood() {
    RandomStream random = new RandomStream(2);
    List<Observation> history = thinned(CALM, 0.7, 0.9);
    double truth = MODEL.filter(FILTER).logLikelihood(history, 0);

    for (int draw = 0; draw < 300; draw++) {
      Parameters values = PaperDesign.wild(random);
      FulopLiModel model = new FulopLiModel(values);
      Filter filter = model.filter(FILTER.withParticles(2 + draw % 30));
      double logLikelihood = filter.logLikelihood(history, draw);
      assertThat(logLikelihood).as("%s", values.asMap()).isNotNaN().isLessThan(truth);
      // Under these priors half the models explode, and price a one-year swap beyond all reason.
      if (model.term(1).at(model.typicalState()).swapRate() < 10) {
        assertThat(logLikelihood).as("%s", values.asMap()).isFinite();
      }
    }
  }
}
