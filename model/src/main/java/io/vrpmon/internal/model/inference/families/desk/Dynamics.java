package io.vrpmon.internal.model.inference.families.desk;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.desk.BranchLaw;
import io.vrpmon.internal.kernels.desk.Factor;
import io.vrpmon.internal.kernels.desk.GaussianBank;
import io.vrpmon.internal.kernels.desk.SessionLaw;
import io.vrpmon.internal.kernels.desk.Slot;
import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.core.Units;
import io.vrpmon.internal.model.inference.parameters.Parameters;
import java.util.List;

/** The law of the market under P: equations 1 to 4, as the kernel's coefficients. */
final class Dynamics {
  /** The leverage of a market of which nothing is known. The S&amp;P 500 has about 0.6. */
  static final double USUAL_LEVERAGE = 0.45;

  /** The prior variance of a market's usual log variance: volatility within a factor of seven. */
  private static final double MARKET_PRIOR_VARIANCE = 4;

  /** A rise of this many standard deviations excites least (equation 4). */
  private static final double CALMEST_SHOCK = 1;

  private static final double BREAK_CHANCE = 0.002;
  private static final double WRONG_CLOSE_CHANCE = 1e-3;
  private static final double SHIFTED_CLOSE_CHANCE = 1e-4;

  /** Among jumps. A crash is twice a jump's size and may move variance by any amount. */
  private static final double CRASH_SHARE = 0.02;

  private static final double CRASH_SESSION_VARIANCE = 1;

  /** Multiples of a calm session's noise variance. */
  private static final double JUMP_NOISE = 12;

  private static final double BREAK_NOISE = 250;

  private final Parameters values;
  private final SessionLaw session;
  private final double usualExcitation;

  Dynamics(Parameters values) {
    this.values = values;
    session = lawOver(1, 1);
    usualExcitation = steadyExcitation();
  }

  /** The law of a whole session. */
  SessionLaw session() {
    return session;
  }

  /**
   * The law of the part of a session that has passed.
   *
   * @param share of the close-to-close session's usual variance
   * @param coverage the share of the trading hours that realized variance spans
   */
  SessionLaw over(double share, double coverage) {
    return share == 1 && coverage == 1 ? session : lawOver(share, coverage);
  }

  /** The long-run mean of the intensity above its base. */
  double usualExcitation() {
    return usualExcitation;
  }

  double usualIntensity() {
    return session.baseIntensity() + usualExcitation;
  }

  /** The factors' means before the first session. */
  double[] priorMeans() {
    double[] means = new double[Slot.FACTORS];
    means[Slot.MARKET] = PortableMath.log(values.get("base_variance"));
    means[Slot.LEVERAGE] = USUAL_LEVERAGE;
    return means;
  }

  /** Starts a bank with each factor at its long-run spread, and the market's level unknown. */
  void start(GaussianBank bank, int count) {
    double[] variances = new double[Slot.FACTORS];
    for (int slot = 0; slot < Slot.FACTORS; slot++) {
      variances[slot] = priorVariance(slot);
    }
    bank.start(count, priorMeans(), variances, usualExcitation);
  }

  private double priorVariance(int slot) {
    if (slot == Slot.MARKET) {
      return MARKET_PRIOR_VARIANCE;
    }
    Factor factor = session.factors().get(slot);
    double step = factor.leverage() * factor.leverage();
    for (BranchLaw branch : session.branches()) {
      if (!branch.isJump()) {
        double feedback = factor.feedback() * factor.feedback() * branch.sessionVariance();
        step += branch.share() * (factor.varianceOn(branch) + feedback);
      }
    }
    return step / (1 - factor.persistence() * factor.persistence());
  }

  private SessionLaw lawOver(double share, double coverage) {
    List<BranchLaw> branches = branches(share, coverage);
    double usualSession = 0;
    for (BranchLaw branch : branches) {
      usualSession += branch.isJump() ? 0 : branch.share() * branch.sessionMean();
    }
    return new SessionLaw(
        share * Units.SESSION,
        values.get("mu") * share * Units.SESSION,
        factors(share, usualSession),
        branches,
        values.get("base_intensity"),
        persistence(values.get("excitation_half_life"), share),
        values.get("shock_excitation"),
        CALMEST_SHOCK * share);
  }

  /** The slow factors' speeds are constants, since twenty years of data hardly tell them. */
  private List<Factor> factors(double share, double usualSession) {
    Factor[] factors = new Factor[Slot.FACTORS];
    factors[Slot.FAST] = withFeedback("fast", share, usualSession);
    factors[Slot.MEDIUM] = withFeedback("medium", share, usualSession);
    factors[Slot.LEVEL] = driven("level", true, 0, share);
    factors[Slot.PREMIUM] = driven("premium", true, 0, share);
    factors[Slot.RESIDUAL] = driven("residual", false, values.get("residual_jump"), share);
    factors[Slot.MARKET] = drifting(Double.POSITIVE_INFINITY, 0, 0.006, false, share);
    factors[Slot.PREMIUM_LEVEL] =
        drifting(
            values.get("premium_level_half_life"), 0, values.get("premium_level_sd"), false, share);
    factors[Slot.SCALE] = drifting(3000, 0, values.get("scale_sd"), false, share);
    factors[Slot.LEVERAGE] = drifting(500, USUAL_LEVERAGE, 0.015, false, share);
    factors[Slot.SLOPE] = drifting(500, 0, 0.006, true, share);
    factors[Slot.SHORT_SLOPE] = drifting(6, 0, 0.04, true, share);
    return List.of(factors);
  }

  /** The feedback is on the session's variance beyond the usual, so the factor's mean is zero. */
  private Factor withFeedback(String name, double share, double usualSession) {
    Factor plain = driven(name, true, 0, share);
    double feedback = values.get(name + "_feedback") * share;
    return new Factor(
        plain.persistence(),
        -feedback * usualSession,
        plain.variance(),
        true,
        plain.leverage(),
        feedback,
        0);
  }

  private Factor driven(String name, boolean isTurbulent, double jump, double share) {
    double sd = values.get(name + "_sd");
    return new Factor(
        persistence(values.get(name + "_half_life"), share),
        0,
        sd * sd * share,
        isTurbulent,
        values.get(name + "_leverage"),
        0,
        jump);
  }

  private static Factor drifting(
      double halfLife, double mean, double sd, boolean isTurbulent, double share) {
    double persistence = persistence(halfLife, share);
    return new Factor(persistence, (1 - persistence) * mean, sd * sd * share, isTurbulent, 0, 0, 0);
  }

  private static double persistence(double halfLife, double sessions) {
    return PortableMath.pow(0.5, sessions / halfLife);
  }

  /** The table of branches in docs/models/desk.md, in its order. */
  private List<BranchLaw> branches(double share, double coverage) {
    double size = values.get("jump_size");
    double excitation = values.get("excitation");
    double turbulence = values.get("turbulence_variance");
    double turbulent = values.get("turbulence_chance");
    double rises = 1 - values.get("fall_share");
    double falls = 1 - rises - CRASH_SHARE;
    double calm = 1 - turbulent - BREAK_CHANCE - WRONG_CLOSE_CHANCE - SHIFTED_CLOSE_CHANCE;
    // Cancels the jumps' mean at the base intensity, so that mu is about the mean return.
    double compensation =
        values.get("base_intensity") * Units.SESSION * size * (falls + 2 * CRASH_SHARE - rises);
    BranchTable table = new BranchTable(values, share, coverage, compensation);
    double rough = table.calmSessionVariance() * turbulence;
    return List.of(
        table.calm(calm, BranchLaw.Close.RIGHT),
        table.turbulent(turbulent, turbulence),
        table.turbulent(BREAK_CHANCE, BREAK_NOISE),
        table.jump(falls, -size, rough, JUMP_NOISE, excitation),
        table.jump(rises, size, rough, JUMP_NOISE, excitation),
        table.jump(CRASH_SHARE, -2 * size, CRASH_SESSION_VARIANCE, BREAK_NOISE, excitation),
        table.calm(WRONG_CLOSE_CHANCE, BranchLaw.Close.WRONG),
        table.calm(SHIFTED_CLOSE_CHANCE, BranchLaw.Close.SHIFTED));
  }

  /** Makes the branches of one step, whose shock has the variance {@code share} without a jump. */
  private record BranchTable(
      Parameters values, double share, double coverage, double compensation) {
    double calmSessionVariance() {
      return square(values.get("session_sd"));
    }

    private double realizedVariance() {
      return square(values.get("rv_error")) / Math.sqrt(coverage);
    }

    BranchLaw calm(double chance, BranchLaw.Close close) {
      double variance = calmSessionVariance();
      return new BranchLaw(
          false,
          chance,
          close,
          -variance / 2,
          variance,
          compensation * share,
          share,
          1,
          0,
          0,
          realizedVariance());
    }

    BranchLaw turbulent(double chance, double noise) {
      double turbulence = values.get("turbulence_variance");
      double variance = calmSessionVariance() * turbulence;
      return new BranchLaw(
          false,
          chance,
          BranchLaw.Close.RIGHT,
          values.get("turbulence_mean") - variance / 2,
          variance,
          compensation * share,
          share,
          noise,
          0,
          0,
          realizedVariance() * turbulence);
    }

    BranchLaw jump(
        double chance, double size, double sessionVariance, double noise, double excitation) {
      // Realized variance is a rate, so a jump counts for more in a part of a session.
      double realized = PortableMath.log(1 + (PortableMath.exp(values.get("rv_jump")) - 1) / share);
      return new BranchLaw(
          true,
          chance,
          BranchLaw.Close.RIGHT,
          values.get("turbulence_mean") - sessionVariance / 2,
          sessionVariance,
          compensation * share + size,
          share + square(size * values.get("jump_dispersion")),
          noise / share,
          excitation,
          realized,
          realizedVariance() * JUMP_NOISE);
    }
  }

  /** Solves equation 4 for the excitation that a session leaves unchanged on average. */
  private double steadyExcitation() {
    double withoutJump = 0;
    double withJump = 0;
    for (BranchLaw branch : session.branches()) {
      double squared = square(branch.shockMean() - CALMEST_SHOCK) + branch.shockVariance();
      double added = branch.share() * (branch.excitation() + session.shockExcitation() * squared);
      withJump += branch.isJump() ? added : 0;
      withoutJump += branch.isJump() ? 0 : added;
    }
    double perIntensity = (withJump - withoutJump) * Units.SESSION;
    double decay = 1 - session.excitationPersistence() - perIntensity;
    if (!(decay > 0)) {
      throw new InvalidInputException(
          "each jump would set off more than one other: lower excitation or excitation_half_life");
    }
    return (withoutJump + session.baseIntensity() * perIntensity) / decay;
  }

  private static double square(double x) {
    return x * x;
  }
}
