package io.vrpmon.internal.model.inference.families.desk;

import static io.vrpmon.internal.model.inference.parameters.ParameterSpec.setting;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.model.inference.contract.FilterSettings;
import io.vrpmon.internal.model.inference.contract.FormerModel;
import io.vrpmon.internal.model.inference.contract.ModelDefinition;
import io.vrpmon.internal.model.inference.families.ModelFamily;
import io.vrpmon.internal.model.inference.parameters.DefaultFit;
import io.vrpmon.internal.model.inference.parameters.EstimationMethod;
import io.vrpmon.internal.model.inference.parameters.ParameterSpec;
import io.vrpmon.internal.model.inference.parameters.Prior;
import io.vrpmon.internal.model.market.journal.Channel;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The {@code desk} model's parameters. Half-lives are in sessions. An estimated default is the mode
 * of one fit of eight markets, and its prior says how far one market may stray: twice the standard
 * error of that fit.
 */
public final class DeskFamily implements ModelFamily {
  private static final int PARTICLES = 32;
  private static final int TRAJECTORIES = 32;
  private static final int GAUSSIAN_SUM_POINTS = 512;
  private static final LocalDate FITTED_THROUGH = LocalDate.of(2020, 12, 31);

  /** The model of format 1. */
  private static final FormerModel FORMER =
      new FormerModel(
          names(
              "level_feedback shock_memory jump_fall crisis_intensity crisis_size crisis_half_life"
                  + " crisis_elasticity fast_jump short_slope_half_life short_slope_sd wedge_jump"
                  + " premium_feedback premium_level_leverage premium_level_feedback"
                  + " offset_half_life offset_sd slope_half_life slope_sd noise_memory"
                  + " rv_jump_error scale_half_life gap_mean gap_jump gap_error gap_weight"
                  + " skew_mean skew_intensity skew_variance skew_error tail_half_life tail_sd"),
          names("mu base_variance rv_scale weekend_weight"),
          names("tail offset stress shock_scale noise_scale residual_scale weekday"));

  @Override
  public List<ModelDefinition> definitions() {
    List<ParameterSpec> parameters =
        Stream.of(variance(), jumps(), premium(), realized()).flatMap(List::stream).toList();
    return List.of(
        new ModelDefinition(
            "desk",
            "desk",
            parameters,
            List.of(Set.of(Channel.RETURN), Set.of(Channel.IMPLIED)),
            List.of(
                FilterSettings.of(FilterSettings.PARTICLE, PARTICLES),
                FilterSettings.practical(TRAJECTORIES),
                FilterSettings.of(DeskModel.GAUSSIAN_SUM, GAUSSIAN_SUM_POINTS)),
            EstimationMethod.PMCMC,
            DefaultFit.through(FITTED_THROUGH, standardErrors(parameters)).pooled(),
            DeskModel::new,
            FORMER));
  }

  /** Half of each prior's spread, on the parameter's own scale. */
  private static Map<String, Double> standardErrors(List<ParameterSpec> parameters) {
    Map<String, Double> errors = new HashMap<>();
    for (ParameterSpec spec : parameters) {
      Prior prior = spec.prior();
      if (prior != null) {
        double value = spec.defaultValue();
        double slope =
            switch (prior.shape()) {
              case LOG_NORMAL -> value;
              case LOGIT_NORMAL -> value * (1 - value / prior.upper());
              default -> 1;
            };
        errors.put(spec.name(), slope * prior.second() / 2);
      }
    }
    return errors;
  }

  private static List<ParameterSpec> variance() {
    return List.of(
        setting("mu", 0.04, -1, 1),
        setting("base_variance", 0.03, 1e-6, 10),
        positive("session_sd", 0.1919, 0.042),
        setting("fast_half_life", 8, 0.5, 1000),
        positive("fast_sd", 0.05535, 0.057),
        real("fast_leverage", -0.1402, 0.012),
        real("fast_feedback", -0.4802, 0.034),
        setting("medium_half_life", 22, 0.5, 1000),
        setting("medium_sd", 0.015, 0, 1),
        // Only the products of the market's leverage with these loadings matter, so two are fixed.
        setting("medium_leverage", -0.05, -1, 1),
        real("medium_feedback", 0.5597, 0.027),
        positive("level_half_life", 109.4, 0.11),
        positive("level_sd", 0.02367, 0.052),
        setting("level_leverage", -0.07, -1, 1),
        chance("turbulence_chance", 0.2098, 0.12),
        positive("turbulence_variance", 4.504, 0.049),
        real("turbulence_mean", 0.1657, 0.019));
  }

  /** These say what a jump is. Left to the likelihood, jumps become any large day's variance. */
  private static List<ParameterSpec> jumps() {
    return List.of(
        setting("base_intensity", 2, 0, 100),
        setting("excitation", 10, 0, 250),
        setting("excitation_half_life", 1.75, 0.5, 100),
        setting("shock_excitation", 0.3, 0, 2),
        setting("jump_size", 3, 0, 20),
        setting("jump_dispersion", 0.33, 0, 2),
        setting("fall_share", 0.7, 0.02, 1));
  }

  private static List<ParameterSpec> premium() {
    return List.of(
        real("wedge_mean", 0.2294, 0.009),
        real("wedge_fast", -0.4094, 0.045),
        real("wedge_medium", -0.4649, 0.019),
        real("wedge_level", 0.1819, 0.02),
        real("wedge_excitation", 0.4566, 0.067),
        real("wedge_leverage", 0.2954, 0.039),
        setting("wedge_slope", 0, -1, 1),
        real("wedge_short_slope", -0.05252, 0.022),
        positive("premium_half_life", 6.878, 0.09),
        positive("premium_sd", 0.02683, 0.037),
        real("premium_leverage", -0.008772, 0.005),
        setting("premium_level_half_life", 250, 1, 100_000),
        setting("premium_level_sd", 0.003, 0, 1),
        setting("iv_error", 0.02, 1e-4, 10),
        setting("iv_short_error", 0.06, 0, 10),
        setting("iv_long_error", 0.04, 0, 10),
        real("weekend_weight", 0.3742, 0.013));
  }

  private static List<ParameterSpec> realized() {
    return Stream.of(
            setting("rv_scale", 0.7, 1e-6, 1e6),
            positive("rv_error", 0.1733, 0.054),
            real("rv_leverage", -0.124, 0.005),
            positive("rv_jump", 0.7897, 0.085),
            real("rv_weekday", 0.04076, 0.002),
            real("rv_year_end", -0.6583, 0.031),
            positive("residual_half_life", 1.262, 0.11),
            positive("residual_sd", 0.1523, 0.062),
            real("residual_leverage", -0.04628, 0.008),
            real("residual_jump", 0.4138, 0.031),
            setting("scale_sd", 0.014, 0, 1))
        .map(spec -> spec.needing(Channel.REALIZED))
        .toList();
  }

  private static ParameterSpec positive(String name, double pooled, double sdOfLog) {
    return ParameterSpec.between(
        name, pooled, 0, Double.POSITIVE_INFINITY, Prior.logNormal(pooled, sdOfLog));
  }

  private static ParameterSpec real(String name, double pooled, double sd) {
    return ParameterSpec.real(name, pooled, Prior.normal(pooled, sd));
  }

  /** The upper bound leaves room for the rare branches. */
  private static ParameterSpec chance(String name, double pooled, double sdOfLogit) {
    double upper = 0.99;
    double logit = PortableMath.log(pooled / (upper - pooled));
    return ParameterSpec.between(
        name, pooled, 0, upper, Prior.logitNormal(logit, sdOfLogit, 0, upper));
  }

  private static Set<String> names(String spaced) {
    return Set.of(spaced.split(" ", -1));
  }
}
