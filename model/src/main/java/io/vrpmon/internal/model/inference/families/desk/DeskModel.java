package io.vrpmon.internal.model.inference.families.desk;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.model.core.Units;
import io.vrpmon.internal.model.inference.contract.Filter;
import io.vrpmon.internal.model.inference.contract.FilterSettings;
import io.vrpmon.internal.model.inference.contract.Model;
import io.vrpmon.internal.model.inference.contract.SessionPath;
import io.vrpmon.internal.model.inference.contract.StateFunction;
import io.vrpmon.internal.model.inference.contract.VarianceTerm;
import io.vrpmon.internal.model.inference.parameters.Parameters;
import io.vrpmon.internal.model.market.journal.Cumulants;
import io.vrpmon.internal.model.market.journal.ImpliedVariance;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.journal.RealizedMeasures;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Three factors of log variance, self-exciting jumps scaled by volatility, and a moving premium. A
 * state holds spot variance and intensity where the filter's {@link Slot}s hold the medium factor
 * and the excitation.
 */
final class DeskModel implements Model {
  private static final List<String> STATE_NAMES =
      List.of(
          "fast",
          "V",
          "level",
          "premium",
          "premium_level",
          "slope",
          "tail",
          "scale",
          "offset",
          "short_slope",
          "residual",
          "lambda",
          "market",
          "stress",
          "shock_scale",
          "noise_scale",
          "residual_scale",
          "weekday");
  private static final int VARIANCE = Slot.MEDIUM;
  private static final int INTENSITY = Slot.EXCITATION;
  private static final double[] SIMULATED_TENOR_DAYS = {30, 93, 184};

  private final Dynamics dynamics;
  private final Factor[] factors;
  private final Measurement measurement;
  private final DeskTerm.Wedge wedge;
  private final DeskTerm month;

  DeskModel(Parameters values) {
    dynamics = Dynamics.of(values);
    factors = dynamics.factors().toArray(Factor[]::new);
    measurement = Measurement.of(values);
    wedge = DeskTerm.Wedge.of(values);
    month = deskTerm(DeskTerm.ANCHOR_DAYS / Units.DAYS_PER_YEAR);
    ExpectedVariance.requireFinite(dynamics);
  }

  Dynamics dynamics() {
    return dynamics;
  }

  Measurement measurement() {
    return measurement;
  }

  /** For each lasting slot, the parameter that it is a departure from; zero if there is none. */
  double[] origins() {
    double[] origins = new double[Slot.LASTING];
    origins[Slot.MARKET] = dynamics.logVariance();
    origins[Slot.SCALE] = measurement.realized().logScale();
    origins[Slot.OFFSET] = wedge.mean();
    return origins;
  }

  DeskTerm deskTerm(double years) {
    return new DeskTerm(dynamics, wedge, years);
  }

  double logMonthImplied(double[] slots, Scales scales, double[] gradient) {
    return month.logImplied(slots, scales.shock(), ImpliedVariance.Kind.LOG_CONTRACT, gradient);
  }

  double[] toState(double[] slots, Scales scales, int weekday) {
    double[] state = Arrays.copyOf(slots, Slot.STATE_SIZE);
    state[Slot.SHOCK_SCALE] = scales.shock();
    state[Slot.NOISE_SCALE] = scales.noise();
    state[Slot.RESIDUAL_SCALE] = scales.residual();
    state[Slot.WEEKDAY] = weekday;
    state[VARIANCE] = PortableMath.exp(dynamics.logSpotVariance(slots));
    state[INTENSITY] = dynamics.intensity(slots);
    return state;
  }

  private double[] toSlots(double[] state) {
    double[] slots = state.clone();
    slots[Slot.MEDIUM] = medium(state);
    slots[Slot.EXCITATION] = state[INTENSITY] - dynamics.jumps().baseIntensity();
    return slots;
  }

  private double medium(double[] state) {
    return PortableMath.log(state[VARIANCE])
        - dynamics.logVariance()
        - state[Slot.MARKET]
        - state[Slot.FAST]
        - state[Slot.LEVEL];
  }

  @Override
  public List<String> stateNames() {
    return STATE_NAMES;
  }

  @Override
  public double[] typicalState() {
    return toState(dynamics.means(), Scales.USUAL, Measurement.UNKNOWN_WEEKDAY);
  }

  @Override
  public double variance(double[] state) {
    return state[VARIANCE] + state[Slot.STRESS];
  }

  @Override
  public double intensity(double[] state) {
    return state[INTENSITY];
  }

  @Override
  public VarianceTerm term(double years) {
    DeskTerm term = deskTerm(years);
    return state -> term.at(toSlots(state));
  }

  @Override
  public void advance(double[] state, RandomStream random, SessionPath path) {
    Dynamics.Jumps jumps = dynamics.jumps();
    double surprise = dynamics.sessionSd() * random.normal();

    double variance =
        variance(state)
            * PortableMath.exp(surprise - dynamics.sessionSd() * dynamics.sessionSd() / 2);
    double expectedJumps = state[INTENSITY] * Units.SESSION;
    double sizes = 0;
    double squares = 0;
    path.jumps = 0;
    for (double clock = random.exponential();
        clock < expectedJumps;
        clock += random.exponential()) {
      double size = 1 + jumps.dispersion() * random.normal();
      sizes += size;
      squares += size * size;
      path.jumps++;
    }
    double diffusive = random.normal();
    double shock = diffusive - jumps.fall() * (sizes - expectedJumps);
    int turbulence = path.jumps + (random.uniform() < dynamics.turbulenceChance() ? 1 : 0);
    double spread = Math.sqrt(1 + turbulence * dynamics.turbulenceVariance());
    double shockSpread = Math.sqrt(state[Slot.SHOCK_SCALE]);
    double residualSpread = Math.sqrt(state[Slot.RESIDUAL_SCALE]);
    advanceCrises(state, diffusive, surprise, random);
    state[Slot.MEDIUM] = medium(state);
    for (int slot = 0; slot < Slot.FACTORS; slot++) {
      Factor factor = factors[slot];
      state[slot] =
          factor.persistence() * state[slot]
              + Scales.of(slot, shockSpread, residualSpread)
                  * (factor.sd() * spread * random.normal()
                      + factor.leverage() * shock
                      + factor.feedback() * surprise)
              + factor.jump() * sizes;
    }
    state[VARIANCE] = PortableMath.exp(dynamics.logSpotVariance(state));
    state[INTENSITY] =
        jumps.baseIntensity()
            + Math.max(
                0,
                jumps.persistence() * (state[INTENSITY] - jumps.baseIntensity())
                    + jumps.excitation() * sizes);
    path.logReturn = dynamics.drift() * Units.SESSION + Math.sqrt(variance * Units.SESSION) * shock;
    path.diffusiveVariance = variance;
    path.jumpVariation = variance * jumps.fall() * jumps.fall() * squares;
    measure(state, path, shock, sizes, random);
  }

  /** Stress feels the same news as the rest of the variance, through a factor whose mean is 1. */
  private void advanceCrises(
      double[] state, double diffusive, double surprise, RandomStream random) {
    Dynamics.Crises crises = dynamics.crises();
    if (state[Slot.STRESS] > 0) {
      double spread = Math.sqrt(state[Slot.SHOCK_SCALE]);
      double leverage = spread * (factors[Slot.MEDIUM].leverage() + factors[Slot.LEVEL].leverage());
      double feedback = spread * (factors[Slot.MEDIUM].feedback() + factors[Slot.LEVEL].feedback());
      double variance =
          leverage * leverage + feedback * feedback * dynamics.sessionSd() * dynamics.sessionSd();
      state[Slot.STRESS] *=
          crises.persistence()
              * PortableMath.exp(leverage * diffusive + feedback * surprise - variance / 2);
    }
    if (random.uniform() < crises.intensity() * Units.SESSION) {
      state[Slot.STRESS] +=
          crises.variance() * PortableMath.exp(crises.logSize(state)) * random.exponential();
    }
  }

  private void measure(
      double[] state, SessionPath path, double shock, double sizes, RandomStream random) {
    Measurement.Realized rule = measurement.realized();
    Measurement.Gap gap = measurement.gap();
    state[Slot.WEEKDAY] = Measurement.nextWeekday((int) state[Slot.WEEKDAY]);
    double gapError = gap.error() * Measurement.drawError(random);
    path.realizedVariance =
        path.diffusiveVariance
            * PortableMath.exp(
                rule.logScale()
                    + state[Slot.SCALE]
                    + state[Slot.RESIDUAL]
                    + rule.weekdayEffect((int) state[Slot.WEEKDAY])
                    + rule.leverage() * state[Slot.SHOCK_SCALE] * shock
                    + rule.jump() * sizes
                    + gap.weight() * gapError
                    + rule.errorSd(state[Slot.NOISE_SCALE], path.jumps > 0)
                        * Measurement.drawError(random));
    path.logRealizedOverBipower = gap.mean() + gap.jump() * sizes + gapError;
  }

  @Override
  public Observation observe(
      double[] state, SessionPath path, Observation blank, RandomStream random) {
    double[] slots = toSlots(state);
    List<ImpliedVariance> implied = new ArrayList<>();
    for (double days : SIMULATED_TENOR_DAYS) {
      double error =
          measurement.weekendEffect(blank.date(), days)
              + measurement.impliedErrorAt(days) * Measurement.drawError(random);
      implied.add(
          new ImpliedVariance(
              ImpliedVariance.Kind.LOG_CONTRACT,
              days,
              deskTerm(days / Units.DAYS_PER_YEAR).at(slots).logContract()
                  * PortableMath.exp(error)));
    }
    Measurement.Skew rule = measurement.skew();
    double skew =
        rule.mean()
            + slots[Slot.TAIL]
            + rule.intensity() * slots[Slot.EXCITATION]
            + rule.variance() * (slots[Slot.FAST] + slots[Slot.MEDIUM] + slots[Slot.LEVEL])
            + rule.error() * Measurement.drawError(random);
    double second = implied.get(0).variance() * implied.get(0).years();
    return blank
        .withReturn(path.logReturn)
        .withImplied(implied)
        .withRealized(
            RealizedMeasures.of(
                path.realizedVariance,
                path.realizedVariance * PortableMath.exp(-path.logRealizedOverBipower)))
        .withCumulants(
            List.of(
                new Cumulants(
                    DeskTerm.ANCHOR_DAYS,
                    second,
                    -StrictMath.sinh(skew) * second * Math.sqrt(second))));
  }

  @Override
  public Filter filter(FilterSettings settings) {
    return new DeskFilter(this, settings.particles());
  }

  @Override
  public List<StateFunction> details() {
    return List.of(
        new StateFunction(
            "variance_level",
            state ->
                PortableMath.exp(dynamics.logVariance() + state[Slot.MARKET] + state[Slot.LEVEL])),
        new StateFunction(
            "rv_scale",
            state -> PortableMath.exp(measurement.realized().logScale() + state[Slot.SCALE])));
  }

  @Override
  public List<StateFunction> riskAversion() {
    return month.hasLeverage()
        ? List.of(
            new StateFunction(
                StateFunction.RISK_AVERSION, state -> month.riskAversion(toSlots(state))))
        : List.of();
  }
}
