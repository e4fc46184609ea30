package io.vrpmon.internal.model.inference.families.martin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.vrpmon.internal.model.inference.contract.Model;
import io.vrpmon.internal.model.inference.contract.ModelDefinition;
import io.vrpmon.internal.model.inference.contract.StateFunction;
import io.vrpmon.internal.model.inference.contract.VarianceTerm;
import io.vrpmon.internal.model.inference.families.ModelCatalog;
import io.vrpmon.internal.model.inference.paths.PathModel;
import io.vrpmon.internal.model.inference.paths.SessionDensity;
import io.vrpmon.internal.model.market.journal.ImpliedVariance;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.journal.RealizedMeasures;
import io.vrpmon.internal.testing.ReferenceValues;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class MartinModelTest {
  private static final ModelDefinition MARTIN = ModelCatalog.named("martin-forbes-grose");
  private static final Observation BLANK = Observation.empty(LocalDate.EPOCH, Instant.EPOCH);

  static List<ReferenceValues.Case> cases() {
    return ReferenceValues.cases("mfg-");
  }

  private static PathModel model(Map<String, Double> values) {
    return new MartinModel(MARTIN.defaults().with(values));
  }

  private static Observation session(double realized, double bipower, double implied) {
    return BLANK
        .withRealized(RealizedMeasures.of(realized, bipower))
        .withImplied(List.of(new ImpliedVariance(ImpliedVariance.Kind.LOG_CONTRACT, 30, implied)));
  }

  private static double logDensity(PathModel model, Observation session, double variance) {
    double[] after = model.typicalState();
    after[0] = variance;
    return model.densities(List.of(session)).get(0).logDensity(model.typicalState(), after, null);
  }

  @ParameterizedTest
  @MethodSource("cases")
  void givesTheReferenceCases(ReferenceValues.Case reference) {
    Map<String, Double> annual = new TreeMap<>();
    reference
        .json()
        .at("/parameters/annual")
        .properties()
        .forEach(entry -> annual.put(entry.getKey(), entry.getValue().asDouble()));
    Model model = model(annual);
    double[] state = model.typicalState();
    state[0] = reference.json().at("/state/V").asDouble();
    double sessions = reference.json().at("/inputs/trading_days").asDouble();

    VarianceTerm.Rates rates = model.term(sessions / 252).at(state);
    reference.check("MF_average", rates.swapRate());
    reference.check("MF_sum", rates.logContract() * sessions);
    reference.check("expected_variance_P", rates.expectedVariance());
    Map<String, Double> measures = new TreeMap<>();
    model
        .riskAversion()
        .forEach(measure -> measures.put(measure.name(), measure.value().applyAsDouble(state)));
    reference.check("crp", measures.get("conditional_premium"));
    reference.check("gamma_consistent_units", measures.get(StateFunction.RISK_AVERSION));
    reference.check("gamma_as_tabled", measures.get("gamma_as_tabled_mixed_units"));

    HestonTerm term = new HestonTerm(annual.get("kappa"), annual.get("theta"), sessions / 252);
    double spread = reference.json().at("/inputs/observed_spread").asDouble();
    double lambda = annual.get("lambda");
    reference.check("f_prime_daily_sum", term.premiumSlope(lambda).at(state[0]) * sessions * 252);
    for (int step = 0; step < 10; step++) {
      lambda += ObservedPremium.around(term, lambda).step(state[0], spread);
      if (step == 0) {
        reference.check("l_one_step_daily", lambda / 252);
      }
    }
    reference.check("l_exact_annual", lambda);
  }

  @Test
  void aLastingSpreadDrawsThePremiumParameterToTheFixedPointOfItsRecursion() {
    PathModel model =
        model(
            Map.of(
                "kappa",
                20.0,
                "theta",
                0.04,
                "lambda",
                -5.0,
                "alpha_1",
                0.5,
                "delta",
                0.3,
                "rv_scale",
                0.5));
    SessionDensity session = model.densities(List.of(session(0.02, 0.02, 0.06))).get(0);
    double[] state = model.typicalState();
    for (int t = 0; t < 60; t++) {
      session.logDensity(state.clone(), state, null);
    }

    double observed =
        -5
            + ObservedPremium.around(new HestonTerm(20, 0.04, 30 / 365.0), -5)
                .step(0.04, 0.04 - 0.06);
    double alpha0 = -5 * (1 - 0.5 - 0.3);
    assertThat(observed).isLessThan(-10);
    assertThat(model.details().get(0).value().applyAsDouble(state))
        .isCloseTo((alpha0 + 0.3 * observed) / (1 - 0.5), within(1e-9));
  }

  @Test
  void theJumpAdjustedVariantReadsBipowerAndLowersTheQuoteByAShareOfTheJumps() {
    PathModel adjusted = model(Map.of("bipower", 1.0, "jump_adjustment", 0.5, "rv_scale", 0.8));
    PathModel plain = model(Map.of("rv_scale", 0.8));

    assertThat(logDensity(adjusted, session(0.046, 0.03, 0.055), 0.04))
        .isCloseTo(logDensity(plain, session(0.03, Double.NaN, 0.045), 0.04), within(1e-9));
  }

  @ParameterizedTest
  @CsvSource({"0,0.04,0.01", "0,0.16,0.01", "1,0.04,0.01", "1,0.16,0.04"})
  void realizedVarianceHasTheScaleAndErrorOfItsVariant(
      double stateDependent, double variance, double sd) {
    PathModel model =
        model(
            Map.of(
                "theta",
                0.04,
                "sigma_RV",
                0.01,
                "rv_scale",
                0.7,
                "state_dependent_rv",
                stateDependent));
    double unobserved = logDensity(model, BLANK, variance);
    double mean = 0;
    double squares = 0;
    for (double realized = 2.5e-4; realized < 0.5; realized += 5e-4) {
      Observation seen = BLANK.withRealized(RealizedMeasures.of(realized, Double.NaN));
      double mass = 5e-4 * Math.exp(logDensity(model, seen, variance) - unobserved);
      mean += mass * realized;
      squares += mass * Math.pow(realized - 0.7 * variance, 2);
    }

    assertThat(mean).isCloseTo(0.7 * variance, withinPercentage(0.1));
    assertThat(Math.sqrt(squares)).isCloseTo(0.7 * sd, withinPercentage(0.1));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 1})
  void aRealizedVarianceOfZeroIsEvidenceOfLowVariance(double stateDependent) {
    PathModel model = model(Map.of("state_dependent_rv", stateDependent));
    Observation zero = BLANK.withRealized(RealizedMeasures.of(0, 0));

    assertThat(logDensity(model, zero, 0.03) - logDensity(model, BLANK, 0.03))
        .isFinite()
        .isGreaterThan(logDensity(model, zero, 0.05) - logDensity(model, BLANK, 0.05));
  }

  @Test
  void ofSeveralQuotesItReadsTheOneNearestAMonth() {
    PathModel model = model(Map.of());
    List<ImpliedVariance> curve =
        DoubleStream.of(9, 61, 365)
            .mapToObj(
                days -> new ImpliedVariance(ImpliedVariance.Kind.SWAP, days, 0.04 + days / 1e4))
            .toList();

    assertThat(logDensity(model, BLANK.withImplied(curve), 0.04))
        .isEqualTo(logDensity(model, BLANK.withImplied(curve.subList(1, 2)), 0.04));
  }
}
