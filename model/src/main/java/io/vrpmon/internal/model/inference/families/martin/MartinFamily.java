package io.vrpmon.internal.model.inference.families.martin;

import io.vrpmon.internal.model.inference.contract.ModelDefinition;
import io.vrpmon.internal.model.inference.families.ModelFamily;
import io.vrpmon.internal.model.inference.filters.AdaptedProposal;
import io.vrpmon.internal.model.inference.parameters.DefaultFit;
import io.vrpmon.internal.model.inference.parameters.EstimationMethod;
import io.vrpmon.internal.model.inference.parameters.ParameterSpec;
import io.vrpmon.internal.model.inference.parameters.Prior;
import io.vrpmon.internal.model.market.journal.Channel;
import java.time.LocalDate;
import java.util.List;
import java.util.Set;

/** The model of Martin, Forbes and Grose (2009), in annual units. Most priors are flat. */
public final class MartinFamily implements ModelFamily {
  private static final Prior UNIT = Prior.uniform(0, 1);

  /**
   * The likelihood sees only an error that is gone the next day, and an index such as VIX has
   * almost none. A flat prior would then claim that the quote gives V exactly.
   */
  private static final Prior QUOTE_ERROR = Prior.logNormal(0.001, 0.5);

  private static final List<ParameterSpec> PARAMETERS =
      List.of(
          ParameterSpec.nonNegative("kappa", 3.5, Prior.uniform(0, 100)),
          ParameterSpec.between("theta", 0.043, 1e-8, 10, UNIT),
          ParameterSpec.nonNegative("sigma_v", 0.61, Prior.uniform(0, 5)),
          ParameterSpec.between("rho", -0.74, -0.999, 0.999, Prior.uniform(-1, 1))
              .needing(Channel.RETURN),
          ParameterSpec.real("mu", 0.07, Prior.uniform(-1, 1)).needing(Channel.RETURN),
          ParameterSpec.real("lambda", -3.3, Prior.uniform(-100, 100)),
          ParameterSpec.between("alpha_1", 0.4, 0, 1, UNIT),
          ParameterSpec.between("delta", 0.003, 0, 1, UNIT),
          ParameterSpec.between("sigma_RV", 0.026, 1e-8, 10, UNIT),
          ParameterSpec.between("sigma_MF", 0.00133, 1e-8, 10, QUOTE_ERROR),
          ParameterSpec.between("rv_scale", 1 / 1.42, 0.01, 10, Prior.logNormal(0.7, 0.5))
              .needing(Channel.RETURN),
          ParameterSpec.setting("state_dependent_rv", 1, 0, 1),
          ParameterSpec.setting("bipower", 0, 0, 1),
          ParameterSpec.setting("jump_adjustment", 0, 0, 1));

  @Override
  public List<ModelDefinition> definitions() {
    return List.of(
        new ModelDefinition(
            "martin-forbes-grose",
            "martin-forbes-grose",
            PARAMETERS,
            List.of(Set.of(Channel.REALIZED), Set.of(Channel.IMPLIED)),
            AdaptedProposal.FILTERS,
            EstimationMethod.GIBBS,
            DefaultFit.through(LocalDate.of(2009, 12, 31)),
            MartinModel::new));
  }
}
