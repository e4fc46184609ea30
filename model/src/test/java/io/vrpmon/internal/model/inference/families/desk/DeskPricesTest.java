package io.vrpmon.internal.model.inference.families.desk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.kernels.desk.BranchLaw;
import io.vrpmon.internal.kernels.desk.SessionLaw;
import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.core.Units;
import io.vrpmon.internal.model.inference.contract.Model;
import io.vrpmon.internal.model.inference.contract.ModelDefinition;
import io.vrpmon.internal.model.inference.contract.SessionPath;
import io.vrpmon.internal.model.inference.contract.StateFunction;
import io.vrpmon.internal.model.inference.contract.VarianceTerm;
import io.vrpmon.internal.model.inference.families.ModelCatalog;
import io.vrpmon.internal.testing.Average;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DeskPricesTest {
  private static final ModelDefinition DESK = ModelCatalog.named("desk");
  private static final DeskModel MODEL = new DeskModel(DESK.defaults());

  private static double[] state(Map<String, Double> entries) {
    double[] state = MODEL.typicalState();
    entries.forEach((name, value) -> state[MODEL.stateNames().indexOf(name)] = value);
    return state;
  }

  @ParameterizedTest
  @CsvSource({"0, 21", "1, 1", "67, 21", "259, 252"})
  void statesPricedTogetherHaveTheBitsOfStatesPricedAlone(int count, int sessions) {
    RandomStream random = new RandomStream(count);
    double[][] states = new double[count][];
    for (int i = 0; i < count; i++) {
      states[i] =
          state(
              Map.of(
                  "V",
                  0.04 * StrictMath.exp(random.normal()),
                  "fast",
                  random.normal(),
                  "lambda",
                  300 * random.uniform(),
                  "leverage",
                  random.normal()));
    }
    VarianceTerm term = MODEL.term(sessions * Units.SESSION);
    VarianceTerm.Rates[] together = term.atEach(states);
    double[] premia = term.premia(states);
    assertThat(together).hasSize(count);
    for (int i = 0; i < count; i++) {
      VarianceTerm.Rates alone = term.at(states[i]);
      assertThat(together[i]).isEqualTo(alone);
      assertThat(premia[i]).isEqualTo(alone.expectedVariance() - alone.logContract());
    }
  }

  /** Four standard errors, and 1% for the two approximations of equations 7 and 8. */
  @ParameterizedTest
  @CsvSource({"1, 1, 100000", "5, 0.8, 40000", "21, -0.4, 10000", "126, 0.5, 4000"})
  void inATurbulentStateExpectedVarianceIsTheSimulatedMean(
      int sessions, double leverage, int paths) {
    double[] start =
        state(Map.of("V", 0.2, "fast", 0.6, "level", 0.8, "lambda", 25.0, "leverage", leverage));
    RandomStream random = new RandomStream(1);
    SessionPath path = new SessionPath();
    Average squares = new Average();
    for (int i = 0; i < paths; i++) {
      double[] state = start.clone();
      double sum = 0;
      for (int t = 0; t < sessions; t++) {
        MODEL.advance(state, random, path);
        sum += path.quadraticVariation() / sessions;
      }
      squares.add(sum);
    }
    double exact = MODEL.term(sessions * Units.SESSION).at(start).expectedVariance();
    assertThat(squares.mean()).isCloseTo(exact, within(4 * squares.standardError() + 0.01 * exact));
  }

  /** Paths under P are weighed as the investor of equation 16 weighs them. */
  @Tag("statistical")
  @Test
  void anInvestorOfThePublishedRiskAversionWouldPayTheImpliedVariance() {
    double[] start = state(Map.of("premium_level", 0.1));
    int sessions = 21;
    VarianceTerm.Rates rates = MODEL.term(sessions * Units.SESSION).at(start);
    double riskAversion = MODEL.riskAversion().get(0).value().applyAsDouble(start);
    double tilt = riskAversion * Math.sqrt(rates.swapRate() * Units.SESSION);
    SessionLaw law = MODEL.dynamics().session();
    RandomStream random = new RandomStream(2);
    SessionPath path = new SessionPath();
    Average diffusion = new Average();
    Average jumps = new Average();
    for (int i = 0; i < 300_000; i++) {
      double[] state = start.clone();
      double weight = 1;
      double diffusive = 0;
      double squaredJumps = 0;
      for (int t = 0; t < sessions; t++) {
        double normaliser = meanOfTilt(law, MODEL.intensity(state) * Units.SESSION, tilt);
        MODEL.advance(state, random, path);
        double shock =
            (path.logReturn - law.drift()) / Math.sqrt(path.diffusiveVariance * Units.SESSION);
        weight *= Math.exp(-tilt * shock) / normaliser;
        diffusive += path.diffusiveVariance / sessions;
        squaredJumps += path.jumpVariation / sessions;
      }
      diffusion.add(weight * diffusive);
      jumps.add(weight * squaredJumps);
    }
    assertThat(rates.swapRate()).isGreaterThan(1.15 * rates.expectedVariance());
    // Equation 7 is linear in the excitation, and the tilt takes that far from its usual value.
    double total = diffusion.mean() + jumps.mean();
    assertThat(total).isCloseTo(rates.swapRate(), withinPercentage(4));
    assertThat(jumps.mean() / total).isCloseTo(rates.jumpQ() / rates.swapRate(), within(0.025));
  }

  private static double meanOfTilt(SessionLaw law, double jumpChance, double tilt) {
    double sum = 0;
    for (BranchLaw branch : law.branches()) {
      sum +=
          branch.share()
              * (branch.isJump() ? jumpChance : 1 - jumpChance)
              * Math.exp(tilt * (tilt * branch.shockVariance() / 2 - branch.shockMean()));
    }
    return sum;
  }

  /**
   * Martin, Forbes and Grose's risk aversion is the premium on the drift of variance over minus its
   * covariance with returns. Here one lasting factor takes the whole of each shock.
   */
  @Test
  void withoutJumpsRiskAversionIsThePremiumOverTheCovarianceOfVarianceAndReturns() {
    double loading = -0.2;
    Map<String, Double> values = new HashMap<>();
    for (String name :
        List.of(
            "base_intensity",
            "excitation",
            "shock_excitation",
            "fast_leverage",
            "medium_leverage")) {
      values.put(name, 0.0);
    }
    values.putAll(Map.of("level_leverage", loading, "level_half_life", 1e6, "wedge_mean", 0.03));
    Model model = DESK.build(DESK.defaults().with(values));
    double[] state = model.typicalState();
    state[model.stateNames().indexOf("leverage")] = 0.45;
    VarianceTerm.Rates rates = model.term(30 / Units.DAYS_PER_YEAR).at(state);

    double covariancePerSession = 0.45 * loading * Math.sqrt(rates.swapRate() * Units.SESSION);
    double sessionsOfDrift = (30 * Units.SESSIONS_PER_YEAR / Units.DAYS_PER_YEAR - 1) / 2;
    double premiumOnDrift = Math.log(rates.swapRate() / rates.expectedVariance()) / sessionsOfDrift;
    assertThat(model.riskAversion().get(0).value().applyAsDouble(state))
        .isCloseTo(premiumOnDrift / -covariancePerSession, withinPercentage(8));
  }

  @Test
  void riskAversionIsNegativeJustWhenThePremiumIsInverted() {
    VarianceTerm month = MODEL.term(30 / Units.DAYS_PER_YEAR);
    for (double premium = -1; premium < 1; premium += 0.07) {
      double[] state = state(Map.of("premium_level", premium));
      VarianceTerm.Rates rates = month.at(state);
      assertThat(MODEL.riskAversion().get(0).value().applyAsDouble(state) < 0)
          .isEqualTo(rates.premium() > 0);
      assertThat(Math.min(rates.jumpQ(), rates.diffusionQ())).isPositive();
    }
  }

  /** A filter's first clouds reach far beyond any real market. */
  @Test
  void pricesAndRiskAversionAreFiniteInAnyState() {
    VarianceTerm year = MODEL.term(1);
    StateFunction riskAversion = MODEL.riskAversion().get(0);
    for (double leverage = -3; leverage < 4; leverage += 0.23) {
      for (double premium = -6; premium < 6; premium += 0.9) {
        for (double lambda : new double[] {0, 5, 300}) {
          double[] state =
              state(Map.of("leverage", leverage, "premium", premium, "lambda", lambda));
          assertThat(year.at(state).premium() + riskAversion.value().applyAsDouble(state))
              .isFinite();
        }
      }
    }
  }

  @Test
  void explosiveExcitationIsRefused() {
    assertThatThrownBy(() -> DESK.build(DESK.defaults().with("excitation", 200)))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("excitation");
  }
}
