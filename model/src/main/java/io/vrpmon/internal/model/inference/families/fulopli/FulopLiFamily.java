package io.vrpmon.internal.model.inference.families.fulopli;

import static io.vrpmon.internal.model.inference.parameters.ParameterSpec.between;
import static io.vrpmon.internal.model.inference.parameters.ParameterSpec.fixed;
import static io.vrpmon.internal.model.inference.parameters.ParameterSpec.nonNegative;
import static io.vrpmon.internal.model.inference.parameters.ParameterSpec.real;
import static io.vrpmon.internal.model.inference.parameters.Prior.normal;

import io.vrpmon.internal.model.inference.contract.FilterSettings;
import io.vrpmon.internal.model.inference.contract.ModelDefinition;
import io.vrpmon.internal.model.inference.families.ModelFamily;
import io.vrpmon.internal.model.inference.filters.BootstrapModel;
import io.vrpmon.internal.model.inference.parameters.DefaultFit;
import io.vrpmon.internal.model.inference.parameters.EstimationMethod;
import io.vrpmon.internal.model.inference.parameters.ParameterSpec;
import io.vrpmon.internal.model.inference.parameters.Prior;
import io.vrpmon.internal.model.market.journal.Channel;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The models of Fulop and Li (2015), with the priors of their Table 3. */
public final class FulopLiFamily implements ModelFamily {
  static final String EXACT = "exact";
  static final FilterSettings EXACT_FILTER = FilterSettings.of(EXACT, 2048);

  private static final LocalDate SAMPLE_END = LocalDate.of(2013, 7, 15);

  /** Model I, at the posterior means of Table 7, panel A. */
  private static final List<ParameterSpec> GENERAL =
      List.of(
          real("mu", 0.04, normal(0.03, 0.1)),
          real("mu_J", -0.015, normal(-0.01, 0.05)),
          nonNegative("sigma_J", 0.002, normal(0.01, 0.05)),
          nonNegative("kappa_v", 4.761, normal(8, 15)),
          nonNegative("theta_v", 0.009, normal(0.01, 0.05)),
          nonNegative("sigma_v", 2.62, normal(3, 6)),
          nonNegative("xi_1", 1.965, normal(1.5, 3)),
          between("rho", -0.827, -1, 1, normal(-0.5, 1)),
          nonNegative("mu_v", 0.01, normal(0.02, 0.05)),
          nonNegative("kappa_lambda", 1.156, normal(1.5, 6)),
          nonNegative("theta_lambda", 0.544, normal(2, 6)),
          nonNegative("sigma_lambda", 0.351, normal(0.5, 5)),
          nonNegative("xi_2", 2.185, normal(1.5, 3)),
          nonNegative("beta", 1.086, normal(0.8, 5)),
          real("mu_J_Q", -0.016, normal(-0.01, 0.05)).needing(Channel.IMPLIED),
          nonNegative("mu_v_Q", 0.01, normal(0.02, 0.06)).needing(Channel.IMPLIED),
          real("gamma_v", -0.069, normal(-8, 15))
              .needing(Channel.IMPLIED)
              .pinnedAs(p -> p.get("sigma_v"), p -> p.get("kappa_v")),
          real("gamma_lambda", -0.156, normal(-0.5, 5))
              .needing(Channel.IMPLIED)
              .pinnedAs(p -> p.get("sigma_lambda"), p -> p.get("kappa_lambda") - p.get("beta")),
          // The paper gives neither an estimate nor a prior. A value of 0.06 gives the
          // log-likelihood of its Table 2.
          between("sigma_e", 0.06, 1e-3, 1, Prior.logNormal(0.05, 1)).needing(Channel.IMPLIED));

  /** Where Table 7, panel B, differs from panel A. */
  private static final Map<String, Double> CEV =
      Map.ofEntries(
          Map.entry("mu", 0.039),
          Map.entry("kappa_v", 4.787),
          Map.entry("theta_v", 0.011),
          Map.entry("sigma_v", 2.753),
          Map.entry("rho", -0.829),
          Map.entry("kappa_lambda", 1.244),
          Map.entry("theta_lambda", 0.522),
          Map.entry("sigma_lambda", 0.474),
          Map.entry("beta", 1.165),
          Map.entry("gamma_v", -0.075),
          Map.entry("gamma_lambda", -0.132));

  /*
   * The paper prints no estimates of models II to IV. These keep model I's expected paths under both
   * measures, and so its prices, and its diffusions' volatility at the long-run means.
   */
  private static final Map<String, Double> UNEXCITED =
      Map.of("kappa_lambda", 0.07, "theta_lambda", 8.984);
  private static final Map<String, Double> AFFINE =
      Map.of("sigma_v", 0.466, "gamma_v", -0.388, "sigma_lambda", 1.289, "gamma_lambda", -0.0425);

  /* Table 7's posterior deviations of the parameters behind risk aversion, rescaled as AFFINE is. */
  private static final Map<String, Double> GENERAL_SD =
      Map.of("gamma_v", 0.053, "rho", 0.007, "xi_1", 0.027);
  private static final Map<String, Double> CEV_SD = Map.of("gamma_v", 0.058, "rho", 0.007);
  private static final Map<String, Double> AFFINE_SD = Map.of("gamma_v", 0.298, "rho", 0.007);

  @Override
  public List<ModelDefinition> definitions() {
    List<ParameterSpec> affine = withElasticity(withDefaults(GENERAL, AFFINE), 1);
    return List.of(
        define("fulop-li", GENERAL, DefaultFit.through(SAMPLE_END, GENERAL_SD).published()),
        define(
            "fulop-li-cev",
            withElasticity(withDefaults(GENERAL, CEV), 2),
            DefaultFit.through(SAMPLE_END, CEV_SD).published()),
        define(
            "fulop-li-ii", withoutExcitation(GENERAL), DefaultFit.through(SAMPLE_END, GENERAL_SD)),
        define("fulop-li-iii", affine, DefaultFit.through(SAMPLE_END, AFFINE_SD)),
        define(
            "fulop-li-iv", withoutExcitation(affine), DefaultFit.through(SAMPLE_END, AFFINE_SD)));
  }

  private static ModelDefinition define(
      String name, List<ParameterSpec> parameters, DefaultFit fit) {
    return new ModelDefinition(
        name,
        "fulop-li",
        parameters,
        List.of(Set.of(Channel.RETURN)),
        List.of(
            new FilterSettings.Quadrature(
                FilterSettings.PARTICLE, 64, FilterSettings.DEFAULT_JUMP_NODES),
            EXACT_FILTER,
            BootstrapModel.FILTER),
        EstimationMethod.PMCMC,
        fit,
        FulopLiModel::new);
  }

  private static List<ParameterSpec> withElasticity(List<ParameterSpec> specs, double elasticity) {
    return restrict(restrict(specs, "xi_1", elasticity), "xi_2", elasticity);
  }

  private static List<ParameterSpec> withoutExcitation(List<ParameterSpec> specs) {
    return restrict(withDefaults(specs, UNEXCITED), "beta", 0);
  }

  private static List<ParameterSpec> restrict(
      List<ParameterSpec> specs, String name, double value) {
    return specs.stream()
        .map(spec -> spec.name().equals(name) ? fixed(name, value) : spec)
        .toList();
  }

  private static List<ParameterSpec> withDefaults(
      List<ParameterSpec> specs, Map<String, Double> values) {
    return specs.stream()
        .map(spec -> spec.withDefault(values.getOrDefault(spec.name(), spec.defaultValue())))
        .toList();
  }
}
