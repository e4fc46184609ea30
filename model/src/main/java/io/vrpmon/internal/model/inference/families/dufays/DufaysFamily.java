package io.vrpmon.internal.model.inference.families.dufays;

import static io.vrpmon.internal.model.market.journal.Channel.IMPLIED;
import static io.vrpmon.internal.model.market.journal.Channel.OPTIONS;
import static io.vrpmon.internal.model.market.journal.Channel.RETURN;

import io.vrpmon.internal.model.inference.contract.FilterSettings;
import io.vrpmon.internal.model.inference.contract.ModelDefinition;
import io.vrpmon.internal.model.inference.families.ModelFamily;
import io.vrpmon.internal.model.inference.filters.BootstrapModel;
import io.vrpmon.internal.model.inference.parameters.DefaultFit;
import io.vrpmon.internal.model.inference.parameters.EstimationMethod;
import io.vrpmon.internal.model.inference.parameters.ParameterSpec;
import io.vrpmon.internal.model.inference.parameters.Prior;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The models of Dufays, Jacobs, Liu and Rombouts (2022). Defaults are their Table 3 and priors
 * their footnote 17, with the flat ones made proper.
 */
public final class DufaysFamily implements ModelFamily {
  /** The filter that leaves options and implied variances out. */
  static final String RETURNS_ONLY = "returns";

  /** The filter that leaves returns out. */
  static final String OPTIONS_ONLY = "options";

  /** The quadrature filter, whose size is that of the cloud that it publishes. */
  static final FilterSettings GRID = FilterSettings.of("grid", 512);

  private static final int PARTICLES = 2000;

  /** At one month, this error in volatility moves a price at the money by about sigma_c. */
  private static final double CURVE_ERROR = 0.02;

  @Override
  public List<ModelDefinition> definitions() {
    return List.of(
        define(
            "sv",
            diffusion(1.6999, 0.0334, 0.3715, -0.9085, 2.6623, 1.1156),
            3.1345,
            sd(0.0047, 0.0045, 0.2017),
            List.of()),
        define(
            "svjr",
            diffusion(1.5382, 0.0236, 0.3682, -0.9187, 2.5562, 1.2466),
            3.0308,
            sd(0.0046, 0.0039, 0.1123),
            List.of(intensity(0.638), returnJumps(-0.0064, 0.0937, 0.03))),
        define(
            "svjv",
            diffusion(1.1777, 0.031, 0.3651, -0.9242, 2.3032, 0.5569),
            3.0963,
            sd(0.0038, 0.0047, 0.1425),
            List.of(intensity(0.6716), varianceJumps(0.0314, -0.0057))),
        define(
            "svcj",
            diffusion(0.9613, 0.0282, 0.3586, -0.9191, 2.7095, 0.6239),
            3.0978,
            sd(0.0075, 0.0026, 0.0895),
            List.of(
                intensity(0.7249),
                returnJumps(0.032, 0.0872, 0.0562),
                varianceJumps(0.0727, 0.0562),
                List.of(ParameterSpec.between("rho_J", -0.7382, -1, 1, logit(-0.5))))));
  }

  private static ModelDefinition define(
      String variant,
      List<ParameterSpec> diffusion,
      double optionError,
      Map<String, Double> sd,
      List<List<ParameterSpec>> jumps) {
    List<ParameterSpec> specs = new ArrayList<>(diffusion);
    jumps.forEach(specs::addAll);
    specs.add(flat("sigma_c", optionError, 0.001, 100).needing(OPTIONS));
    specs.add(ParameterSpec.setting("common_error", 1, 0, 1));
    specs.add(
        ParameterSpec.between("sigma_iv", CURVE_ERROR, 1e-4, 10, Prior.logNormal(CURVE_ERROR, 1))
            .needing(IMPLIED));
    specs.add(ParameterSpec.setting("max_days", 365, 1, 365));
    specs.add(ParameterSpec.setting("max_moneyness", 10, 0, 10));
    return new ModelDefinition(
        "dufays-" + variant,
        "dufays",
        List.copyOf(specs),
        List.of(Set.of(RETURN, OPTIONS)),
        List.of(
            FilterSettings.of(FilterSettings.PARTICLE, PARTICLES),
            FilterSettings.of(RETURNS_ONLY, PARTICLES),
            FilterSettings.of(OPTIONS_ONLY, PARTICLES),
            BootstrapModel.FILTER,
            GRID),
        EstimationMethod.PMCMC,
        DefaultFit.through(LocalDate.of(2015, 12, 31), sd).published(),
        DufaysModel::new);
  }

  private static List<ParameterSpec> diffusion(
      double kappa, double theta, double sigma, double rho, double etaS, double etaV) {
    return List.of(
        flat("kappa", kappa, 0, 50),
        flat("theta", theta, 0, 1),
        flat("sigma", sigma, 0, 5),
        ParameterSpec.between("rho", rho, -1, 1, logit(-1.5)),
        flat("eta_s", etaS, -20, 20).needing(RETURN),
        premium("eta_v", etaV, "kappa", 25).needing(OPTIONS, IMPLIED));
  }

  /** Table 3's posterior deviations of the parameters behind risk aversion. */
  private static Map<String, Double> sd(double sigma, double rho, double etaV) {
    return Map.of("sigma", sigma, "rho", rho, "eta_v", etaV);
  }

  private static List<ParameterSpec> intensity(double lambda) {
    return List.of(
        ParameterSpec.between("lambda", lambda, 0, 250, Prior.logitNormal(-6, 1, 0.5, 252)));
  }

  private static List<ParameterSpec> returnJumps(double mean, double sd, double premium) {
    return List.of(
        flat("mu_s", mean, -0.5, 0.5),
        flat("sigma_s", sd, 0, 0.5),
        premium("eta_Js", premium, "mu_s", 0.3));
  }

  private static List<ParameterSpec> varianceJumps(double mean, double premium) {
    return List.of(flat("mu_v", mean, 0, 0.5), premium("eta_Jv", premium, "mu_v", 0.3));
  }

  /**
   * A prior on a correlation's logit. The paper writes N(mean, 0.5), and 0.5 is read as the
   * variance.
   */
  private static Prior logit(double mean) {
    return Prior.logitNormal(mean, Math.sqrt(0.5), -1, 1);
  }

  /**
   * A risk premium. Options depend only on the physical parameter less the premium, so the data pin
   * down that difference.
   */
  private static ParameterSpec premium(String name, double value, String physical, double priorSd) {
    return ParameterSpec.real(name, value, Prior.normal(0, priorSd))
        .needing(OPTIONS)
        .pinnedAs(values -> 1, values -> -values.get(physical));
  }

  private static ParameterSpec flat(String name, double value, double lower, double upper) {
    return ParameterSpec.between(name, value, lower, upper, Prior.uniform(lower, upper));
  }
}
