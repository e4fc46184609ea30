package io.vrpmon.internal.model.inference.families.desk;

import static io.vrpmon.internal.model.inference.parameters.ParameterSpec.setting;
import static io.vrpmon.internal.model.market.journal.Channel.BIPOWER;
import static io.vrpmon.internal.model.market.journal.Channel.CUMULANTS;
import static io.vrpmon.internal.model.market.journal.Channel.IMPLIED;
import static io.vrpmon.internal.model.market.journal.Channel.REALIZED;

import io.vrpmon.internal.model.inference.contract.FilterSettings;
import io.vrpmon.internal.model.inference.contract.ModelDefinition;
import io.vrpmon.internal.model.inference.families.ModelFamily;
import io.vrpmon.internal.model.inference.parameters.DefaultFit;
import io.vrpmon.internal.model.inference.parameters.EstimationMethod;
import io.vrpmon.internal.model.inference.parameters.ParameterSpec;
import io.vrpmon.internal.model.inference.parameters.Prior;
import io.vrpmon.internal.model.market.journal.Channel;
import java.time.LocalDate;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The {@code desk} model's parameters. Half-lives are in sessions; the defaults' source is in
 * docs/models/desk.md.
 */
public final class DeskFamily implements ModelFamily {
  private static final int CLOUD_POINTS = 512;
  private static final LocalDate FITTED_THROUGH = LocalDate.of(2009, 12, 31);
  private static final double MAX_HALF_LIFE = 100_000;

  @Override
  public List<ModelDefinition> definitions() {
    return List.of(
        new ModelDefinition(
            "desk",
            "desk",
            Stream.of(variance(), jumps(), premium(), realized(), skew())
                .flatMap(List::stream)
                .toList(),
            List.of(Set.of(Channel.RETURN), Set.of(IMPLIED)),
            List.of(FilterSettings.of("gaussian-sum", CLOUD_POINTS)),
            EstimationMethod.LAPLACE,
            DefaultFit.through(FITTED_THROUGH),
            DeskModel::new));
  }

  private static List<ParameterSpec> variance() {
    return List.of(
        setting("mu", 0.05, -1, 1),
        setting("base_variance", 0.015, 1e-6, 10),
        positive("session_sd", 0.2477, 0.3, 0.5),
        positive("fast_half_life", 4.892, 2, 0.5),
        positive("fast_sd", 0.05342, 0.1, 0.7),
        real("fast_leverage", -0.08792, 0, 0.2),
        real("fast_feedback", 0.1573, 0, 0.5),
        positive("medium_half_life", 35.32, 20, 0.5),
        positive("medium_sd", 0.02966, 0.04, 0.7),
        real("medium_leverage", -0.05542, 0, 0.2),
        real("medium_feedback", 0.09821, 0, 0.5),
        positive("level_half_life", 517.4, 400, 0.4),
        positive("level_sd", 0.008492, 0.02, 0.7),
        real("level_feedback", 0.09845, 0, 0.1),
        real("level_leverage", -0.008031, 0, 0.2),
        positive("shock_memory", 40.31, 100, 0.7),
        setting("turbulence_chance", 0.15, 0, 1),
        positive("turbulence_variance", 4.06, 4, 0.7));
  }

  private static List<ParameterSpec> jumps() {
    return List.of(
        positive("base_intensity", 2.266, 2.5, 0.4),
        positive("excitation", 10.2, 20, 0.2),
        setting("excitation_half_life", 4.5, 0.5, 100),
        setting("jump_fall", 3, 0, 20),
        setting("crisis_intensity", 0.6, 0, 10),
        setting("crisis_size", 9, 0, 1000),
        setting("crisis_half_life", 20, 1, 1000),
        setting("crisis_elasticity", 0.4, 0, 1),
        setting("jump_dispersion", 0.4, 0, 2),
        real("fast_jump", -0.03291, 0.2, 0.2));
  }

  private static List<ParameterSpec> premium() {
    return List.of(
        real("wedge_mean", 0.3547, 0.25, 0.2),
        setting("short_slope_half_life", 500, 1, MAX_HALF_LIFE),
        setting("short_slope_sd", 0.005, 0, 1),
        setting("iv_short_error", 0.04, 0, 10),
        setting("wedge_slope", 0.05, -1, 1),
        real("wedge_fast", -0.2024, 0, 0.2),
        real("wedge_medium", 0.07058, 0, 0.3),
        setting("wedge_jump", 0.3, -5, 5),
        positive("premium_half_life", 2.728, 15, 0.7),
        positive("premium_sd", 0.02651, 0.03, 0.7),
        real("premium_leverage", -0.01272, 0, 0.1),
        real("premium_feedback", -0.05027, 0, 0.2),
        positive("premium_level_half_life", 65.86, 100, 0.7),
        positive("premium_level_sd", 0.007379, 0.015, 0.7),
        real("premium_level_leverage", 0.0008854, 0, 0.1),
        real("premium_level_feedback", -0.05496, 0, 0.2),
        setting("offset_half_life", 1000, 1, MAX_HALF_LIFE),
        setting("offset_sd", 0.003, 0, 1),
        setting("slope_half_life", 250, 1, MAX_HALF_LIFE),
        setting("slope_sd", 0.01, 0, 1),
        setting("iv_error", 0.01, 1e-4, 10),
        setting("iv_long_error", 0.25, 0, 10),
        real("weekend_weight", 0.3944, 0.4, 0.3));
  }

  private static List<ParameterSpec> realized() {
    return List.of(
        positive("rv_scale", 0.8425, 0.7, 0.2).needing(REALIZED),
        positive("rv_error", 0.2725, 0.2, 0.5).needing(REALIZED),
        real("rv_leverage", -0.08172, 0, 0.2).needing(REALIZED),
        setting("rv_jump", 0.2, -10, 10),
        positive("noise_memory", 67.77, 100, 0.7).needing(REALIZED),
        setting("rv_jump_error", 0.6, 0, 10),
        real("rv_weekday", 0.151, 0, 0.1).needing(REALIZED),
        setting("residual_half_life", 4, 0.5, 100),
        setting("residual_sd", 0.06, 0, 1),
        setting("scale_half_life", 500, 1, MAX_HALF_LIFE),
        setting("scale_sd", 0.01, 0, 1),
        real("gap_mean", 0.161, 0.1, 0.2).needing(BIPOWER),
        real("gap_jump", -0.01772, 0.1, 0.2).needing(BIPOWER),
        positive("gap_error", 0.1752, 0.2, 0.5).needing(BIPOWER),
        real("gap_weight", 0.6602, 0.5, 0.3).needing(BIPOWER));
  }

  private static List<ParameterSpec> skew() {
    return List.of(
        setting("skew_mean", 1.4, -10, 10),
        real("skew_intensity", 0.01435, 0, 0.01).needing(CUMULANTS),
        real("skew_variance", -0.1381, 0, 0.2).needing(CUMULANTS),
        setting("skew_error", 0.15, 1e-4, 100),
        setting("tail_half_life", 1000, 1, MAX_HALF_LIFE),
        setting("tail_sd", 0.02, 0, 1));
  }

  private static ParameterSpec positive(
      String name, double fitted, double priorMedian, double priorSdOfLog) {
    return ParameterSpec.between(
        name, fitted, 1e-6, Double.POSITIVE_INFINITY, Prior.logNormal(priorMedian, priorSdOfLog));
  }

  private static ParameterSpec real(String name, double fitted, double priorMean, double priorSd) {
    return ParameterSpec.real(name, fitted, Prior.normal(priorMean, priorSd));
  }
}
