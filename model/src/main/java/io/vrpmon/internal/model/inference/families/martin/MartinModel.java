package io.vrpmon.internal.model.inference.families.martin;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.kernels.StandardNormal;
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
import io.vrpmon.internal.model.inference.paths.Expansion;
import io.vrpmon.internal.model.inference.paths.FactorLaw;
import io.vrpmon.internal.model.inference.paths.LogNormalStep;
import io.vrpmon.internal.model.inference.paths.PathModel;
import io.vrpmon.internal.model.inference.paths.SessionDensity;
import io.vrpmon.internal.model.market.journal.Channel;
import io.vrpmon.internal.model.market.journal.ImpliedVariance;
import io.vrpmon.internal.model.market.journal.MonthTenor;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.journal.RealizedMeasures;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Martin, Forbes and Grose (2009): Heston variance seen through realized variance and one implied
 * variance (equations 31 to 34), and through returns (equation 1) where there are any.
 */
final class MartinModel implements PathModel, BootstrapModel {
  private static final List<String> STATE =
      List.of("V", "lambda_gap", "observed_lambda_gap", "recent_variance", "last_implied");
  private static final int LAST_IMPLIED = 4;

  /** The horizon of the paper's conditional premium. */
  private static final double MONTH_SESSIONS = 22;

  private final Parameters parameters;
  private final double speed;
  private final double level;
  private final double leverage;
  private final double drift;
  private final double realizedScale;
  private final double impliedSd;
  private final boolean bipower;
  private final double jumpAdjustment;
  private final RealizedError realizedError;
  private final PremiumProcess premium;
  private final LogNormalStep session;
  private final ObservedPremium month;

  MartinModel(Parameters parameters) {
    this.parameters = parameters;
    speed = parameters.get("kappa");
    level = parameters.get("theta");
    leverage = parameters.get("rho");
    drift = parameters.get("mu");
    realizedScale = parameters.get("rv_scale");
    impliedSd = parameters.get("sigma_MF");
    bipower = PathModel.isOn(parameters, "bipower");
    jumpAdjustment = parameters.get("jump_adjustment");
    double realizedSd = parameters.get("sigma_RV");
    realizedError =
        PathModel.isOn(parameters, "state_dependent_rv")
            ? RealizedError.Proportional.of(realizedSd / level)
            : new RealizedError.Constant(realizedSd);
    double lambda = parameters.get("lambda");
    premium =
        new PremiumProcess(
            lambda,
            parameters.get("alpha_1"),
            parameters.get("delta"),
            Math.min(0, -speed - lambda));
    session = LogNormalStep.over(Units.SESSION, speed, parameters.get("sigma_v"));
    month = observedAt(MonthTenor.DAYS / Units.DAYS_PER_YEAR);
  }

  private ObservedPremium observedAt(double years) {
    return ObservedPremium.around(new HestonTerm(speed, level, years), premium.longRun());
  }

  @Override
  public List<String> stateNames() {
    return STATE;
  }

  @Override
  public double[] typicalState() {
    return new double[] {level, 0, 0, level, 0};
  }

  @Override
  public double variance(double[] state) {
    return state[0];
  }

  @Override
  public double intensity(double[] state) {
    return 0;
  }

  /** The premium parameter is held where it is over the horizon, as in the paper's footnote 15. */
  @Override
  public VarianceTerm term(double years) {
    HestonTerm term = new HestonTerm(speed, level, years);
    HestonTerm.Line physical = term.average(0);
    double extrapolated = years * Units.DAYS_PER_YEAR > 2 * MonthTenor.DAYS ? 1 : 0;
    return new VarianceTerm() {
      @Override
      public Rates at(double[] state) {
        double implied = term.average(premium.at(state)).at(state[0]);
        return new Rates(physical.at(state[0]), 0, implied, 0, implied);
      }

      @Override
      public List<StateFunction> details() {
        return List.of(new StateFunction("extrapolated", state -> extrapolated));
      }
    };
  }

  @Override
  public void advance(double[] state, double years, RandomStream random, SessionPath path) {
    LogNormalStep step = step(years);
    double opening = state[0];
    FactorLaw law = step.from(opening, speed * level);
    double shock = random.normal();
    double closing = law.value(shock);
    double realized = realizedError.draw(closing, random);
    double implied =
        month.term().average(premium.next(state)).at(closing) + impliedSd * random.normal();
    double mean = (drift - 0.5 * opening) * years;
    double integrated = step.integrated(opening, law);
    path.logReturn = mean + DiffusionStep.drawReturn(integrated, leverage, shock, random);
    path.setReturnLaw(mean, integrated, leverage, shock);
    path.diffusiveVariance = 0.5 * (opening + closing);
    path.jumpVariation = 0;
    path.jumps = 0;
    path.realizedVariance = realizedScale * realized;
    premium.advance(state, state, realized, implied > 0 ? implied : Double.NaN, month);
    state[0] = closing;
    state[LAST_IMPLIED] = implied;
  }

  /** A normal error can make the simulated quote negative, and the session then has no quote. */
  @Override
  public Observation observe(
      double[] state, SessionPath path, Observation blank, RandomStream random) {
    ImpliedVariance quote =
        new ImpliedVariance(
            ImpliedVariance.Kind.LOG_CONTRACT, MonthTenor.DAYS, state[LAST_IMPLIED]);
    return blank
        .withReturn(path.logReturn)
        .withRealized(RealizedMeasures.of(path.realizedVariance, path.realizedVariance))
        .withImplied(quote.variance() > 0 ? List.of(quote) : List.of());
  }

  @Override
  public ObservationDensity observationDensity(Observation seen) {
    Session session = session(seen, month);
    return (before, after, move) ->
        session.measurements(before, after, null) + move.logDensityOfReturn(seen.excessReturn());
  }

  @Override
  public Filter filter(FilterSettings settings) {
    return BootstrapModel.isChosenBy(settings)
        ? BootstrapModel.super.filter(settings)
        : AdaptedProposal.filter(this, settings);
  }

  @Override
  public List<StateFunction> details() {
    return List.of(new StateFunction("premium_parameter", premium::at));
  }

  @Override
  public List<StateFunction> riskAversion() {
    double covariance = session.volatility() * leverage;
    if (covariance == 0) {
      return List.of();
    }
    // The tables divide a daily lambda by a daily sigma_v, although V is annualised.
    double covarianceAsTabled = covariance * Math.sqrt(Units.SESSIONS_PER_YEAR);
    VarianceTerm term = term(MONTH_SESSIONS * Units.SESSION);
    return List.of(
        new StateFunction(StateFunction.RISK_AVERSION, state -> premium.at(state) / covariance),
        new StateFunction(
            "gamma_as_tabled_mixed_units", state -> premium.at(state) / covarianceAsTabled),
        new StateFunction("premium_parameter", premium::at),
        new StateFunction("conditional_premium", state -> term.at(state).premium()));
  }

  @Override
  public int factors() {
    return 1;
  }

  @Override
  public int regimes() {
    return 1;
  }

  @Override
  public boolean jumps() {
    return false;
  }

  /** Variance must revert under Q too (Appendix B). */
  @Override
  public List<String> positiveSum() {
    return List.of("kappa", "lambda");
  }

  @Override
  public Parameters parameters() {
    return parameters;
  }

  @Override
  public PathModel with(Parameters values) {
    return new MartinModel(values);
  }

  @Override
  public List<SessionDensity> densities(List<Observation> observations) {
    List<SessionDensity> densities = new ArrayList<>(observations.size());
    ObservedPremium observed = month;
    for (Observation observation : observations) {
      Session next = session(observation, observed);
      observed = next.observed;
      densities.add(next);
    }
    return densities;
  }

  /** Reuses the given prices if they are for the session's tenor. */
  private Session session(Observation seen, ObservedPremium priced) {
    return MonthTenor.nearest(seen.implied())
        .map(
            quote ->
                new Session(
                    seen,
                    quote.variance(),
                    quote.years() == priced.term().years() ? priced : observedAt(quote.years())))
        .orElseGet(() -> new Session(seen, Double.NaN, priced));
  }

  private LogNormalStep step(double years) {
    return years == Units.SESSION
        ? session
        : LogNormalStep.over(years, speed, session.volatility());
  }

  private final class Session implements SessionDensity {
    private final LogNormalStep step;
    private final double logReturn;
    private final double realized;
    private final double coverage;
    private final double implied;
    private final ObservedPremium observed;

    /**
     * The premium parameter depends on the data alone, so every particle has the same. The price at
     * that value is therefore cached.
     */
    private double pricedAt = Double.NaN;

    private HestonTerm.Line price = new HestonTerm.Line(0, 0);

    Session(Observation observation, double quote, ObservedPremium observed) {
      RealizedMeasures measures = observation.realized();
      step = step(observation.years());
      logReturn = observation.excessReturn();
      realized =
          (bipower && observation.has(Channel.BIPOWER) ? measures.bipower() : measures.variance())
              / realizedScale;
      coverage = Math.max(LogNormalStep.FLOOR, measures.coverage());
      double jumpVariation = (measures.variance() - measures.bipower()) / realizedScale;
      implied = Double.isNaN(jumpVariation) ? quote : quote - jumpAdjustment * jumpVariation;
      this.observed = observed;
    }

    @Override
    public double logDensity(double[] before, double[] after, @Nullable Expansion expansion) {
      boolean first = before[0] == 0;
      double[] opening = first ? typicalState() : before;
      double sum = measurements(opening, after, expansion);
      FactorLaw law = first ? FactorLaw.vague(level) : step.from(opening[0], speed * level);
      DiffusionStep diffusion =
          new DiffusionStep(
              law,
              logReturn - (drift - 0.5 * opening[0]) * step.years(),
              step.integrated(opening[0], law),
              first ? 0 : leverage);
      double shock = law.shock(after[0]);
      if (expansion != null) {
        diffusion.expand(1, shock, expansion);
      }
      return sum + diffusion.logDensity(shock);
    }

    /**
     * The log density of realized and implied variance. It writes the derived entries of {@code
     * after}.
     */
    double measurements(double[] opening, double[] after, @Nullable Expansion expansion) {
      premium.advance(opening, after, realized, implied, observed);
      if (expansion != null) {
        expansion.clear();
      }
      double sum = Double.isNaN(implied) ? 0 : impliedDensity(after, expansion);
      if (!Double.isNaN(realized)) {
        sum += realizedError.logDensity(realized, after[0], coverage, expansion);
        sum -= realized > 0 ? PortableMath.log(realizedScale) : 0;
      }
      return sum;
    }

    private double impliedDensity(double[] state, @Nullable Expansion expansion) {
      if (premium.at(state) != pricedAt) {
        pricedAt = premium.at(state);
        price = observed.term().average(pricedAt);
      }
      double error = implied - price.at(state[0]);
      if (expansion != null) {
        expansion.add(0, 1, error / impliedSd, 0, -price.slope() * state[0] / impliedSd);
        expansion.addLogCurvature();
      }
      return StandardNormal.logDensity(error, impliedSd * impliedSd);
    }
  }
}
