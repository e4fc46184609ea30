package io.vrpmon.internal.model.inference.families.chenpoon;

import static org.assertj.core.api.Assertions.assertThat;

import io.vrpmon.internal.model.inference.contract.VarianceTerm;
import io.vrpmon.internal.model.inference.families.ModelCatalog;
import io.vrpmon.internal.model.inference.parameters.Parameters;
import io.vrpmon.internal.testing.ReferenceValues;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ChenPoonReferenceTest {
  static List<ReferenceValues.Case> cases() {
    return ReferenceValues.cases("cp-");
  }

  /** The cases are at Table 2's estimates, so they check the defaults too. */
  private static ChenPoonModel model(ReferenceValues.Case reference) {
    Parameters defaults = ModelCatalog.named("chen-poon").defaults();
    assertThat(defaults.asMap()).containsAllEntriesOf(reference.numbers("parameters"));
    return new ChenPoonModel(defaults);
  }

  private static double[] state(ReferenceValues.Case reference) {
    Map<String, Double> state = reference.numbers("state");
    return new double[] {state.get("v"), state.get("lambda")};
  }

  @ParameterizedTest
  @MethodSource("cases")
  void measureChangeMatches(ReferenceValues.Case reference) {
    SelfExcitingLaw law = model(reference).riskNeutral();
    Map.of("v", law.variance(), "lambda", law.intensity())
        .forEach(
            (name, factor) -> {
              reference.check("Q/kappa_" + name, factor.speed());
              reference.check("Q/theta_" + name, factor.inflow() / factor.speed());
              reference.check("Q/sigma_" + name, factor.volatility());
            });
    reference.check("Q/rho", law.correlation());
    reference.check("Q/eta_u", law.upSize());
    reference.check("Q/eta_d", law.downSize());
    reference.check("Q/p", law.upChance());
    reference.check("Q/eta", law.excitation());
    reference.check("Q/effective_speed", law.effectiveSpeed());
    reference.check("Q/long_run_intensity", law.intensity().inflow() / law.effectiveSpeed());
  }

  @ParameterizedTest
  @MethodSource("cases")
  void cumulantsMatchWithAndWithoutTheTermThePaperDrops(ReferenceValues.Case reference) {
    SelfExcitingLaw law = model(reference).riskNeutral();
    SelfExcitingLaw printed =
        new SelfExcitingLaw(
            law.variance(),
            law.correlation(),
            new SelfExcitingLaw.Factor(law.intensity().inflow(), law.intensity().speed(), 0),
            law.upChance(),
            law.upSize(),
            law.downSize(),
            law.excitation());
    double[] x = state(reference);
    double[] months = reference.array("/inputs/cumulant_months");
    for (int m = 0; m < months.length; m++) {
      for (int n = 0; n < 3; n++) {
        String at = "/" + m + "/" + n;
        CumulantLoading loading = CumulantLoading.firstThree(law, months[m] / 12).get(n);
        reference.check("cumulants" + at, loading.at(x[0], x[1]));
        reference.check("cumulant_loadings" + at + "/0", loading.constant());
        reference.check("cumulant_loadings" + at + "/1", loading.onVariance());
        reference.check("cumulant_loadings" + at + "/2", loading.onIntensity());
        reference.check(
            "cumulants_without_sigma_lambda" + at,
            CumulantLoading.firstThree(printed, months[m] / 12).get(n).at(x[0], x[1]));
      }
    }
  }

  @ParameterizedTest
  @MethodSource("cases")
  void varianceRatesMatch(ReferenceValues.Case reference) {
    double[] months = reference.array("/inputs/months");
    for (int m = 0; m < months.length; m++) {
      VarianceTerm.Rates rates = model(reference).term(months[m] / 12).at(state(reference));
      reference.check("swap_rate/" + m, rates.swapRate());
      reference.check("log_contract_rate/" + m, rates.logContract());
      reference.check("expected_variance_P/" + m, rates.expectedVariance());
      reference.check("vrp/" + m, rates.premium());
      reference.check("vrp_diffusion/" + m, rates.diffusionP() - rates.diffusionQ());
      reference.check("vrp_jump/" + m, rates.jumpP() - rates.jumpQ());
      reference.check("premium_eq13/" + m, rates.premium() * months[m] / 12);
    }
  }

  /** The paper finds jumps behind 40% of the variance and over 90% of the premium in the crisis. */
  @Test
  void jumpsExplainMostOfThePremiumOnlyInACrisis() {
    ReferenceValues.Case calm = cases().get(0);
    ReferenceValues.Case crisis = cases().get(1);
    assertThat(monthly("vrp_jump_share", calm)).isLessThan(0.25);
    assertThat(monthly("vrp_jump_share", crisis)).isGreaterThan(0.9);
    assertThat(monthly("cumulant2_jump_share", calm)).isLessThan(0.02);
    assertThat(monthly("cumulant2_jump_share", crisis)).isBetween(0.35, 0.45);
    assertThat(monthly("cumulant3_jump_share", crisis)).isGreaterThan(0.8);
  }

  private static double monthly(String name, ReferenceValues.Case reference) {
    return model(reference).term(1.0 / 12).details().stream()
        .filter(detail -> detail.name().equals(name))
        .mapToDouble(detail -> detail.value().applyAsDouble(state(reference)))
        .sum();
  }
}
