package io.vrpmon.internal.model.inference.families.chenpoon;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.inference.contract.FilterSettings;
import io.vrpmon.internal.model.inference.contract.ModelDefinition;
import io.vrpmon.internal.model.inference.families.ModelFamily;
import io.vrpmon.internal.model.inference.filters.BootstrapModel;
import io.vrpmon.internal.model.inference.parameters.DefaultFit;
import io.vrpmon.internal.model.inference.parameters.EstimationMethod;
import io.vrpmon.internal.model.inference.parameters.ParameterSpec;
import io.vrpmon.internal.model.inference.parameters.Parameters;
import io.vrpmon.internal.model.inference.parameters.Prior;
import io.vrpmon.internal.model.market.journal.Channel;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The self-exciting jump model of Chen and Poon (2013). Defaults are their Table 2. They use no
 * priors; these weak ones hold the jump parameters in range when a sample has few jumps.
 */
public final class ChenPoonFamily implements ModelFamily {
  private static final int PARTICLES = 2000;

  private static final List<ParameterSpec> PARAMETERS =
      List.of(
          ParameterSpec.real("u", -0.1106, Prior.normal(0, 0.3)).needing(Channel.RETURN),
          positive("kappa_v", 2.391, 3, 1),
          positive("theta_v", 0.0949, 0.05, 1),
          positive("sigma_v", 0.7311, 0.5, 1),
          ParameterSpec.between("rho", -0.8699, -0.9999, 0.9999, Prior.normal(-0.6, 0.4)),
          positive("eta_u", 0.0352, 0.03, 0.7),
          positive("eta_d", 0.032, 0.03, 0.7),
          ParameterSpec.between("p", 0.4543, 0, 1, Prior.logitNormal(0, 1, 0, 1)),
          positive("kappa_lambda", 7.6358, 10, 1),
          positive("theta_lambda", 0.0218, 0.1, 1.5),
          positive("sigma_lambda", 10.0698, 5, 1),
          positive("eta", 5.5406, 5, 1),
          ParameterSpec.real("gamma_v", -1.1549, Prior.normal(0, 5))
              .pinnedAs(values -> values.get("sigma_v"), values -> values.get("kappa_v")),
          ParameterSpec.real("gamma_lambda", 3.775, Prior.normal(0, 5))
              .pinnedAs(
                  values -> values.get("sigma_lambda"),
                  ChenPoonFamily::speedBeforeIntensityPremium),
          ParameterSpec.real("gamma_Jx", 19.1631, Prior.normal(0, 15)),
          ParameterSpec.real("gamma_Jlambda", -0.1579, Prior.normal(0, 0.2)),
          positive("sigma_22", 0.0015, 0.001, 1.5),
          positive("sigma_23", 0.001, 0.001, 1.5),
          positive("sigma_32", 0.001, 0.001, 1.5),
          positive("sigma_33", 0.0008, 0.001, 1.5));

  @Override
  public List<ModelDefinition> definitions() {
    return List.of(
        new ModelDefinition(
            "chen-poon",
            "chen-poon",
            PARAMETERS,
            List.of(Set.of(Channel.CUMULANTS)),
            List.of(FilterSettings.of(FilterSettings.PARTICLE, PARTICLES), BootstrapModel.FILTER),
            EstimationMethod.EM,
            // Table 2's standard errors of the parameters behind risk aversion.
            DefaultFit.through(LocalDate.of(2010, 10, 29), Map.of("gamma_v", 0.0096, "rho", 0.0025))
                .published(),
            ChenPoonModel::new));
  }

  /**
   * The intensity's effective speed under Q, without the part that gamma_lambda adds. The cumulants
   * pin down the sum of the two.
   */
  private static double speedBeforeIntensityPremium(Parameters values) {
    try {
      return values.get("kappa_lambda")
          - SelfExcitingLaw.physical(values).riskNeutral(values).feedback();
    } catch (InvalidInputException noSuchModel) {
      // Any offset will do where no model exists, since building one there is refused.
      return 0;
    }
  }

  private static ParameterSpec positive(String name, double value, double median, double sdOfLog) {
    return ParameterSpec.between(
        name, value, 1e-7, Double.POSITIVE_INFINITY, Prior.logNormal(median, sdOfLog));
  }
}
