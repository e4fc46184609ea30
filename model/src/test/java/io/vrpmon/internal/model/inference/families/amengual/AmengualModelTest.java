package io.vrpmon.internal.model.inference.families.amengual;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.kernels.StandardNormal;
import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.inference.contract.Model;
import io.vrpmon.internal.model.inference.contract.ModelDefinition;
import io.vrpmon.internal.model.inference.contract.SessionPath;
import io.vrpmon.internal.model.inference.contract.VarianceTerm;
import io.vrpmon.internal.model.inference.families.ModelCatalog;
import io.vrpmon.internal.model.inference.paths.PathModel;
import io.vrpmon.internal.model.inference.paths.SessionDensity;
import io.vrpmon.internal.model.market.journal.ImpliedVariance;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.testing.ReferenceValues;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class AmengualModelTest {
  private static final Observation BLANK = Observation.empty(LocalDate.EPOCH, Instant.EPOCH);

  static List<ReferenceValues.Case> cases() {
    return ReferenceValues.cases("am-");
  }

  private static PathModel model(String name, Map<String, Double> values) {
    ModelDefinition definition = ModelCatalog.named(name);
    return (PathModel) definition.build(definition.defaults().with(values));
  }

  private static PathModel model(ReferenceValues.Case reference) {
    return model(reference.json().get("model").asText(), reference.numbers("parameters"));
  }

  private static double[] state(Model model, ReferenceValues.Case reference) {
    double[] state = model.typicalState();
    reference
        .numbers("state")
        .forEach((name, value) -> state[model.stateNames().indexOf(name)] = value);
    if (reference.json().at("/state/regime").asText().equals("H")) {
      state[Level.ENTRY] = 1;
    }
    return state;
  }

  private static double detail(VarianceTerm term, String name, double[] state) {
    return term.details().stream()
        .filter(figure -> figure.name().equals(name))
        .findFirst()
        .orElseThrow()
        .value()
        .applyAsDouble(state);
  }

  @ParameterizedTest
  @MethodSource("cases")
  void pricesTheReferenceCasesWithAndWithoutJumps(ReferenceValues.Case reference) {
    PathModel model = model(reference);
    Model jumpFree = model.with(model.parameters().with("jump_free", 1));
    double[] state = state(model, reference);
    double[] months = reference.array("/inputs/months");

    for (int i = 0; i < months.length; i++) {
      for (String form : List.of("", "_jump_free")) {
        VarianceTerm.Rates rates =
            (form.isEmpty() ? model : jumpFree).term(months[i] / 12).at(state);
        reference.check("swap_rate" + form + "/" + i, rates.swapRate());
        reference.check("expected_variance_P" + form + "/" + i, rates.expectedVariance());
        reference.check("vrp" + form + "/" + i, rates.premium());
      }
      VarianceTerm term = model.term(months[i] / 12);
      reference.check("return_jump_variance", term.at(state).jumpQ());
      reference.check("phi_I/" + i, detail(term, "swap_loading_spot", state));
      if (model.factors() + model.regimes() > 2) {
        String loading = model.factors() == 2 ? "phi_II/" : "phi_III/";
        reference.check(loading + i, detail(term, "swap_loading_level", state));
      }
    }
  }

  @ParameterizedTest
  @MethodSource("cases")
  void thePremiumsPartsAddUpToIt(ReferenceValues.Case reference) {
    Model model = model(reference);
    double[] state = state(model, reference);
    VarianceTerm year = model.term(1);

    reference.check(
        "vrp/2",
        Stream.of("spot", "level", "long_run", "variance_jumps")
            .mapToDouble(part -> detail(year, "vrp_" + part, state))
            .sum());
    if (model.stateNames().contains("regime")) {
      reference.check(
          "alpha_bar_Q",
          detail(year, "vrp_long_run", state) / detail(year, "vrp_loading_long_run", state));
    }
  }

  @Test
  void simulatedJumpsGiveTheSwapsAndTheLogContractsJumpTerms() {
    // With no diffusion and nearly a jump a session, returns are the jumps themselves.
    Model model =
        model(
            "amengual-i",
            Map.of(
                "lambda",
                250.0,
                "beta_1",
                10.0,
                "beta_2",
                -0.1,
                "beta_3",
                -1.0,
                "beta_4",
                0.02,
                "alpha_bar_Q",
                0.0,
                "a",
                0.0));
    RandomStream random = new RandomStream(1);
    SessionPath path = new SessionPath();
    int sessions = 200_000;
    double squares = 0;
    double logContract = 0;
    for (int i = 0; i < sessions; i++) {
      model.advance(new double[model.stateNames().size()], random, path);
      squares += path.jumpVariation / sessions;
      logContract += 2 * 252 * (Math.expm1(path.logReturn) - path.logReturn) / sessions;
    }

    VarianceTerm.Rates rates = model.term(1).at(model.typicalState());
    assertThat(rates.jumpQ()).isCloseTo(squares, withinPercentage(1.5));
    assertThat(rates.logContract() - rates.diffusionQ())
        .isCloseTo(logContract, withinPercentage(1.5));
  }

  @Test
  void theSessionsDensityHasTheMomentsOfSimulatedSessions() {
    PathModel model =
        model(
            "amengual-i",
            Map.of(
                "lambda", 100.0, "beta_1", 60.0, "beta_2", -0.01, "beta_3", -0.8, "beta_4", 1e-4));
    double[] before = model.typicalState();
    before[0] = 0.04;
    double[] integrated = new double[4];
    for (double logReturn = -0.25; logReturn < 0.1; logReturn += 0.002) {
      SessionDensity session = model.densities(List.of(BLANK.withReturn(logReturn))).get(0);
      double[] after = before.clone();
      for (double log = -5; log < -1; log += 0.01) {
        after[0] = Math.exp(log);
        accumulate(
            integrated,
            0.002 * 0.01 * Math.exp(session.logDensity(before, after, null)),
            after[0],
            logReturn);
      }
    }

    double[] simulated = new double[4];
    RandomStream random = new RandomStream(2);
    SessionPath path = new SessionPath();
    for (int i = 0; i < 200_000; i++) {
      double[] after = before.clone();
      model.advance(after, random, path);
      accumulate(simulated, 1 / 200_000.0, after[0], path.logReturn);
    }

    assertThat(integrated[0]).isCloseTo(1, within(1e-3));
    for (int moment = 1; moment < 4; moment++) {
      assertThat(integrated[moment]).isCloseTo(simulated[moment], withinPercentage(3));
    }
  }

  private static void accumulate(double[] moments, double mass, double variance, double logReturn) {
    moments[0] += mass;
    moments[1] += mass * (variance - 0.04);
    moments[2] += mass * logReturn * logReturn;
    moments[3] += mass * logReturn * (variance - 0.04);
  }

  @Test
  void aPricingErrorFollowsTheLastOneOfItsTenorAndStartsAfreshAfterAGap() {
    PathModel model = model("amengual-i", Map.of("rho_3M", 0.8, "s_3M", 0.03));
    double[] state = model.typicalState();
    double rate = model.term(93 / 365.0).at(state).logContract();
    Observation quoted =
        BLANK.withImplied(
            List.of(
                new ImpliedVariance(ImpliedVariance.Kind.LOG_CONTRACT, 93, rate * Math.exp(0.1))));
    List<SessionDensity> sessions = model.densities(List.of(quoted, BLANK));
    double[] afterQuote = state.clone();
    double[] afterGap = state.clone();
    double fresh = sessions.get(0).logDensity(state, afterQuote, null);
    sessions.get(1).logDensity(afterQuote, afterGap, null);

    assertThat(sessions.get(0).logDensity(afterQuote, state.clone(), null) - fresh)
        .isCloseTo(
            StandardNormal.logDensity(0.02, 0.03 * 0.03)
                - StandardNormal.logDensity(0.1, 0.05 * 0.05),
            within(1e-9));
    assertThat(afterGap).isEqualTo(state);
  }

  @ParameterizedTest
  @CsvSource({"amengual-i,jump_free,0.5", "amengual-ii,beta_3,500", "amengual-iii,alpha_L,9"})
  void impossibleValuesAreRefusedByName(String model, String name, double value) {
    assertThatThrownBy(() -> model(model, Map.of(name, value)))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(name);
  }
}
