package io.vrpmon.internal.replay.calibration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.model.inference.contract.Filter;
import io.vrpmon.internal.model.inference.contract.FilterSettings;
import io.vrpmon.internal.model.inference.contract.Model;
import io.vrpmon.internal.model.inference.contract.ModelDefinition;
import io.vrpmon.internal.model.inference.contract.SessionPath;
import io.vrpmon.internal.model.inference.contract.VarianceTerm;
import io.vrpmon.internal.model.inference.estimation.Fit;
import io.vrpmon.internal.model.inference.estimation.SamplerSettings;
import io.vrpmon.internal.model.inference.filters.ParticleFilter;
import io.vrpmon.internal.model.inference.filters.Proposal;
import io.vrpmon.internal.model.inference.parameters.DefaultFit;
import io.vrpmon.internal.model.inference.parameters.EstimationMethod;
import io.vrpmon.internal.model.inference.parameters.ParameterSpec;
import io.vrpmon.internal.model.inference.parameters.Prior;
import io.vrpmon.internal.model.market.calendar.ExchangeCalendar;
import io.vrpmon.internal.model.market.journal.Channel;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.monitor.fold.ModelRun;
import io.vrpmon.internal.replay.files.FittedRun;
import io.vrpmon.internal.replay.files.FittedSample;
import io.vrpmon.internal.replay.history.MarketHistory;
import io.vrpmon.internal.replay.history.ModelChoice;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Normal data with a normal prior, whose pooled and shrunk posteriors have closed forms. */
class PooledCalibrationTest {
  private static final double SPREAD = 0.05;
  private static final double[] LEVELS = {0.2, 0.5, 1.1};
  private static final int[] SIZES = {100, 700, 300};
  private static final int SESSIONS = 1100;
  private static final List<MarketHistory> MARKETS =
      IntStream.range(0, 3).mapToObj(PooledCalibrationTest::market).toList();
  private static final FitPlan PLAN =
      new FitPlan(
          null, FitPlan.Device.CPU, 2, SamplerSettings.DEFAULT, 0, Map.of(), Set.of(), null, null);

  @Test
  void thePoolSumsItsMarketsAndEachMarketIsShrunkTowardIt() {
    List<FittedSet> sets = pool(true, 0);

    double pooled = total() / (SESSIONS + 1 / square(10 * SPREAD));
    assertThat(level(sets.get(0))).isCloseTo(pooled, within(1e-3));
    assertThat(sets.get(0).set().sd().get("level"))
        .isCloseTo(1 / Math.sqrt(SESSIONS), withinPercentage(20));
    for (int market = 0; market < 3; market++) {
      assertThat(level(sets.get(market + 1)))
          .isCloseTo(shrunk(market, pooled, SPREAD), within(2e-3));
    }
    assertThat(sets).allMatch(one -> one.fit().passed());
    assertThat(sets.get(0).fit().task().filter().kind()).isEqualTo("exact");
    assertThat(sets.get(0).set().dataThrough()).isEqualTo(LocalDate.EPOCH.plusDays(699));
    assertThat(sets.get(1).model().fittedOn())
        .extracting(FittedSample::symbol)
        .containsExactly("m0", "m1", "m2");
  }

  @Test
  void aForecastLossMovesThePoolAndNoSingleMarketsLikelihood() {
    List<FittedSet> sets = pool(true, 0.5);

    double pooled = (total() + 3 * SESSIONS) / (2 * SESSIONS + 1 / square(10 * SPREAD));
    assertThat(level(sets.get(0))).isCloseTo(pooled, within(2e-3));
    assertThat(level(sets.get(2))).isCloseTo(shrunk(1, pooled, SPREAD), within(3e-3));
  }

  @Test
  void withNoStatedSpreadThePoolIsWorthFiveHundredSessions() {
    List<FittedSet> sets = pool(false, 0);

    Prior prior = sets.get(0).model().marketPriors().get("level");
    assertThat(prior.first()).isCloseTo(total() / (SESSIONS + 1 / square(SPREAD)), within(1e-3));
    assertThat(prior.second()).isCloseTo(1 / Math.sqrt(500), withinPercentage(20));
  }

  @Test
  void aLaterFitOfOneMarketKeepsThePoolsPriorsAndWhatThePoolSaw() {
    FittedSet pool = pool(true, 0).get(0);
    MarketHistory early = MARKETS.get(0);

    FittedSet later =
        new CalibrationRound(PLAN, runner())
            .run(List.of(new ModelChoice(pool.model(), 1, false, false)), early)
            .sets()
            .get(0);

    assertThat(level(later)).isCloseTo(shrunk(0, level(pool), SPREAD), within(2e-3));
    assertThat(later.fit().diagnostic(Fit.WARM)).isOne();
    assertThat(later.model().fittedOn()).isEqualTo(pool.model().fittedOn());
  }

  private static List<FittedSet> pool(boolean pooledDefaults, double lossWeight) {
    ModelDefinition definition =
        new ModelDefinition(
            "level",
            "level",
            List.of(ParameterSpec.real("level", 0, Prior.normal(0, SPREAD))),
            List.of(Set.of(Channel.RETURN)),
            List.of(FilterSettings.of("noisy", 2), FilterSettings.of("exact", 2)),
            EstimationMethod.LAPLACE,
            pooledDefaults ? DefaultFit.UNKNOWN.pooled() : DefaultFit.UNKNOWN,
            values -> new NormalLevel(values.get("level"), lossWeight, 0));
    ModelChoice model = new ModelChoice(FittedRun.of(ModelRun.of(definition)), 1, false, false);
    return new PooledCalibration(PLAN, runner()).run(model, MARKETS, false).sets();
  }

  private static FitRunner runner() {
    return new FitRunner(FitPlan.Device.CPU, null, note -> {}, (title, share) -> {});
  }

  private static double shrunk(int market, double pool, double spread) {
    return (sum(market) + pool / square(spread)) / (SIZES[market] + 1 / square(spread));
  }

  private static double total() {
    return sum(0) + sum(1) + sum(2);
  }

  private static double sum(int market) {
    return MARKETS.get(market).sessions().stream().mapToDouble(Observation::logReturn).sum()
        - NormalLevel.FIRST_OFFSET;
  }

  private static double level(FittedSet fitted) {
    return fitted.set().parameters().get("level");
  }

  private static double square(double value) {
    return value * value;
  }

  private static MarketHistory market(int index) {
    RandomStream random = new RandomStream(index);
    List<Observation> sessions = new ArrayList<>();
    for (int day = 0; day < SIZES[index]; day++) {
      double value = LEVELS[index] + random.normal() + (day == 0 ? NormalLevel.FIRST_OFFSET : 0);
      sessions.add(
          Observation.empty(LocalDate.EPOCH.plusDays(day), Instant.EPOCH).withReturn(value));
    }
    return new MarketHistory("m" + index, ExchangeCalendar.named("XNYS"), sessions);
  }

  /**
   * Its first session has an offset, which shows whether each market is filtered from its start.
   */
  private record NormalLevel(double level, double lossWeight, double noise)
      implements Model, Proposal {
    static final double FIRST_OFFSET = 50;

    @Override
    public double[] forecastLosses(List<Observation> history) {
      return history.stream().mapToDouble(day -> lossWeight * square(level - 3)).toArray();
    }

    @Override
    public Filter filter(FilterSettings settings) {
      return new ParticleFilter(
          new NormalLevel(level, lossWeight, settings.kind().equals("noisy") ? 1 : 0), 2);
    }

    @Override
    public int dimension() {
      return 1;
    }

    @Override
    public void initialise(double[][] states, Observation first, RandomStream random) {
      Arrays.fill(states[0], FIRST_OFFSET);
    }

    @Override
    public void propagate(
        double[][] states,
        Observation day,
        RandomStream random,
        double[] logWeights,
        double[] jumps) {
      Arrays.fill(
          logWeights,
          -square(day.logReturn() - level - states[0][0]) / 2 + noise * random.normal());
      Arrays.fill(states[0], 0);
    }

    @Override
    public void advance(double[] state, RandomStream random, SessionPath path) {
      state[0] = 0;
    }

    @Override
    public Observation observe(
        double[] state, SessionPath path, Observation blank, RandomStream random) {
      return blank.withReturn(level + random.normal());
    }

    @Override
    public List<String> stateNames() {
      return List.of("offset");
    }

    @Override
    public double[] typicalState() {
      return new double[1];
    }

    @Override
    public double variance(double[] state) {
      return 1;
    }

    @Override
    public double intensity(double[] state) {
      return 0;
    }

    @Override
    public VarianceTerm term(double years) {
      return state -> new VarianceTerm.Rates(1, 0, 1, 0, 1);
    }
  }
}
