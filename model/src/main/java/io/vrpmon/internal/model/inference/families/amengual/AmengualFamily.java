package io.vrpmon.internal.model.inference.families.amengual;

import io.vrpmon.internal.model.inference.contract.ModelDefinition;
import io.vrpmon.internal.model.inference.families.ModelFamily;
import io.vrpmon.internal.model.inference.filters.AdaptedProposal;
import io.vrpmon.internal.model.inference.parameters.DefaultFit;
import io.vrpmon.internal.model.inference.parameters.EstimationMethod;
import io.vrpmon.internal.model.inference.parameters.ParameterSpec;
import io.vrpmon.internal.model.inference.parameters.Parameters;
import io.vrpmon.internal.model.inference.parameters.Prior;
import io.vrpmon.internal.model.market.journal.Channel;
import io.vrpmon.internal.model.market.journal.Observation;
import java.time.LocalDate;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The models of Amengual (2008), with the priors of its section 3.1 and Table 2. */
public final class AmengualFamily implements ModelFamily {
  private static final Prior SPEED_PRIOR = new Prior(Prior.Shape.GAMMA, 1, 5);
  private static final Prior SCALE_PRIOR = new Prior(Prior.Shape.GAMMA, 0.2, 2);
  private static final Prior SWITCHING_PRIOR = new Prior(Prior.Shape.GAMMA, 1, 1);
  private static final Prior DRIFT_PRIOR = Prior.normal(0, 5);

  /**
   * The paper's prior on 1 / s^2 is gamma with shape 10 and scale 20. This lognormal for s has the
   * same mean and variance of the logarithm.
   */
  private static final Prior ERROR_SD_PRIOR = Prior.logNormal(0.0725, 0.162);

  private static final double MAX_CORRELATION = 0.999;
  private static final LocalDate FITTED_THROUGH = LocalDate.of(2009, 12, 31);

  @Override
  public List<ModelDefinition> definitions() {
    return List.of(constantLevel(), squareRootLevel(), switchingLevel());
  }

  private static ModelDefinition constantLevel() {
    return definition(
        "amengual-i",
        EstimationMethod.GIBBS,
        Stream.of(
            variance(5, 2.6, 0.47, -0.84),
            List.of(ParameterSpec.nonNegative("alpha_bar_Q", 0.055, SCALE_PRIOR)),
            jumps(1.6, 30),
            errorAutocorrelations(0.8, 0.8, 0.9, 0.95, 0.97, 0.98, 0.98),
            errorSds(0.12, 0.04, 0.04, 0.04, 0.05, 0.06, 0.07)),
        values -> new Level.Constant(values.get("alpha_bar_Q")));
  }

  private static ModelDefinition squareRootLevel() {
    return definition(
        "amengual-ii",
        EstimationMethod.COLLAPSED,
        Stream.of(
            variance(4.7, 3, 0.47, -0.85),
            List.of(
                ParameterSpec.nonNegative("alpha_bar_Q", 0.065, SCALE_PRIOR),
                ParameterSpec.real("kappa_alpha_P", 0.5, SPEED_PRIOR),
                ParameterSpec.real("kappa_alpha_Q", 0.3, SPEED_PRIOR),
                ParameterSpec.nonNegative("gamma_alpha", 0.16, SCALE_PRIOR)),
            jumps(2, 33),
            errorAutocorrelations(0.8, 0.8, 0.8, 0.8, 0.85, 0.85, 0.9),
            errorSds(0.12, 0.04, 0.03, 0.03, 0.03, 0.03, 0.04)),
        values ->
            Level.SquareRoot.of(
                values.get("alpha_bar_Q"),
                values.get("kappa_alpha_P"),
                values.get("kappa_alpha_Q"),
                values.get("gamma_alpha")));
  }

  private static ModelDefinition switchingLevel() {
    return definition(
        "amengual-iii",
        EstimationMethod.COLLAPSED,
        Stream.of(
            variance(4.5, 2.2, 0.5, -0.82),
            List.of(
                ParameterSpec.nonNegative("alpha_L", 0.025, SCALE_PRIOR),
                ParameterSpec.nonNegative("alpha_H", 0.12, SCALE_PRIOR),
                ParameterSpec.between("p_LH", 1, 1e-6, 100, SWITCHING_PRIOR),
                ParameterSpec.between("p_HL", 3, 1e-6, 100, SWITCHING_PRIOR),
                ParameterSpec.between("varpi", -0.2, -100, 0.999, Prior.normal(0, 1))),
            jumps(1.5, 27),
            // A switch moves the whole curve at once, which more persistent errors would forbid.
            errorAutocorrelations(0.8, 0.6, 0.5, 0.5, 0.6, 0.7, 0.8),
            errorSds(0.12, 0.06, 0.06, 0.06, 0.09, 0.12, 0.14)),
        values ->
            Level.Switching.of(
                values.get("alpha_L"),
                values.get("alpha_H"),
                values.get("p_LH"),
                values.get("p_HL"),
                values.get("varpi")));
  }

  private static ModelDefinition definition(
      String name,
      EstimationMethod method,
      Stream<List<ParameterSpec>> groups,
      Function<Parameters, Level> level) {
    return new ModelDefinition(
        name,
        "amengual",
        Stream.concat(
                groups.flatMap(List::stream),
                Stream.of(ParameterSpec.setting("jump_free", 0, 0, 1)))
            .toList(),
        List.of(Set.of(Channel.RETURN), Set.of(Channel.IMPLIED)),
        AdaptedProposal.FILTERS,
        method,
        DefaultFit.through(FITTED_THROUGH),
        values -> new AmengualModel(values, level));
  }

  private static List<ParameterSpec> variance(
      double speedP, double speedQ, double volatility, double leverage) {
    return List.of(
        ParameterSpec.real("kappa_V_P", speedP, SPEED_PRIOR),
        ParameterSpec.real("kappa_V_Q", speedQ, SPEED_PRIOR),
        ParameterSpec.nonNegative("gamma_V", volatility, SCALE_PRIOR),
        correlation("rho", leverage, Prior.uniform(-1, 1)),
        ParameterSpec.real("a", 0.05, DRIFT_PRIOR),
        ParameterSpec.real("b", 0, DRIFT_PRIOR));
  }

  private static List<ParameterSpec> jumps(double intensity, double sizeRate) {
    return List.of(
        ParameterSpec.between("lambda", intensity, 0, 250, new Prior(Prior.Shape.GAMMA, 2, 6)),
        ParameterSpec.between("beta_1", sizeRate, 0.1, 1e4, new Prior(Prior.Shape.GAMMA, 5, 5)),
        ParameterSpec.real("beta_2", -0.01, Prior.normal(0, 0.1)),
        ParameterSpec.real("beta_3", -0.3, Prior.normal(-0.5, 0.3)),
        ParameterSpec.nonNegative("beta_4", 0.0005, new Prior(Prior.Shape.INVERSE_GAMMA, 10, 0.1)));
  }

  private static List<ParameterSpec> errorAutocorrelations(double... values) {
    return IntStream.range(0, values.length)
        .mapToObj(
            i ->
                correlation("rho_" + PricingError.TENORS.get(i), values[i], Prior.normal(0, 0.1))
                    .needingSession(quoting(i)))
        .toList();
  }

  private static List<ParameterSpec> errorSds(double... values) {
    return IntStream.range(0, values.length)
        .mapToObj(
            i ->
                ParameterSpec.between(
                        "s_" + PricingError.TENORS.get(i), values[i], 1e-5, 10, ERROR_SD_PRIOR)
                    .needingSession(quoting(i)))
        .toList();
  }

  private static Predicate<Observation> quoting(int tenor) {
    return session ->
        session.implied().stream().anyMatch(quote -> PricingError.tenorOf(quote.days()) == tenor);
  }

  private static ParameterSpec correlation(String name, double value, Prior prior) {
    return ParameterSpec.between(name, value, -MAX_CORRELATION, MAX_CORRELATION, prior);
  }
}
