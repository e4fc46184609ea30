package io.vrpmon.internal.model.inference.families.fulopli;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.kernels.StandardNormal;
import io.vrpmon.internal.kernels.cuda.CudaBatch;
import io.vrpmon.internal.kernels.fulopli.Coefficients;
import io.vrpmon.internal.kernels.fulopli.Coefficients.Diffusion;
import io.vrpmon.internal.kernels.fulopli.FulopLiLaunch;
import io.vrpmon.internal.model.core.Units;
import io.vrpmon.internal.model.inference.contract.CudaModel;
import io.vrpmon.internal.model.inference.contract.Filter;
import io.vrpmon.internal.model.inference.contract.FilterSettings;
import io.vrpmon.internal.model.inference.contract.SessionPath;
import io.vrpmon.internal.model.inference.contract.SmoothedSession;
import io.vrpmon.internal.model.inference.contract.Smoother;
import io.vrpmon.internal.model.inference.contract.StateFunction;
import io.vrpmon.internal.model.inference.contract.VarianceTerm;
import io.vrpmon.internal.model.inference.filters.BootstrapModel;
import io.vrpmon.internal.model.inference.filters.GenealogySmoother;
import io.vrpmon.internal.model.inference.parameters.Parameters;
import io.vrpmon.internal.model.market.journal.Channel;
import io.vrpmon.internal.model.market.journal.ImpliedVariance;
import io.vrpmon.internal.model.market.journal.Observation;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Fulop and Li (2015): price and variance jump together, at an intensity that each jump raises. The
 * state is the diffusive variance V and the intensity lambda.
 */
final class FulopLiModel implements BootstrapModel, CudaModel, Smoother {
  /** The paper's swaps: 1, 6 and 12 months. */
  private static final double[] SIMULATED_MONTHS = {1, 6, 12};

  /** The typical state takes these two where the long-run means are higher, or do not exist. */
  private static final double MAX_TYPICAL_INTENSITY = 25;

  private static final double MAX_TYPICAL_VARIANCE = 0.25;

  private final Coefficients physical;
  private final double compensator;
  private final double variancePrice;
  private final ProbabilityMeasure underP;
  private final ProbabilityMeasure underQ;

  FulopLiModel(Parameters p) {
    Diffusion variance =
        new Diffusion(p.get("kappa_v"), p.get("theta_v"), p.get("sigma_v"), p.get("xi_1"));
    Diffusion intensity =
        new Diffusion(
            p.get("kappa_lambda"), p.get("theta_lambda"), p.get("sigma_lambda"), p.get("xi_2"));
    physical =
        new Coefficients(
            p.get("mu"),
            p.get("mu_J"),
            p.get("sigma_J"),
            p.get("rho"),
            p.get("mu_v"),
            p.get("beta"),
            variance,
            intensity,
            p.get("sigma_e"));
    compensator = physical.compensator();
    variancePrice = p.get("gamma_v");
    underP =
        ProbabilityMeasure.of(
            physical, 0, 0, physical.returnJumpMean(), physical.varianceJumpMean());
    underQ =
        ProbabilityMeasure.of(
            physical, variancePrice, p.get("gamma_lambda"), p.get("mu_J_Q"), p.get("mu_v_Q"));
  }

  Coefficients coefficients() {
    return physical;
  }

  /** The market's price of a contract, as a function of the state. */
  AffineLoadings price(ImpliedVariance.Kind kind, double years) {
    return underQ.over(years).rate(kind);
  }

  @Override
  public List<String> stateNames() {
    return List.of("V", "lambda");
  }

  /** The long-run means, equations 5 and 7. */
  @Override
  public double[] typicalState() {
    Diffusion v = physical.variance();
    Diffusion l = physical.intensity();
    double intensity =
        longRun(l.inflow(1), l.meanReversion() - physical.excitation(), MAX_TYPICAL_INTENSITY);
    double inflow = v.inflow(1) + physical.varianceJumpMean() * intensity;
    return new double[] {longRun(inflow, v.meanReversion(), MAX_TYPICAL_VARIANCE), intensity};
  }

  private static double longRun(double inflow, double speed, double limit) {
    return inflow < limit * speed ? Math.max(inflow / speed, Coefficients.FLOOR) : limit;
  }

  @Override
  public double variance(double[] state) {
    return state[0];
  }

  @Override
  public double intensity(double[] state) {
    return state[1];
  }

  @Override
  public VarianceTerm term(double years) {
    ProbabilityMeasure.Averages p = underP.over(years);
    ProbabilityMeasure.Averages q = underQ.over(years);
    AffineLoadings logContract = q.rate(ImpliedVariance.Kind.LOG_CONTRACT);
    return state ->
        new VarianceTerm.Rates(
            p.variance().at(state),
            p.jumpVariation(state),
            q.variance().at(state),
            q.jumpVariation(state),
            logContract.at(state));
  }

  /** Takes one Euler step, by the paper's equations 17, 19 and 20. */
  @Override
  public void advance(double[] state, double years, RandomStream random, SessionPath path) {
    double v = state[0];
    double l = state[1];
    double rho = physical.correlation();
    double shock = random.normal();
    double varianceShock = rho * shock + Math.sqrt(1 - rho * rho) * random.normal();
    double nextV = physical.variance().step(v, years, varianceShock);
    double nextL = physical.intensity().step(l, years, random.normal());
    double jump = 0;
    path.jumps = random.occurs(Coefficients.jumpChance(l, years)) ? 1 : 0;
    if (path.jumps == 1) {
      jump = physical.returnJumpMean() + physical.returnJumpSd() * random.normal();
      nextV += physical.varianceJumpMean() * random.exponential();
      nextL += physical.excitation();
    }
    double drift = (physical.drift() - v / 2 - compensator * l) * years;
    path.logReturn = drift + Math.sqrt(v * years) * shock + jump;
    path.returnJump = jump;
    path.setReturnLaw(drift + jump, v * years, rho, varianceShock);
    path.diffusiveVariance = v;
    path.jumpVariation = jump * jump / years;
    state[0] = Math.max(nextV, Coefficients.FLOOR);
    state[1] = Math.max(nextL, Coefficients.FLOOR);
  }

  /** Quotes the paper's swaps with lognormal errors, by its equation 18. */
  @Override
  public Observation observe(
      double[] state, SessionPath path, Observation blank, RandomStream random) {
    List<ImpliedVariance> swaps = new ArrayList<>();
    for (double months : SIMULATED_MONTHS) {
      double rate = price(ImpliedVariance.Kind.SWAP, months / 12).at(state);
      double error = PortableMath.exp(physical.measurementSd() * random.normal());
      swaps.add(
          new ImpliedVariance(
              ImpliedVariance.Kind.SWAP, months * Units.DAYS_PER_YEAR / 12, rate * error));
    }
    return blank.withReturn(path.logReturn).withImplied(swaps);
  }

  /** The density of equations 17 and 18. */
  @Override
  public ObservationDensity observationDensity(Observation seen) {
    List<ImpliedVariance> quotes = seen.implied().stream().filter(QuotePricer::isUsable).toList();
    List<AffineLoadings> prices =
        quotes.stream().map(quote -> price(quote.kind(), quote.years())).toList();
    double[] logQuotes =
        quotes.stream().mapToDouble(quote -> PortableMath.log(quote.variance())).toArray();
    double errorVariance = physical.measurementSd() * physical.measurementSd();
    return (before, after, move) -> {
      double sum = move.logDensityOfReturn(seen.logReturn());
      for (int i = 0; i < logQuotes.length; i++) {
        double error = logQuotes[i] - PortableMath.log(prices.get(i).at(after));
        sum += StandardNormal.logDensity(error, errorVariance);
      }
      return sum;
    };
  }

  /** Both factors are uncertain at the start. */
  @Override
  public double[] initialState(RandomStream random) {
    double[] state = BootstrapModel.super.initialState(random);
    state[1] *= PortableMath.exp(random.normal() - 0.5);
    return state;
  }

  @Override
  public Filter filter(FilterSettings settings) {
    if (settings instanceof FilterSettings.Quadrature nodes) {
      return new RaoBlackwellisedFilter(this, nodes);
    }
    return BootstrapModel.isChosenBy(settings)
        ? BootstrapModel.super.filter(settings)
        : new ExactFilter(this, settings.particles());
  }

  @Override
  public Optional<FilterSettings> exactFilterFor(FilterSettings settings) {
    return settings instanceof FilterSettings.Quadrature
        ? Optional.of(FulopLiFamily.EXACT_FILTER)
        : Optional.empty();
  }

  @Override
  public void smooth(
      List<Observation> history,
      FilterSettings settings,
      long seed,
      Consumer<SmoothedSession> out) {
    new GenealogySmoother(new ExactProposal(this)).smooth(history, settings, seed, out);
  }

  /** Fewer than two tenors cannot tell intensity from variance. */
  @Override
  public List<String> unidentified(Set<Channel> inputs, int tenors) {
    return switch (tenors) {
      case 0 -> List.of(PREMIUM, "intensity");
      case 1 -> List.of("intensity");
      default -> List.of();
    };
  }

  @Override
  public boolean hasKernel(FilterSettings settings) {
    return settings instanceof FilterSettings.Quadrature
        && settings.particles() <= FulopLiLaunch.MAX_PARTICLES;
  }

  @Override
  public double[] kernelInput(List<Observation> history, FilterSettings settings) {
    return new KernelLayout(history).input(this);
  }

  @Override
  public CudaBatch kernelBatch(
      List<Observation> history, FilterSettings settings, List<double[]> inputs, long[] seeds) {
    return new KernelLayout(history).batch((FilterSettings.Quadrature) settings, inputs, seeds);
  }

  /**
   * Risk aversion is the premium in the variance's drift, sigma gamma V, over the covariance of the
   * variance with the return, rho sigma V^((xi + 1) / 2). In the affine models that is (kappa_Q -
   * kappa_P) / (sigma rho).
   */
  @Override
  public List<StateFunction> riskAversion() {
    double rho = physical.correlation();
    if (rho == 0) {
      return List.of();
    }
    return List.of(
        new StateFunction(
            StateFunction.RISK_AVERSION,
            state ->
                variancePrice / rho * (Math.sqrt(state[0]) / physical.variance().scale(state[0]))));
  }
}
