package io.vrpmon.internal.model.inference.families.amengual;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.model.core.Units;
import io.vrpmon.internal.model.inference.contract.Filter;
import io.vrpmon.internal.model.inference.contract.FilterSettings;
import io.vrpmon.internal.model.inference.contract.SessionPath;
import io.vrpmon.internal.model.inference.contract.StateFunction;
import io.vrpmon.internal.model.inference.contract.VarianceTerm;
import io.vrpmon.internal.model.inference.filters.AdaptedProposal;
import io.vrpmon.internal.model.inference.filters.BootstrapModel;
import io.vrpmon.internal.model.inference.parameters.Parameters;
import io.vrpmon.internal.model.inference.paths.DiffusionStep;
import io.vrpmon.internal.model.inference.paths.FactorLaw;
import io.vrpmon.internal.model.inference.paths.LogNormalStep;
import io.vrpmon.internal.model.inference.paths.PathModel;
import io.vrpmon.internal.model.inference.paths.SessionDensity;
import io.vrpmon.internal.model.market.journal.Channel;
import io.vrpmon.internal.model.market.journal.ImpliedVariance;
import io.vrpmon.internal.model.market.journal.Observation;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/**
 * Amengual (2008): square-root variance with simultaneous jumps, reverting to a {@link Level}, and
 * seen through returns and variance swap rates. The state is V, the level's entry if it has one,
 * and the last pricing error at each tenor.
 */
final class AmengualModel implements PathModel, BootstrapModel {
  /**
   * Simulations quote the paper's six tenors, so they skip the first of ours, which is one week.
   */
  private static final int FIRST_SIMULATED_TENOR = 1;

  /** The typical variance assumes at least this speed of reversion, so that it is finite. */
  private static final double MIN_TYPICAL_SPEED = 0.1;

  private final Parameters parameters;
  private final Function<Parameters, Level> levelFromParameters;
  private final Level level;
  private final double speedP;
  private final double speedQ;
  private final double leverage;
  private final double driftConstant;
  private final double driftSlope;
  private final CoJumps jumps;
  private final boolean jumpFreePricing;
  private final List<PricingError> errors = new ArrayList<>();
  private final int firstErrorEntry;
  private final LogNormalStep session;

  AmengualModel(Parameters parameters, Function<Parameters, Level> levelFromParameters) {
    this.parameters = parameters;
    this.levelFromParameters = levelFromParameters;
    level = levelFromParameters.apply(parameters);
    speedP = parameters.get("kappa_V_P");
    speedQ = parameters.get("kappa_V_Q");
    leverage = parameters.get("rho");
    driftConstant = parameters.get("a");
    driftSlope = parameters.get("b");
    jumps =
        new CoJumps(
            parameters.get("lambda"),
            parameters.get("beta_1"),
            parameters.get("beta_2"),
            parameters.get("beta_3"),
            parameters.get("beta_4"));
    jumpFreePricing = PathModel.isOn(parameters, "jump_free");
    for (String tenor : PricingError.TENORS) {
      errors.add(new PricingError(parameters.get("rho_" + tenor), parameters.get("s_" + tenor)));
    }
    firstErrorEntry = 1 + level.names().size();
    session = LogNormalStep.over(Units.SESSION, speedP, parameters.get("gamma_V"));
  }

  @Override
  public List<String> stateNames() {
    List<String> names = new ArrayList<>(List.of("V"));
    names.addAll(level.names());
    PricingError.TENORS.forEach(tenor -> names.add("error_" + tenor));
    return names;
  }

  @Override
  public double[] typicalState() {
    double[] state = new double[firstErrorEntry + errors.size()];
    level.setTypical(state);
    double inflow = speedQ * level.of(state) + jumps.varianceDrift();
    state[0] = Math.max(LogNormalStep.FLOOR, inflow / Math.max(MIN_TYPICAL_SPEED, speedP));
    return state;
  }

  @Override
  public double variance(double[] state) {
    return state[0];
  }

  @Override
  public double intensity(double[] state) {
    return jumps.intensity();
  }

  @Override
  public VarianceTerm term(double years) {
    return new AmengualTerm(
        level,
        loadings(years, speedP, level.physical()),
        loadings(years, speedQ, level.pricing()),
        jumpRate(ImpliedVariance.Kind.SWAP),
        jumpRate(ImpliedVariance.Kind.LOG_CONTRACT));
  }

  private VarianceLoadings loadings(double years, double speed, Level.Drift drift) {
    return VarianceLoadings.over(
        years, speed, speedQ, drift, jumpFreePricing ? 0 : jumps.varianceDrift());
  }

  private double jumpRate(ImpliedVariance.Kind kind) {
    if (jumpFreePricing) {
      return 0;
    }
    return kind == ImpliedVariance.Kind.SWAP ? jumps.variation() : jumps.logContract();
  }

  @Override
  public void advance(double[] state, double years, RandomStream random, SessionPath path) {
    LogNormalStep step = step(years);
    double opening = state[0];
    FactorLaw law = step.from(opening, speedQ * level.of(state));
    double shock = random.normal();
    double drift = returnDrift(opening) * years;
    double integrated = step.integrated(opening, law);
    path.logReturn = drift + DiffusionStep.drawReturn(integrated, leverage, shock, random);
    path.jumps = random.occurs(jumps.intensity() * years) ? 1 : 0;
    path.jumpVariation = 0;
    path.returnJump = 0;
    if (path.jumps == 0) {
      state[0] = law.value(shock);
    } else {
      double size = jumps.meanSize(step) * random.exponential();
      double returnJump =
          jumps.returnMean()
              + jumps.returnSlope() * size
              + Math.sqrt(jumps.returnVariance()) * random.normal();
      state[0] =
          Math.max(LogNormalStep.FLOOR, law.mean() + Math.sqrt(law.variance()) * shock + size);
      path.logReturn += returnJump;
      path.returnJump = returnJump;
      path.jumpVariation = returnJump * returnJump * Units.SESSIONS_PER_YEAR;
    }
    path.setReturnLaw(drift + path.returnJump, integrated, leverage, shock);
    path.diffusiveVariance = 0.5 * (opening + state[0]);
    level.advance(state, years, random);
    for (int tenor = FIRST_SIMULATED_TENOR; tenor < errors.size(); tenor++) {
      state[firstErrorEntry + tenor] =
          errors.get(tenor).draw(state[firstErrorEntry + tenor], random);
    }
  }

  @Override
  public Observation observe(
      double[] state, SessionPath path, Observation blank, RandomStream random) {
    List<ImpliedVariance> swaps = new ArrayList<>();
    for (int tenor = FIRST_SIMULATED_TENOR; tenor < errors.size(); tenor++) {
      double days = PricingError.days(tenor);
      double rate = contract(ImpliedVariance.Kind.SWAP, days).rate(state[0], level.of(state));
      swaps.add(
          new ImpliedVariance(
              ImpliedVariance.Kind.SWAP,
              days,
              rate * PortableMath.exp(state[firstErrorEntry + tenor])));
    }
    return blank.withReturn(path.logReturn).withImplied(swaps);
  }

  @Override
  public ObservationDensity observationDensity(Observation seen) {
    PricedContract[] contracts =
        seen.implied().stream()
            .map(quote -> contract(quote.kind(), quote.days()))
            .toArray(PricedContract[]::new);
    QuotedCurve curve = new QuotedCurve(level, firstErrorEntry, contracts, seen.implied());
    return (before, after, move) ->
        curve.logDensity(before, after, null) + move.logDensityOfReturn(seen.excessReturn());
  }

  @Override
  public double[] initialState(RandomStream random) {
    double[] state = BootstrapModel.super.initialState(random);
    level.drawInitial(state, random);
    return state;
  }

  /** One tenor cannot tell the variance from the level to which it reverts. */
  @Override
  public List<String> unidentified(Set<Channel> inputs, int tenors) {
    return tenors == 1 && !level.names().isEmpty()
        ? List.of("variance_level")
        : PathModel.super.unidentified(inputs, tenors);
  }

  @Override
  public Filter filter(FilterSettings settings) {
    return BootstrapModel.isChosenBy(settings)
        ? BootstrapModel.super.filter(settings)
        : AdaptedProposal.filter(this, settings);
  }

  @Override
  public List<StateFunction> details() {
    StateFunction alpha = new StateFunction("variance_level", level::of);
    return regimes() == 1
        ? List.of(alpha)
        : List.of(alpha, new StateFunction("high_regime_probability", state -> state[Level.ENTRY]));
  }

  @Override
  public List<StateFunction> riskAversion() {
    double aversion = (speedQ - speedP) / (session.volatility() * leverage);
    return Double.isFinite(aversion)
        ? List.of(new StateFunction(StateFunction.RISK_AVERSION, state -> aversion))
        : List.of();
  }

  @Override
  public int factors() {
    return level instanceof Level.SquareRoot ? 2 : 1;
  }

  @Override
  public int regimes() {
    return level instanceof Level.Switching ? 2 : 1;
  }

  @Override
  public boolean jumps() {
    return jumps.intensity() > 0;
  }

  @Override
  public Parameters parameters() {
    return parameters;
  }

  @Override
  public PathModel with(Parameters values) {
    return new AmengualModel(values, levelFromParameters);
  }

  @Override
  public List<SessionDensity> densities(List<Observation> observations) {
    return Collections.unmodifiableList(sessions(observations));
  }

  @Override
  public Optional<double[]> approximateLogScores(List<Observation> history) {
    return Optional.of(new MarginalFilter(this, level, jumps).run(sessions(history)));
  }

  private List<AmengualSession> sessions(List<Observation> observations) {
    List<PricedContract> priced = new ArrayList<>();
    List<AmengualSession> densities = new ArrayList<>(observations.size());
    for (Observation observation : observations) {
      PricedContract[] contracts = new PricedContract[observation.implied().size()];
      for (int i = 0; i < contracts.length; i++) {
        ImpliedVariance quote = observation.implied().get(i);
        if (i == priced.size()) {
          priced.add(contract(quote.kind(), quote.days()));
        } else if (!priced.get(i).isQuotedBy(quote)) {
          priced.set(i, contract(quote.kind(), quote.days()));
        }
        contracts[i] = priced.get(i);
      }
      QuotedCurve curve = new QuotedCurve(level, firstErrorEntry, contracts, observation.implied());
      densities.add(
          new AmengualSession(
              this, level, jumps, step(observation.years()), observation.excessReturn(), curve));
    }
    return densities;
  }

  private PricedContract contract(ImpliedVariance.Kind kind, double days) {
    int tenor = PricingError.tenorOf(days);
    VarianceLoadings loadings = loadings(days / Units.DAYS_PER_YEAR, speedQ, level.pricing());
    return new PricedContract(
        kind, days, loadings, jumpRate(kind), firstErrorEntry + tenor, errors.get(tenor));
  }

  private LogNormalStep step(double years) {
    return years == Units.SESSION
        ? session
        : LogNormalStep.over(years, speedP, session.volatility());
  }

  /** The law of a step with no jump. */
  DiffusionStep diffusion(LogNormalStep step, double[] before, double logReturn) {
    boolean first = before[0] == 0;
    double opening = first ? typicalState()[0] : before[0];
    FactorLaw law =
        first ? FactorLaw.vague(opening) : step.from(opening, speedQ * level.of(before));
    return new DiffusionStep(
        law,
        logReturn - returnDrift(opening) * step.years(),
        step.integrated(opening, law),
        first ? 0 : leverage);
  }

  private double returnDrift(double variance) {
    return driftConstant + driftSlope * variance;
  }
}
