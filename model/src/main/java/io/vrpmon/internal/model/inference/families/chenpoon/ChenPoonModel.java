package io.vrpmon.internal.model.inference.families.chenpoon;

import static io.vrpmon.internal.model.inference.families.chenpoon.Transition.INTENSITY;
import static io.vrpmon.internal.model.inference.families.chenpoon.Transition.VARIANCE;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.model.core.Checks;
import io.vrpmon.internal.model.core.Units;
import io.vrpmon.internal.model.inference.contract.Filter;
import io.vrpmon.internal.model.inference.contract.FilterSettings;
import io.vrpmon.internal.model.inference.contract.ScoredPaths;
import io.vrpmon.internal.model.inference.contract.SessionPath;
import io.vrpmon.internal.model.inference.contract.SmoothedSession;
import io.vrpmon.internal.model.inference.contract.Smoother;
import io.vrpmon.internal.model.inference.contract.StateCloud;
import io.vrpmon.internal.model.inference.contract.StateFunction;
import io.vrpmon.internal.model.inference.contract.VarianceTerm;
import io.vrpmon.internal.model.inference.filters.BootstrapModel;
import io.vrpmon.internal.model.inference.filters.ParticleFilter;
import io.vrpmon.internal.model.inference.parameters.Parameters;
import io.vrpmon.internal.model.market.journal.Channel;
import io.vrpmon.internal.model.market.journal.Cumulants;
import io.vrpmon.internal.model.market.journal.ImpliedVariance;
import io.vrpmon.internal.model.market.journal.MonthTenor;
import io.vrpmon.internal.model.market.journal.Observation;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** Stochastic volatility with self-exciting jumps (Chen and Poon, 2013). The state is v, lambda. */
final class ChenPoonModel implements BootstrapModel, Smoother, ScoredPaths {
  private static final int SMOOTHED_PATHS = 200;

  /** A simulated month is left out if noise makes it more skewed than any index could be. */
  private static final double MAX_SKEWNESS = 9;

  private final SelfExcitingLaw physical;
  private final SelfExcitingLaw riskNeutral;
  private final CumulantMeasurement measurement;
  private final double expectedReturn;
  private final Transition session;

  ChenPoonModel(Parameters parameters) {
    physical = SelfExcitingLaw.physical(parameters);
    Checks.positive(physical.effectiveSpeed(), "kappa_lambda - (1 - p) eta");
    riskNeutral = physical.riskNeutral(parameters);
    measurement = new CumulantMeasurement(riskNeutral, parameters);
    expectedReturn = parameters.get("u");
    session = new Transition(physical, expectedReturn, Units.SESSION);
  }

  SelfExcitingLaw riskNeutral() {
    return riskNeutral;
  }

  CumulantMeasurement measurement() {
    return measurement;
  }

  Transition transition(double years) {
    return years == Units.SESSION ? session : new Transition(physical, expectedReturn, years);
  }

  @Override
  public List<String> stateNames() {
    return List.of("v", "lambda");
  }

  @Override
  public double[] typicalState() {
    return new double[] {
      physical.variance().inflow() / physical.variance().speed(),
      physical.intensity().inflow() / physical.effectiveSpeed()
    };
  }

  @Override
  public double variance(double[] state) {
    return state[VARIANCE];
  }

  @Override
  public double intensity(double[] state) {
    return state[INTENSITY];
  }

  @Override
  public VarianceTerm term(double years) {
    return new SelfExcitingTerm(physical, riskNeutral, years);
  }

  @Override
  public void advance(double[] state, double years, RandomStream random, SessionPath path) {
    transition(years).simulate(state, random, path);
  }

  /**
   * Simulates cumulants at the paper's two tenors, and at one month, as VIX and SKEW would give
   * them.
   */
  @Override
  public Observation observe(
      double[] state, SessionPath path, Observation blank, RandomStream random) {
    Cumulants month = noisy(MonthTenor.DAYS, state, random);
    Cumulants two = noisy(CumulantMeasurement.TWO_MONTHS, state, random);
    Cumulants three = noisy(CumulantMeasurement.THREE_MONTHS, state, random);
    Observation seen = blank.withReturn(path.logReturn);
    double logContract = (month.second() + month.third() / 3) / month.years();
    double skewness = month.third() / (month.second() * Math.sqrt(month.second()));
    if (!(logContract > 0 && Math.abs(skewness) < MAX_SKEWNESS)) {
      return seen.withCumulants(List.of(two, three));
    }
    return seen.withCumulants(List.of(month, two, three))
        .withImplied(
            List.of(
                new ImpliedVariance(
                    ImpliedVariance.Kind.LOG_CONTRACT, MonthTenor.DAYS, logContract)));
  }

  private Cumulants noisy(double days, double[] state, RandomStream random) {
    CumulantMeasurement.Tenor tenor = measurement.tenor(days);
    return new Cumulants(
        days,
        tenor.second().at(state[VARIANCE], state[INTENSITY]) + tenor.secondSd() * random.normal(),
        tenor.third().at(state[VARIANCE], state[INTENSITY]) + tenor.thirdSd() * random.normal());
  }

  @Override
  public ObservationDensity observationDensity(Observation seen) {
    CumulantMeasurement.Likelihood likelihood = measurement.read(seen.cumulants());
    return (before, after, move) ->
        move.logDensityOfReturn(seen.logReturn())
            + likelihood.logDensity(after[VARIANCE], after[INTENSITY]);
  }

  /** Log-normal about the typical state, and wide enough for a history that starts in a crisis. */
  @Override
  public double[] initialState(RandomStream random) {
    double[] state = typicalState();
    state[VARIANCE] *= PortableMath.exp(1.5 * random.normal() - 1);
    state[INTENSITY] *= PortableMath.exp(3 * random.normal() - 1);
    return state;
  }

  @Override
  public List<String> unidentified(Set<Channel> inputs, int tenors) {
    return inputs.contains(Channel.CUMULANTS) ? List.of() : List.of(PREMIUM);
  }

  @Override
  public Filter filter(FilterSettings settings) {
    return BootstrapModel.isChosenBy(settings)
        ? BootstrapModel.super.filter(settings)
        : new ParticleFilter(new OversampledJumps(this, false), settings.particles());
  }

  @Override
  public List<StateFunction> riskAversion() {
    double leverage = physical.variance().volatility() * physical.correlation();
    double aversion = (riskNeutral.variance().speed() - physical.variance().speed()) / leverage;
    return leverage == 0
        ? List.of()
        : List.of(new StateFunction(StateFunction.RISK_AVERSION, state -> aversion));
  }

  @Override
  public double[][][] smooth(List<Observation> history, int particles, int paths, long seed) {
    return new BackwardSmoother(this, history, particles, seed).draw(paths);
  }

  @Override
  public void smooth(
      List<Observation> history,
      FilterSettings settings,
      long seed,
      Consumer<SmoothedSession> out) {
    double[][][] paths = smooth(history, settings.particles(), SMOOTHED_PATHS, seed);
    for (int t = 0; t < history.size(); t++) {
      int at = t;
      double[][] points = Arrays.stream(paths).map(path -> path[at]).toArray(double[][]::new);
      double[] jumps = Arrays.stream(points).mapToDouble(x -> x[Transition.RETURN_JUMP]).toArray();
      out.accept(
          new SmoothedSession(
              history.get(t).date(),
              StateCloud.equallyWeighted(points),
              (double) Arrays.stream(jumps).filter(jump -> jump != 0).count() / SMOOTHED_PATHS,
              Arrays.stream(jumps).reduce(0, Double::sum) / SMOOTHED_PATHS));
    }
  }

  @Override
  public double[][] logDensities(List<Observation> history, double[][][] paths) {
    double[][] densities = new double[paths.length][history.size()];
    for (int t = 1; t < history.size(); t++) {
      Observation observation = history.get(t);
      Transition transition = transition(observation.years());
      CumulantMeasurement.Likelihood likelihood = measurement.read(observation.cumulants());
      for (int p = 0; p < paths.length; p++) {
        double[] point = paths[p][t];
        densities[p][t] =
            transition.logDensity(paths[p][t - 1], point, observation.logReturn())
                + likelihood.logDensity(point[VARIANCE], point[INTENSITY]);
      }
    }
    return densities;
  }
}
