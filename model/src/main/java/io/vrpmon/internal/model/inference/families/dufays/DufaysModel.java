package io.vrpmon.internal.model.inference.families.dufays;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.kernels.cuda.CudaBatch;
import io.vrpmon.internal.kernels.heston.Branch;
import io.vrpmon.internal.model.core.Checks;
import io.vrpmon.internal.model.core.Units;
import io.vrpmon.internal.model.inference.contract.CudaModel;
import io.vrpmon.internal.model.inference.contract.Filter;
import io.vrpmon.internal.model.inference.contract.FilterSettings;
import io.vrpmon.internal.model.inference.contract.OptionPricing;
import io.vrpmon.internal.model.inference.contract.SessionPath;
import io.vrpmon.internal.model.inference.contract.StateFunction;
import io.vrpmon.internal.model.inference.contract.VarianceTerm;
import io.vrpmon.internal.model.inference.filters.BootstrapModel;
import io.vrpmon.internal.model.inference.parameters.Parameters;
import io.vrpmon.internal.model.inference.pricing.FourierPricer;
import io.vrpmon.internal.model.inference.pricing.JumpDiffusion;
import io.vrpmon.internal.model.inference.processes.LinearDrift;
import io.vrpmon.internal.model.inference.processes.SquareRootStep;
import io.vrpmon.internal.model.market.journal.Channel;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.journal.OptionPrice;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;

/** SVCJ and the models it nests: equations 1 to 4 of Dufays et al. (2022). The state is V. */
public final class DufaysModel implements BootstrapModel, OptionPricing, CudaModel {

  /** Added to V in a return's variance, so that the return has a density when V is zero. */
  private static final double MIN_VARIANCE = 1e-6;

  private final JumpDiffusion physical;
  private final JumpDiffusion riskNeutral;
  private final double equityPremium;
  private final double optionError;
  private final double typicalVariance;
  private final double compensator;
  private final SquareRootStep session;
  private final PanelSimulator panels;
  private final double curveError;
  private final CurveLikelihood curve;
  private final double maxDays;
  private final double maxMoneyness;

  DufaysModel(Parameters parameters) {
    Map<String, Double> values = parameters.asMap();
    ToDoubleFunction<String> value = name -> values.getOrDefault(name, 0.0);
    physical = law(value, 0);
    riskNeutral = law(value, 1);
    Checks.positive(
        1 - riskNeutral.jumpSlope() * riskNeutral.varianceJumpMean(), "1 - rho_J (mu_v - eta_Jv)");
    equityPremium = parameters.get("eta_s");
    optionError = parameters.get("sigma_c");
    typicalVariance =
        parameters.get("theta")
            + physical.intensity() * physical.varianceJumpMean() / Math.max(physical.speed(), 0.5);
    panels = new PanelSimulator(riskNeutral, optionError, parameters.get("common_error"));
    compensator = riskNeutral.intensity() * riskNeutral.meanPriceJump();
    session = step(Units.SESSION);
    curveError = parameters.get("sigma_iv");
    curve = new CurveLikelihood(this::term, curveError);
    maxDays = parameters.get("max_days");
    maxMoneyness = parameters.get("max_moneyness");
  }

  private SquareRootStep step(double years) {
    return new SquareRootStep(physical.inflow(), physical.speed(), physical.volOfVol(), years);
  }

  /**
   * The law under P if {@code premia} is 0, and under Q if it is 1. The mean variance jump stops at
   * zero.
   */
  private static JumpDiffusion law(ToDoubleFunction<String> value, double premia) {
    return new JumpDiffusion(
        value.applyAsDouble("kappa") * value.applyAsDouble("theta"),
        value.applyAsDouble("kappa") - premia * value.applyAsDouble("eta_v"),
        value.applyAsDouble("sigma"),
        value.applyAsDouble("rho"),
        value.applyAsDouble("lambda"),
        value.applyAsDouble("mu_s") - premia * value.applyAsDouble("eta_Js"),
        value.applyAsDouble("sigma_s"),
        Math.max(0, value.applyAsDouble("mu_v") - premia * value.applyAsDouble("eta_Jv")),
        value.applyAsDouble("rho_J"));
  }

  public JumpDiffusion physical() {
    return physical;
  }

  public JumpDiffusion riskNeutral() {
    return riskNeutral;
  }

  /**
   * The options' pricing error sigma_c, in points of an index at {@link
   * OptionLikelihood#INDEX_LEVEL}.
   */
  public double optionError() {
    return optionError;
  }

  /** The implied volatilities' error sigma_iv, as a decimal. */
  double curveError() {
    return curveError;
  }

  CurveLikelihood curve() {
    return curve;
  }

  /** Implied variances come from the same options as a panel, so they count only without one. */
  @Override
  public Observation reading(Observation seen, FilterSettings settings) {
    if (settings.kind().equals(DufaysFamily.RETURNS_ONLY)) {
      return seen.withImplied(List.of()).withOptions(List.of());
    }
    Observation quoted =
        seen.has(Channel.OPTIONS)
            ? seen.withImplied(List.of()).withOptions(restricted(seen.options()))
            : seen;
    return settings.kind().equals(DufaysFamily.OPTIONS_ONLY)
        ? quoted.withReturn(Double.NaN)
        : quoted;
  }

  /** The restricted panels of section 5.2. With no option short enough, the shortest stand in. */
  private List<OptionPrice> restricted(List<OptionPrice> panel) {
    double shortest = Double.POSITIVE_INFINITY;
    for (OptionPrice option : panel) {
      shortest = Math.min(shortest, option.days());
    }
    List<OptionPrice> kept = new ArrayList<>(panel.size());
    for (OptionPrice option : panel) {
      if (option.days() <= Math.max(maxDays, shortest)
          && Math.abs(option.strike() / option.forward() - 1) <= maxMoneyness) {
        kept.add(option);
      }
    }
    return kept;
  }

  /**
   * Equations 6 and 7 over one step, with or without a jump.
   *
   * @param excessReturn NaN if missing
   */
  public Branch branch(boolean jumps, double excessReturn, double years) {
    // A missing return is a return so noisy that it tells nothing.
    boolean missing = Double.isNaN(excessReturn);
    double chance = physical.intensity() * years;
    double residual = excessReturn + compensator * years - (jumps ? physical.jumpMean() : 0);
    double noise = jumps ? physical.jumpSd() * physical.jumpSd() : 0;
    return new Branch(
        PortableMath.log(jumps ? chance : 1 - chance),
        years,
        years * MIN_VARIANCE,
        missing ? 0 : residual,
        equityPremium - 0.5,
        physical.jumpSlope(),
        missing ? 1e100 : noise,
        1 - physical.speed() * years,
        physical.inflow() * years,
        physical.volOfVol(),
        physical.correlation());
  }

  @Override
  public List<String> stateNames() {
    return List.of("V");
  }

  @Override
  public double[] typicalState() {
    return new double[] {typicalVariance};
  }

  @Override
  public double variance(double[] state) {
    return state[0];
  }

  @Override
  public double intensity(double[] state) {
    return physical.intensity();
  }

  @Override
  public VarianceTerm term(double years) {
    double[] underP = averageVariance(physical, years);
    double[] underQ = averageVariance(riskNeutral, years);
    double logJumps = 2 * (compensator - riskNeutral.intensity() * riskNeutral.meanLogJump());
    return state -> {
      double diffusionQ = underQ[0] * state[0] + underQ[1];
      return new VarianceTerm.Rates(
          underP[0] * state[0] + underP[1],
          physical.jumpVariation(),
          diffusionQ,
          riskNeutral.jumpVariation(),
          diffusionQ + logJumps);
    };
  }

  /** The expected average variance over the horizon, as its slope in V and its constant. */
  private static double[] averageVariance(JumpDiffusion law, double years) {
    return LinearDrift.over(new double[][] {{-law.speed(), law.totalInflow()}, {0, 0}}, years)
        .average()[0];
  }

  @Override
  public void advance(double[] state, double years, RandomStream random, SessionPath path) {
    double stepVariance = (state[0] + MIN_VARIANCE) * years;
    double rho = physical.correlation();
    double shock = random.normal();
    double varianceShock = rho * shock + Math.sqrt(1 - rho * rho) * random.normal();
    double next =
        (years == Units.SESSION ? session : step(years)).from(state[0]).next(varianceShock);
    double returnJump = 0;
    path.jumps = random.occurs(physical.intensity() * years) ? 1 : 0;
    if (path.jumps > 0) {
      double varianceJump = physical.varianceJumpMean() * random.exponential();
      next += varianceJump;
      returnJump =
          physical.jumpMean()
              + physical.jumpSlope() * varianceJump
              + physical.jumpSd() * random.normal();
    }
    double drift = (equityPremium - 0.5) * stepVariance - compensator * years;
    path.logReturn = drift + Math.sqrt(stepVariance) * shock + returnJump;
    path.returnJump = returnJump;
    path.setReturnLaw(drift + returnJump, stepVariance, rho, varianceShock);
    path.diffusiveVariance = (state[0] + next) / 2;
    path.jumpVariation = returnJump * returnJump / years;
    state[0] = next;
  }

  @Override
  public Observation observe(
      double[] state, SessionPath path, Observation blank, RandomStream random) {
    return blank.withReturn(path.logReturn).withOptions(panels.draw(state[0], random));
  }

  @Override
  public double[] forwardCalls(double[] state, double forward, double years, double[] strikes) {
    double[] moneyness = Arrays.stream(strikes).map(strike -> strike / forward).toArray();
    double[] calls = new FourierPricer(riskNeutral, years).calls(state, moneyness)[0];
    return Arrays.stream(calls).map(call -> call * forward).toArray();
  }

  @Override
  public ObservationDensity observationDensity(Observation seen) {
    Observation read = reading(seen, BootstrapModel.FILTER);
    DoubleUnaryOperator quotes =
        read.has(Channel.OPTIONS)
            ? new PanelDensity(riskNeutral, optionError, read.options())::logDensity
            : curve.of(read.implied());
    return (before, after, move) ->
        move.logDensityOfReturn(seen.excessReturn()) + quotes.applyAsDouble(after[0]);
  }

  @Override
  public List<String> unidentified(Set<Channel> inputs, int tenors) {
    return inputs.contains(Channel.OPTIONS)
        ? List.of()
        : BootstrapModel.super.unidentified(inputs, tenors);
  }

  @Override
  public boolean hasKernel(FilterSettings settings) {
    return !BootstrapModel.isChosenBy(settings) && !isGrid(settings);
  }

  @Override
  public Optional<FilterSettings> filterForFits() {
    return Optional.of(DufaysFamily.GRID);
  }

  private static boolean isGrid(FilterSettings settings) {
    return settings.kind().equals(DufaysFamily.GRID.kind());
  }

  @Override
  public Filter filter(FilterSettings settings) {
    if (isGrid(settings)) {
      return new VolatilityGrid(this, settings);
    }
    return BootstrapModel.isChosenBy(settings)
        ? BootstrapModel.super.filter(settings)
        : new DufaysFilter(this, settings, new QuantileMethod(riskNeutral, optionError));
  }

  /**
   * The equity premium, and the moments of the paper's Table 6, corrected to give an exponential
   * jump its second moment of 2 mu_v^2.
   */
  @Override
  public List<StateFunction> details() {
    double jumpPremium = physical.intensity() * physical.meanPriceJump() - compensator;
    double sigma = physical.volOfVol();
    double size = physical.varianceJumpMean();
    double rate = physical.intensity() * size;
    double coJumps = rate * (physical.jumpMean() + 2 * physical.jumpSlope() * size);
    return List.of(
        linear("equity_premium", equityPremium, jumpPremium),
        linear("equity_premium_jump", 0, jumpPremium),
        linear("return_variance", 1, physical.jumpVariation()),
        linear("variance_of_variance", sigma * sigma, 2 * rate * size),
        linear("return_variance_covariance", physical.correlation() * sigma, coJumps));
  }

  @Override
  public List<StateFunction> riskAversion() {
    double leverage = physical.volOfVol() * physical.correlation();
    double aversion = (riskNeutral.speed() - physical.speed()) / leverage;
    return leverage == 0 ? List.of() : List.of(linear(StateFunction.RISK_AVERSION, 0, aversion));
  }

  private static StateFunction linear(String name, double slope, double constant) {
    return new StateFunction(name, state -> slope * state[0] + constant);
  }

  @Override
  public double[] kernelInput(List<Observation> history, FilterSettings settings) {
    return DufaysKernel.input(this);
  }

  @Override
  public CudaBatch kernelBatch(
      List<Observation> history, FilterSettings settings, List<double[]> inputs, long[] seeds) {
    return DufaysKernel.batch(
        history.stream().map(day -> reading(day, settings)).toList(), settings, inputs, seeds);
  }
}
