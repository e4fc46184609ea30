package io.vrpmon.internal.model.inference.filters;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.model.inference.contract.Filter;
import io.vrpmon.internal.model.inference.contract.FilterSettings;
import io.vrpmon.internal.model.inference.contract.ModelDefinition;
import io.vrpmon.internal.model.inference.families.ModelCatalog;
import io.vrpmon.internal.model.inference.paths.PathModel;
import io.vrpmon.internal.model.inference.paths.SessionDensity;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.testing.Sample;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Both filters against an exact one, with errors measured in Monte Carlo standard errors. */
@Tag("statistical")
class GridFilterAgreementTest {
  private static final int SESSIONS = 60;
  private static final int LAG = 21;
  private static final int DRAWS = 300;

  record Design(String name, PathModel model, List<Observation> history, GridFilter exact) {
    @Override
    public String toString() {
      return name;
    }
  }

  private static final List<Design> DESIGNS =
      List.of(
          design(
              "martin-forbes-grose",
              Map.of(
                  "kappa",
                  8.0,
                  "theta",
                  0.04,
                  "sigma_v",
                  0.4,
                  "rho",
                  -0.6,
                  "mu",
                  0.05,
                  "lambda",
                  -3.0,
                  "delta",
                  0.0,
                  "sigma_RV",
                  0.008,
                  "sigma_MF",
                  0.004,
                  "state_dependent_rv",
                  0.0)),
          design(
              "amengual-i",
              Map.of("lambda", 12.0, "kappa_V_P", 14.0, "gamma_V", 0.4, "s_1M", 0.08)),
          design(
              "amengual-iii",
              Map.of("p_LH", 15.0, "p_HL", 15.0, "alpha_H", 0.06, "gamma_V", 0.3, "s_1M", 0.08)));

  static List<Design> designs() {
    return DESIGNS;
  }

  /** Sessions lack quotes, returns or everything, in turn. */
  private static Design design(String name, Map<String, Double> values) {
    ModelDefinition definition = ModelCatalog.named(name);
    PathModel model = (PathModel) definition.build(definition.defaults().with(values));
    List<Observation> history = Sample.of(model, SESSIONS, 11).history();
    for (int t = 5; t + 7 < SESSIONS; t += 12) {
      history.set(t, history.get(t).withImplied(List.of()));
      history.set(t + 3, history.get(t + 3).withReturn(Double.NaN));
      history.set(t + 7, Observation.empty(history.get(t + 7).date(), history.get(t + 7).time()));
    }
    List<SessionDensity> sessions =
        model.jumps()
            ? model.densities(history)
            : history.stream().map(GridFilterAgreementTest::heston).toList();
    return new Design(
        name,
        model,
        history,
        GridFilter.run(sessions, model.stateNames().size(), model.regimes(), SESSIONS - LAG));
  }

  /** The first design's density, written from its equations with none of the product's code. */
  private static SessionDensity heston(Observation seen) {
    double decay = Math.exp(-8 / 252.0);
    double loading = (1 - Math.exp(-5 * 30 / 365.0)) / (5 * 30 / 365.0);
    return (before, after, expansion) -> {
      boolean first = before[0] == 0;
      double opening = first ? 0.04 : before[0];
      double mean = 0.04 + (opening - 0.04) * decay;
      double variance = 0.16 / 8 * (1 - decay) * (opening * decay + 0.02 * (1 - decay));
      double logVariance = first ? 1 : Math.log1p(variance / (mean * mean));
      double error = Math.log(after[0] / mean) + logVariance / 2;
      double rho = first ? 0 : -0.6;
      double returnVariance = (opening + mean) / 2 / 252;
      double returnMean =
          (0.05 - opening / 2) / 252 + rho * error * Math.sqrt(returnVariance / logVariance);
      double quote = seen.implied().isEmpty() ? Double.NaN : seen.implied().get(0).variance();
      return normal(error, logVariance)
          + normal(seen.logReturn() - returnMean, (1 - rho * rho) * returnVariance)
          + normal(seen.realized().variance() - after[0] / 1.42, Math.pow(0.008 / 1.42, 2))
          + normal(quote - loading * after[0] - (1 - loading) * 8 * 0.04 / 5, 0.004 * 0.004);
    };
  }

  private static double normal(double error, double variance) {
    return Double.isNaN(error)
        ? 0
        : -0.5 * (error * error / variance + Math.log(2 * Math.PI * variance));
  }

  @ParameterizedTest
  @MethodSource("designs")
  void theParticleFiltersLikelihoodIsTheExactOne(Design design) {
    double[] errors = new double[10];
    for (int seed = 0; seed < errors.length; seed++) {
      Filter filter = design.model.filter(FilterSettings.of(FilterSettings.PARTICLE, 1000));
      errors[seed] = filter.logLikelihood(design.history, seed) - design.exact.logLikelihood();
    }
    double mean = Arrays.stream(errors).sum() / errors.length;
    double sd =
        Math.sqrt(
            Arrays.stream(errors).map(error -> Math.pow(error - mean, 2)).sum()
                / (errors.length - 1));
    assertThat(sd).isLessThan(1);
    assertThat(mean).isCloseTo(0, within(4.5 * sd / Math.sqrt(errors.length)));
  }

  @ParameterizedTest
  @MethodSource("designs")
  void bothFiltersHaveTheExactMeansAndSpreads(Design design) {
    for (String kind : List.of(FilterSettings.PARTICLE, FilterSettings.PRACTICAL)) {
      Filter filter = design.model.filter(AdaptedProposalTest.settings(kind, DRAWS));
      double squaredErrors = 0;
      double spread = 0;
      for (int t = 0; t < SESSIONS; t++) {
        filter.assimilate(design.history.get(t), RandomStream.derive(3, t));
        double exact = design.exact.means()[t];
        double sd = design.exact.sds()[t];
        squaredErrors +=
            DRAWS * Math.pow((filter.posterior().mean(state -> state[0]) - exact) / sd, 2);
        spread += filter.posterior().mean(state -> Math.pow((state[0] - exact) / sd, 2)) / SESSIONS;
      }
      // Independent exact draws would give 1; shared ancestors add to that.
      assertThat(Math.sqrt(squaredErrors / SESSIONS)).as(kind).isLessThan(2.5);
      assertThat(spread).as(kind).isCloseTo(1, within(0.08));
      if (kind.equals(FilterSettings.PRACTICAL)) {
        assertThat(filter.details().get("smoothed_sessions_ago")).isEqualTo(LAG - 1);
        assertThat(filter.details().get("smoothed_variance"))
            .isCloseTo(
                design.exact.smoothedMean(),
                within(4.5 * design.exact.sds()[SESSIONS - LAG] / Math.sqrt(DRAWS)));
      }
    }
  }
}
