package io.vrpmon.internal.model.inference.pricing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.kernels.StandardNormal;
import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.inference.contract.ModelDefinition;
import io.vrpmon.internal.model.inference.families.ModelCatalog;
import io.vrpmon.internal.model.inference.families.dufays.DufaysModel;
import io.vrpmon.internal.model.inference.processes.LinearDrift;
import io.vrpmon.internal.testing.ReferenceValues;
import java.util.List;
import net.finmath.exception.CalculationException;
import net.finmath.fouriermethod.models.BatesModel;
import net.finmath.fouriermethod.models.CharacteristicFunctionModel;
import net.finmath.fouriermethod.models.HestonModel;
import net.finmath.fouriermethod.products.EuropeanOption;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class FourierPricerTest {
  private static final JumpDiffusion HESTON = JumpDiffusion.heston(0.057, 0.58, 0.37, -0.91);
  private static final JumpDiffusion SVCJ =
      new JumpDiffusion(0.027, 0.34, 0.36, -0.92, 0.72, -0.024, 0.087, 0.07, -0.74);
  private static final double[] FAR_STRIKES = {0.01, 0.5, 0.9, 0.99, 1, 1.01, 1.1, 2, 100};

  private static double call(JumpDiffusion law, double years, double variance, double strike) {
    return new FourierPricer(law, years)
        .calls(new double[] {variance}, new double[] {strike})[0][0];
  }

  private static double black(double strike, double totalVariance) {
    double sd = Math.sqrt(totalVariance);
    double d = -Math.log(strike) / sd + sd / 2;
    return StandardNormal.cdf(d) - strike * StandardNormal.cdf(d - sd);
  }

  static List<ReferenceValues.Case> transforms() {
    return ReferenceValues.cases("djlr").stream().filter(c -> c.id().endsWith("variance")).toList();
  }

  @ParameterizedTest
  @MethodSource("transforms")
  void characteristicFunctionMatchesTheReference(ReferenceValues.Case reference) {
    ModelDefinition definition = ModelCatalog.named(reference.json().get("model").asText());
    DufaysModel model =
        (DufaysModel) definition.build(definition.defaults().with(reference.numbers("parameters")));
    double[] frequencies = reference.array("/inputs/cf_u");
    for (int i = 0; i < frequencies.length; i++) {
      AffineTransform.Exponent exponent =
          new AffineTransform(model.riskNeutral(), 1).at(new Complex(0, frequencies[i]));
      Complex loaded = exponent.loading().times(reference.numbers("state").get("V"));
      Complex value = exponent.diffusion().plus(exponent.jumps()).plus(loaded).exp();
      reference.check("cf_one_year/" + i + "/0", value.re());
      reference.check("cf_one_year/" + i + "/1", value.im());
    }
  }

  @ParameterizedTest
  @CsvSource({"0.25, 0.9", "0.25, 1", "1, 0.8", "1, 1.15", "3, 1.3"})
  void hestonAndBatesAgreeWithFinmath(double years, double strike) throws CalculationException {
    CharacteristicFunctionModel heston = new HestonModel(1, 0, 0.2, 0, 0.05, 1.5, 0.4, -0.7);
    // finmath's Bates model takes the variance where it says volatility, and the mean price jump.
    JumpDiffusion jumping = new JumpDiffusion(0.075, 1.5, 0.4, -0.7, 0.6, -0.04, 0.09, 0, 0);
    CharacteristicFunctionModel bates =
        new BatesModel(1, 0, 0.04, 0.075, 1.5, 0.4, -0.7, 0.6, 0, jumping.meanPriceJump(), 0.09);
    EuropeanOption option = new EuropeanOption(years, strike);
    assertThat(call(JumpDiffusion.heston(0.075, 1.5, 0.4, -0.7), years, 0.04, strike))
        .isCloseTo(option.getValue(heston), within(1e-6));
    assertThat(call(jumping, years, 0.04, strike)).isCloseTo(option.getValue(bates), within(1e-6));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1.0 / 365, 0.25, 10})
  void zeroVolOfVolGivesBlackScholes(double years) {
    double total = years * (0.09 + (0.02 - 0.09) * LinearDrift.averageDecay(2 * years));
    for (double strike : FAR_STRIKES) {
      assertThat(call(JumpDiffusion.heston(0.18, 2, 0, -0.9), years, 0.02, strike))
          .isCloseTo(black(strike, total), within(1e-9));
    }
  }

  /** The transform's modulus dips and revives here, which must not end the integral early. */
  @Test
  void frequentJumpsOfOneSizeGiveMertonsSeries() {
    JumpDiffusion law = new JumpDiffusion(0.001, 1, 0, 0, 30, -0.05, 0, 0, 0);
    double expected = 0;
    double chance = Math.exp(-30);
    for (int n = 0; n < 100; chance *= 30.0 / ++n) {
      double forward = Math.exp(-0.05 * n - 30 * law.meanPriceJump());
      expected += chance * forward * black(1.02 / forward, 0.001);
    }
    assertThat(call(law, 1, 0.001, 1.02)).isCloseTo(expected, within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1.0 / 365, 10})
  void extremeExpiriesAndStrikesAreFreeOfArbitrage(double years) {
    for (JumpDiffusion law : List.of(HESTON, SVCJ, JumpDiffusion.heston(0.05, -0.3, 1, 0.5))) {
      for (double[] calls :
          new FourierPricer(law, years).calls(new double[] {0, 0.04, 1}, FAR_STRIKES)) {
        double lastSlope = -1;
        for (int k = 1; k < calls.length; k++) {
          double slope = (calls[k] - calls[k - 1]) / (FAR_STRIKES[k] - FAR_STRIKES[k - 1]);
          assertThat(calls[k]).isBetween(Math.max(0, 1 - FAR_STRIKES[k]), 1.0);
          assertThat(slope).isBetween(lastSlope - 1e-7, 1e-7);
          lastSlope = slope;
        }
      }
    }
  }

  /** The grid follows from the strikes and variances asked for, so each price has two grids. */
  @Test
  void aPriceDoesNotDependOnWhatElseIsPriced() {
    RandomStream random = new RandomStream(3);
    for (int trial = 0; trial < 200; trial++) {
      JumpDiffusion law =
          new JumpDiffusion(
              0.02 + 0.3 * random.uniform(),
              6 * random.uniform() - 1,
              1.5 * random.uniform(),
              1.9 * random.uniform() - 0.95,
              3 * random.uniform(),
              0.05 * random.normal(),
              0.1 * random.uniform(),
              0.2 * random.uniform(),
              2 * random.uniform() - 1);
      double years = Math.exp(6 * random.uniform() - 5);
      double[][] together =
          new FourierPricer(law, years).calls(new double[] {0.03, 2}, new double[] {0.1, 0.95, 5});
      assertThat(call(law, years, 0.03, 0.95))
          .as("%s", law)
          .isCloseTo(together[0][1], within(1e-9));
    }
  }

  @Test
  void aVarianceThatNeitherRevertsNorDiffusesIsRefused() {
    assertThatThrownBy(() -> new FourierPricer(JumpDiffusion.heston(0.05, 0, 0, 0), 1))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("kappa");
  }
}
