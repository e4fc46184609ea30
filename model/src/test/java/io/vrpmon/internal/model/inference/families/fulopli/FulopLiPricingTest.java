package io.vrpmon.internal.model.inference.families.fulopli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.kernels.fulopli.JumpNodes;
import io.vrpmon.internal.model.inference.contract.Model;
import io.vrpmon.internal.model.inference.contract.ModelDefinition;
import io.vrpmon.internal.model.inference.contract.SessionPath;
import io.vrpmon.internal.model.inference.contract.VarianceTerm;
import io.vrpmon.internal.model.inference.families.ModelCatalog;
import io.vrpmon.internal.model.market.journal.ImpliedVariance;
import io.vrpmon.internal.testing.ReferenceValues;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class FulopLiPricingTest {
  static List<ReferenceValues.Case> cases() {
    return ReferenceValues.cases("fl-").stream().filter(one -> !nodeCases().contains(one)).toList();
  }

  static List<ReferenceValues.Case> nodeCases() {
    return ReferenceValues.cases("fl-nodes");
  }

  @ParameterizedTest
  @MethodSource("nodeCases")
  void jumpNodesAreTheReferenceBinMeans(ReferenceValues.Case reference) {
    double[] nodes = JumpNodes.binMeans(reference.numbers("inputs").get("K").intValue());
    for (int j = 0; j < nodes.length; j++) {
      reference.check(
          "conditional_mean_nodes/" + j, reference.numbers("parameters").get("mu_v") * nodes[j]);
    }
  }

  @ParameterizedTest
  @MethodSource("cases")
  void matchesTheReferenceValues(ReferenceValues.Case reference) {
    FulopLiModel model =
        new FulopLiModel(PaperDesign.PARAMETERS.with(reference.numbers("parameters")));
    double[] state = {
      reference.numbers("state").get("V"), reference.numbers("state").get("lambda")
    };
    double[] months = reference.array("/inputs/months");
    for (int i = 0; i < months.length; i++) {
      AffineLoadings swap = model.price(ImpliedVariance.Kind.SWAP, months[i] / 12);
      reference.check("A/" + i, swap.constant());
      reference.check("B/" + i, swap.onVariance());
      reference.check("C/" + i, swap.onIntensity());
      VarianceTerm.Rates rates = model.term(months[i] / 12).at(state);
      reference.check("swap_rate/" + i, rates.swapRate());
      reference.check("expected_variance_P/" + i, rates.expectedVariance());
      reference.check("vrp/" + i, rates.premium());
      reference.check("vrp_diffusion/" + i, rates.diffusionP() - rates.diffusionQ());
      reference.check("vrp_jump/" + i, rates.jumpP() - rates.jumpQ());
    }
  }

  @Test
  void bothContractsMatchTheirSimulatedPayoffs() {
    // With no drift and no premia the physical paths are risk-neutral. Large jumps part the prices.
    Model model =
        new FulopLiModel(
            PaperDesign.PARAMETERS.with(
                Map.of(
                    "mu", 0.0, "gamma_v", 0.0, "gamma_lambda", 0.0, "mu_J", -0.5, "mu_J_Q", -0.5)));
    RandomStream random = new RandomStream(1);
    SessionPath path = new SessionPath();
    int paths = 100_000;
    double swap = 0;
    double logContract = 0;
    for (int i = 0; i < paths; i++) {
      double[] state = {0.04, 6};
      for (int t = 0; t < 21; t++) {
        model.advance(state, random, path);
        swap += path.quadraticVariation() / 21 / paths;
        // The relative price change has mean zero, and takes most of the noise out.
        logContract += 2 * (Math.expm1(path.logReturn) - path.logReturn) * 12 / paths;
      }
    }
    VarianceTerm.Rates rates = model.term(1.0 / 12).at(new double[] {0.04, 6});
    assertThat(swap).isCloseTo(rates.swapRate(), withinPercentage(2));
    assertThat(logContract).isCloseTo(rates.logContract(), withinPercentage(2));
    assertThat(rates.logContract()).isLessThan(0.9 * rates.swapRate());
  }

  @ParameterizedTest
  @ValueSource(strings = {"fulop-li-ii", "fulop-li-iii", "fulop-li-iv"})
  void restrictedDefaultsKeepTheGeneralModelsPremium(String name) {
    double[] state = {0.03, 9};
    assertThat(defaultModel(name).term(1).at(state).premium())
        .isCloseTo(defaultModel("fulop-li").term(1).at(state).premium(), withinPercentage(0.5));
  }

  @Test
  void riskAversionIsConstantWhenAffineAndFallsWithVolatilityUnderCev() {
    double[] calm = {0.01, 2};
    double[] stressed = {0.16, 2};
    ToDoubleFunction<double[]> affine = defaultModel("fulop-li-iii").riskAversion().get(0).value();
    ToDoubleFunction<double[]> cev = defaultModel("fulop-li-cev").riskAversion().get(0).value();
    assertThat(affine.applyAsDouble(calm))
        .isEqualTo(affine.applyAsDouble(stressed))
        .isCloseTo(0.388 / 0.827, within(1e-12));
    assertThat(cev.applyAsDouble(calm)).isCloseTo(4 * cev.applyAsDouble(stressed), within(1e-12));
  }

  private static Model defaultModel(String name) {
    ModelDefinition definition = ModelCatalog.named(name);
    return definition.build(definition.defaults());
  }
}
