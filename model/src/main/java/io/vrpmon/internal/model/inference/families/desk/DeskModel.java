package io.vrpmon.internal.model.inference.families.desk;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.kernels.cuda.CudaBatch;
import io.vrpmon.internal.kernels.desk.DeskLaunch;
import io.vrpmon.internal.kernels.desk.GaussianBank;
import io.vrpmon.internal.kernels.desk.Slot;
import io.vrpmon.internal.model.core.Units;
import io.vrpmon.internal.model.inference.contract.CudaModel;
import io.vrpmon.internal.model.inference.contract.Filter;
import io.vrpmon.internal.model.inference.contract.FilterSettings;
import io.vrpmon.internal.model.inference.contract.Model;
import io.vrpmon.internal.model.inference.contract.PathBatch;
import io.vrpmon.internal.model.inference.contract.SessionPath;
import io.vrpmon.internal.model.inference.contract.StateFunction;
import io.vrpmon.internal.model.inference.contract.VarianceTerm;
import io.vrpmon.internal.model.inference.families.desk.ExpectedVariance.Parts;
import io.vrpmon.internal.model.inference.families.desk.ExpectedVariance.StateRows;
import io.vrpmon.internal.model.inference.parameters.Parameters;
import io.vrpmon.internal.model.market.journal.Channel;
import io.vrpmon.internal.model.market.journal.ImpliedVariance;
import io.vrpmon.internal.model.market.journal.MonthTenor;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.journal.RealizedMeasures;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Factors of log variance, jumps both ways that excite each other, and a moving premium. Equation
 * numbers in this package are those of docs/models/desk.md.
 */
final class DeskModel implements Model, CudaModel {
  static final String GAUSSIAN_SUM = "gaussian-sum";

  private static final double[] SIMULATED_TENOR_DAYS = {30, 93, 184};

  /** By then the start moves expected volatility by under 3%. */
  private static final int WARM_UP_SESSIONS = 500;

  private static final int DRAW_PARTICLES = 16;
  private static final int DRAW_POINTS = 64;

  private final Dynamics dynamics;
  private final Measurement measurement;
  private final DeskState layout;
  private final SessionSimulator simulator;
  private final RowSimulator rowSimulator;
  private final ImpliedCurve monthImplied;

  /** Made on first use, since an estimator builds many models and prices with none. */
  private volatile @Nullable MonthPrices month;

  DeskModel(Parameters values) {
    dynamics = new Dynamics(values);
    measurement = new Measurement(values, dynamics);
    layout = new DeskState(dynamics.priorMeans()[Slot.MARKET], dynamics.session().baseIntensity());
    simulator = new SessionSimulator(dynamics.session(), measurement, layout);
    rowSimulator = new RowSimulator(dynamics.session(), measurement, layout, simulator);
    monthImplied = measurement.curve(MonthTenor.DAYS);
  }

  Dynamics dynamics() {
    return dynamics;
  }

  Measurement measurement() {
    return measurement;
  }

  DeskState layout() {
    return layout;
  }

  @Override
  public List<String> stateNames() {
    return DeskState.NAMES;
  }

  @Override
  public double[] typicalState() {
    return layout.of(dynamics.priorMeans(), dynamics.usualExcitation(), DeskState.NO_DAY);
  }

  @Override
  public double variance(double[] state) {
    return state[DeskState.VARIANCE];
  }

  @Override
  public double intensity(double[] state) {
    return state[DeskState.INTENSITY];
  }

  private record MonthPrices(
      ExpectedVariance expected, ImpliedCurve implied, PowerUtility utility) {
    PowerUtility.Price at(double[] factors, double excitation) {
      return given(expected.at(factors, excitation), factors, excitation);
    }

    PowerUtility.Price given(Parts underP, double[] factors, double excitation) {
      double logExpected = PortableMath.log(underP.total());
      return utility.price(implied.at(factors, excitation) - logExpected, factors[Slot.LEVERAGE]);
    }
  }

  private MonthPrices month() {
    MonthPrices known = month;
    if (known == null) {
      known =
          new MonthPrices(
              new ExpectedVariance(dynamics, ImpliedCurve.sessionsIn(MonthTenor.DAYS)),
              monthImplied,
              new PowerUtility(dynamics));
      month = known;
    }
    return known;
  }

  @Override
  public VarianceTerm term(double years) {
    return new Term(
        layout,
        new ExpectedVariance(dynamics, years * Units.SESSIONS_PER_YEAR),
        measurement.curve(years * Units.DAYS_PER_YEAR),
        month());
  }

  @Override
  public List<StateFunction> riskAversion() {
    MonthPrices prices = month();
    if (!prices.utility().explainsPremia()) {
      return List.of();
    }
    return List.of(
        new StateFunction(
            StateFunction.RISK_AVERSION,
            state -> {
              double[] factors = layout.factors(state);
              double excitation = layout.excitation(state);
              double implied = PortableMath.exp(monthImplied.at(factors, excitation));
              return prices.at(factors, excitation).tilt() / Math.sqrt(implied * Units.SESSION);
            }));
  }

  @Override
  public List<StateFunction> details() {
    return List.of(
        ofFactors("variance_level", x -> PortableMath.exp(x[Slot.MARKET] + x[Slot.LEVEL])),
        ofFactors("rv_scale", x -> PortableMath.exp(measurement.logScale() + x[Slot.SCALE])),
        ofFactors("leverage", x -> x[Slot.LEVERAGE]));
  }

  private StateFunction ofFactors(String name, ToDoubleFunction<double[]> function) {
    return new StateFunction(name, state -> function.applyAsDouble(layout.factors(state)));
  }

  @Override
  public void advance(double[] state, RandomStream random, SessionPath path) {
    simulator.advance(state, random, path);
  }

  @Override
  public boolean advancesInRows() {
    return true;
  }

  @Override
  public void advanceAll(PathBatch paths) {
    rowSimulator.advance(paths);
  }

  @Override
  public Observation observe(
      double[] state, SessionPath path, Observation blank, RandomStream random) {
    Seasons seasons = measurement.seasons();
    double[] factors = layout.factors(state);
    List<ImpliedVariance> implied = new ArrayList<>();
    for (double days : SIMULATED_TENOR_DAYS) {
      ImpliedCurve curve = measurement.curve(days);
      double logQuote =
          curve.at(factors, layout.excitation(state))
              + seasons.implied(blank.date(), days)
              + Math.sqrt(curve.errorVariance()) * random.normal();
      implied.add(
          new ImpliedVariance(ImpliedVariance.Kind.LOG_CONTRACT, days, PortableMath.exp(logQuote)));
    }
    double season = state[DeskState.DAY] == DeskState.NO_DAY ? seasons.realized(blank.date()) : 0;
    double realized = path.realizedVariance * PortableMath.exp(season);
    double continuous = realized * path.diffusiveVariance / path.quadraticVariation();
    return blank
        .withReturn(path.logReturn)
        .withImplied(implied)
        .withRealized(RealizedMeasures.of(realized, continuous));
  }

  @Override
  public Filter filter(FilterSettings settings) {
    if (settings instanceof FilterSettings.FixedLag window) {
      return new DeskPracticalFilter(this, window);
    }
    return settings.kind().equals(GAUSSIAN_SUM)
        ? MixtureKalmanFilter.merging(this, settings.particles())
        : MixtureKalmanFilter.resampling(this, settings.particles(), MixtureCloud.USUAL_POINTS);
  }

  /** The draws' clouds are pooled, so each takes a few points from a place of its own. */
  @Override
  public Filter filterForDraws(FilterSettings settings) {
    var points = new MixtureCloud.Points(DRAW_POINTS, Double.hashCode(monthImplied.constant()));
    return MixtureKalmanFilter.resampling(this, DRAW_PARTICLES, points);
  }

  @Override
  public int warmUpSessions() {
    return WARM_UP_SESSIONS;
  }

  @Override
  public List<String> unidentified(Set<Channel> inputs, int tenors) {
    List<String> parts = new ArrayList<>(Model.super.unidentified(inputs, tenors));
    if (tenors < 2) {
      parts.add("premium_at_other_tenors");
    }
    if (!inputs.contains(Channel.REALIZED)) {
      parts.add("rv_scale");
    }
    return parts;
  }

  @Override
  public double[] forecastLosses(List<Observation> history) {
    return new ForecastLoss(this).bySession(history);
  }

  @Override
  public boolean hasKernel(FilterSettings settings) {
    return settings.kind().equals(FilterSettings.PARTICLE);
  }

  @Override
  public double[] kernelInput(List<Observation> history, FilterSettings settings) {
    GaussianBank start = new GaussianBank(1);
    dynamics.start(start, 1);
    return DeskLaunch.input(start, history.stream().map(measurement::read).toList());
  }

  @Override
  public CudaBatch kernelBatch(
      List<Observation> history, FilterSettings settings, List<double[]> inputs, long[] seeds) {
    int branches = dynamics.session().branches().size();
    return DeskLaunch.batch(history.size(), settings.particles(), branches, inputs, seeds);
  }

  /**
   * The rates over one horizon. The log contract is priced as the swap: with daily returns the two
   * differ by a few in 1,000.
   */
  private static final class Term implements VarianceTerm {
    private final DeskState layout;
    private final ExpectedVariance expected;
    private final ImpliedCurve implied;
    private final MonthPrices month;

    Term(DeskState layout, ExpectedVariance expected, ImpliedCurve implied, MonthPrices month) {
      this.layout = layout;
      this.expected = expected;
      this.implied = implied;
      this.month = month;
    }

    @Override
    public Rates at(double[] state) {
      double[] factors = layout.factors(state);
      double excitation = layout.excitation(state);
      return rates(
          factors,
          excitation,
          expected.at(factors, excitation),
          month.expected().at(factors, excitation));
    }

    @Override
    public Rates[] atEach(double[][] states) {
      StateRows rows = new StateRows(layout, states);
      Parts[] underP = expected.atEach(rows);
      Parts[] overMonth = month.expected().atEach(rows);
      Rates[] rates = new Rates[states.length];
      Arrays.setAll(
          rates, i -> rates(rows.factors[i], rows.excitation[i], underP[i], overMonth[i]));
      return rates;
    }

    @Override
    public double[] premia(double[][] states) {
      StateRows rows = new StateRows(layout, states);
      Parts[] underP = expected.atEach(rows);
      double[] premia = new double[states.length];
      Arrays.setAll(premia, i -> underP[i].total() - swapRate(rows.factors[i], rows.excitation[i]));
      return premia;
    }

    private Rates rates(double[] factors, double excitation, Parts underP, Parts overMonth) {
      double swapRate = swapRate(factors, excitation);
      double jumps =
          underP.jumps()
              * PortableMath.exp(month.given(overMonth, factors, excitation).logJumpOdds());
      double jumpQ = swapRate * jumps / (jumps + underP.diffusion());
      return new Rates(underP.diffusion(), underP.jumps(), swapRate - jumpQ, jumpQ, swapRate);
    }

    private double swapRate(double[] factors, double excitation) {
      return PortableMath.exp(implied.at(factors, excitation));
    }
  }
}
