package io.vrpmon.internal.model.inference.families.dufays;

import static org.assertj.core.api.Assertions.assertThat;

import io.vrpmon.internal.model.inference.contract.StateFunction;
import io.vrpmon.internal.model.inference.contract.VarianceTerm;
import io.vrpmon.internal.model.inference.families.ModelCatalog;
import io.vrpmon.internal.model.inference.parameters.Parameters;
import io.vrpmon.internal.testing.ReferenceValues;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class DufaysReferenceTest {
  static Stream<ReferenceValues.Case> calls() {
    return ReferenceValues.cases("djlr").stream().filter(one -> one.id().endsWith("calls"));
  }

  static Stream<ReferenceValues.Case> variances() {
    return ReferenceValues.cases("djlr").stream().filter(one -> one.id().endsWith("variance"));
  }

  /** The cases are at Table 3's estimates, so they check the defaults too. */
  private static DufaysModel model(ReferenceValues.Case reference) {
    Parameters defaults = ModelCatalog.named(reference.json().get("model").asText()).defaults();
    assertThat(defaults.asMap()).containsAllEntriesOf(reference.numbers("parameters"));
    return new DufaysModel(defaults);
  }

  @ParameterizedTest
  @MethodSource("calls")
  void callsMatch(ReferenceValues.Case reference) {
    Map<String, Double> inputs = reference.numbers("inputs");
    double rate = inputs.get("rate");
    double[] variances = reference.array("/state/V");
    double[] days = reference.array("/inputs/days");
    double[] strikes = reference.array("/inputs/strikes");
    for (int v = 0; v < variances.length; v++) {
      for (int d = 0; d < days.length; d++) {
        double years = days[d] / 365;
        double forward =
            inputs.get("spot") * Math.exp((rate - inputs.get("dividend_yield")) * years);
        double[] calls =
            model(reference).forwardCalls(new double[] {variances[v]}, forward, years, strikes);
        for (int k = 0; k < strikes.length; k++) {
          reference.check("call/" + v + "/" + d + "/" + k, Math.exp(-rate * years) * calls[k]);
        }
      }
    }
  }

  @ParameterizedTest
  @MethodSource("variances")
  void varianceRatesMatch(ReferenceValues.Case reference) {
    double[] months = reference.array("/inputs/months");
    double[] state = {reference.numbers("state").get("V")};
    for (int m = 0; m < months.length; m++) {
      VarianceTerm.Rates rates = model(reference).term(months[m] / 12).at(state);
      reference.check("swap_rate/" + m, rates.swapRate());
      reference.check("log_contract_rate/" + m, rates.logContract());
      reference.check("expected_variance_P/" + m, rates.expectedVariance());
      reference.check("vrp/" + m, rates.premium());
      reference.check("vrp_diffusion/" + m, rates.diffusionP() - rates.diffusionQ());
      reference.check("vrp_jump/" + m, rates.jumpP() - rates.jumpQ());
    }
  }

  @ParameterizedTest
  @MethodSource("variances")
  void measureChangeAndConditionalMomentsMatch(ReferenceValues.Case reference) {
    DufaysModel model = model(reference);
    double[] state = {reference.numbers("state").get("V")};
    Map<String, Double> details =
        model.details().stream()
            .collect(Collectors.toMap(StateFunction::name, f -> f.value().applyAsDouble(state)));
    reference.check("kappa_Q", model.riskNeutral().speed());
    reference.check("theta_Q", model.riskNeutral().inflow() / model.riskNeutral().speed());
    reference.check("mu_bar_Q", model.riskNeutral().meanPriceJump());
    reference.check("jump_equity_premium", details.get("equity_premium_jump"));
    reference.check("var_R", details.get("return_variance"));
    reference.check("var_V", details.get("variance_of_variance"));
    reference.check("cov_RV", details.get("return_variance_covariance"));
  }
}
