package io.vrpmon.internal.model.inference.families.amengual;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.core.Units;
import io.vrpmon.internal.model.inference.paths.Expansion;
import io.vrpmon.internal.model.inference.paths.FactorLaw;
import io.vrpmon.internal.model.inference.paths.LogNormalStep;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The level to which variance reverts. In all three models its expectation has a linear drift,
 * inflow - speed * level, so one formula prices them all.
 */
sealed interface Level {
  /** The entry of the state that holds the level or the regime. */
  int ENTRY = 1;

  /** The expected level changes at the rate inflow - speed * level. */
  record Drift(double inflow, double speed) {}

  /** The name of the entry that the level adds to the state, or none if it is constant. */
  List<String> names();

  /** The level alpha in this state. */
  double of(double[] state);

  Drift physical();

  Drift pricing();

  /** The long-run level under Q. */
  double longRun();

  /** Writes the state's entry at an ordinary value. */
  void setTypical(double[] state);

  /** Draws the state's entry for the time before the first session. */
  default void drawInitial(double[] state, RandomStream random) {}

  /** Moves the state's entry under P, over a session or a part of one. */
  void advance(double[] state, double years, RandomStream random);

  /** The log density of a step, as in {@link SessionDensity#logDensity}. */
  double logDensity(double years, double[] before, double[] after, @Nullable Expansion expansion);

  /** Model I, in which the level is constant. */
  record Constant(double longRun) implements Level {
    @Override
    public List<String> names() {
      return List.of();
    }

    @Override
    public double of(double[] state) {
      return longRun;
    }

    @Override
    public Drift physical() {
      return new Drift(0, 0);
    }

    @Override
    public Drift pricing() {
      return physical();
    }

    @Override
    public void setTypical(double[] state) {}

    @Override
    public void advance(double[] state, double years, RandomStream random) {}

    @Override
    public double logDensity(
        double years, double[] before, double[] after, @Nullable Expansion expansion) {
      return 0;
    }
  }

  /** Model II, in which the level is a square-root diffusion (equation 2). */
  record SquareRoot(double longRun, Drift physical, Drift pricing, LogNormalStep session)
      implements Level {
    static SquareRoot of(double longRun, double speedP, double speedQ, double volatility) {
      return new SquareRoot(
          longRun,
          new Drift(speedQ * longRun, speedP),
          new Drift(speedQ * longRun, speedQ),
          LogNormalStep.over(Units.SESSION, speedP, volatility));
    }

    @Override
    public List<String> names() {
      return List.of("alpha");
    }

    @Override
    public double of(double[] state) {
      return state[ENTRY];
    }

    @Override
    public void setTypical(double[] state) {
      state[ENTRY] = typical();
    }

    private double typical() {
      boolean stationary = physical.inflow() > 0 && physical.speed() > 0;
      return Math.max(
          LogNormalStep.FLOOR, stationary ? physical.inflow() / physical.speed() : longRun);
    }

    @Override
    public void advance(double[] state, double years, RandomStream random) {
      state[ENTRY] = law(years, state[ENTRY]).value(random.normal());
    }

    @Override
    public void drawInitial(double[] state, RandomStream random) {
      state[ENTRY] = FactorLaw.vague(typical()).value(random.normal());
    }

    /** The law of the level at the end of a step. */
    FactorLaw law(double years, double opening) {
      LogNormalStep step =
          years == session.years()
              ? session
              : LogNormalStep.over(years, physical.speed(), session.volatility());
      return step.from(opening, physical.inflow());
    }

    @Override
    public double logDensity(
        double years, double[] before, double[] after, @Nullable Expansion expansion) {

      FactorLaw law = before[0] == 0 ? FactorLaw.vague(typical()) : law(years, before[ENTRY]);
      double shock = law.shock(after[ENTRY]);
      if (expansion != null) {
        law.expand(ENTRY, 1, shock, expansion);
      }
      return law.logDensity(shock);
    }
  }

  /**
   * Model III, in which the level switches between two values. The regime is 0 when low and 1 when
   * high; in pricing it may be a probability.
   *
   * @param upRate p_LH, the rate of switching from low to high
   * @param downRate p_HL, the rate of switching back
   * @param riskFactor 1 - varpi, which under Q multiplies the first rate and divides the second
   * @param sessionFill (1 - exp(-q dt)) / q for q the sum of the rates. A rate times this is the
   *     probability of having switched after one session
   */
  record Switching(
      double low,
      double high,
      double upRate,
      double downRate,
      double riskFactor,
      double sessionFill)
      implements Level {
    static Switching of(double low, double high, double upRate, double downRate, double varpi) {
      if (!(low <= high)) {
        throw new InvalidInputException("alpha_L must not be above alpha_H");
      }
      double fill = LogNormalStep.over(Units.SESSION, upRate + downRate, 0).fill();
      return new Switching(low, high, upRate, downRate, 1 - varpi, fill);
    }

    @Override
    public List<String> names() {
      return List.of("regime");
    }

    @Override
    public double of(double[] state) {
      return low + (high - low) * state[ENTRY];
    }

    @Override
    public Drift physical() {
      return drift(upRate, downRate);
    }

    @Override
    public Drift pricing() {
      return drift(upRate * riskFactor, downRate / riskFactor);
    }

    private Drift drift(double up, double down) {
      return new Drift(up * high + down * low, up + down);
    }

    @Override
    public double longRun() {
      return pricing().inflow() / pricing().speed();
    }

    @Override
    public void setTypical(double[] state) {
      state[ENTRY] = upRate > downRate ? 1 : 0;
    }

    @Override
    public void advance(double[] state, double years, RandomStream random) {
      double chance = chanceOfHigh(state[ENTRY], sessionFill * (years / Units.SESSION));
      state[ENTRY] = random.occurs(chance) ? 1 : 0;
    }

    @Override
    public void drawInitial(double[] state, RandomStream random) {
      state[ENTRY] = random.uniform() < longRunChanceOfHigh() ? 1 : 0;
    }

    @Override
    public double logDensity(
        double years, double[] before, double[] after, @Nullable Expansion expansion) {
      double chance =
          before[0] == 0
              ? longRunChanceOfHigh()
              : chanceOfHigh(before[ENTRY], sessionFill * years / Units.SESSION);
      return PortableMath.log(after[ENTRY] == 1 ? chance : 1 - chance);
    }

    double longRunChanceOfHigh() {
      return upRate / (upRate + downRate);
    }

    private double chanceOfHigh(double regime, double fill) {
      return regime + fill * (upRate - (upRate + downRate) * regime);
    }
  }
}
