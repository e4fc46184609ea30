package io.vrpmon.internal.model.inference.filters;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.model.inference.contract.Filter;
import io.vrpmon.internal.model.inference.contract.FilterSettings;
import io.vrpmon.internal.model.inference.contract.Model;
import io.vrpmon.internal.model.inference.contract.ModelDefinition;
import io.vrpmon.internal.model.inference.contract.StateCloud;
import io.vrpmon.internal.model.inference.families.ModelCatalog;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.testing.Sample;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Each family's fast filters against the bootstrap filter, which shares with them nothing but the
 * simulator's equations and the prices. The first sessions are left out, since their starts differ.
 */
@Tag("statistical")
class BootstrapAgreementTest {
  private static final int START = 15;
  private static final int SESSIONS = 45;

  private record Run(double[] scores, double[] means, double[] sds) {}

  /** The bootstrap filter gets more particles where tight quotes leave it few. */
  @ParameterizedTest
  @CsvSource({
    "fulop-li, particle, 10000",
    "fulop-li-iii, exact, 10000",
    "amengual-i, particle, 60000",
    "amengual-ii, particle, 10000",
    "amengual-iii, particle, 10000",
    "martin-forbes-grose, particle, 20000",
    "chen-poon, particle, 10000",
    "dufays-sv, particle, 10000",
    "dufays-svcj, particle, 10000"
  })
  void aFastFilterAgreesWithTheBootstrapFilter(String name, String kind, int particles) {
    ModelDefinition definition = ModelCatalog.named(name);
    Model model = definition.build(definition.defaults());
    List<Observation> history = Sample.of(model, SESSIONS, 5).history();
    Run fast = run(model, definition.filter(kind), history);
    Run plain = run(model, BootstrapModel.FILTER.withParticles(particles), history);
    double scoreGap = 0;
    double meanGap = 0;
    double widths = 0;
    for (int t = START; t < SESSIONS; t++) {
      scoreGap += fast.scores[t] - plain.scores[t];
      meanGap += Math.abs(fast.means[t] - plain.means[t]) / plain.sds[t] / (SESSIONS - START);
      widths += fast.sds[t] / plain.sds[t] / (SESSIONS - START);
    }

    assertThat(scoreGap).as("the gap in log-likelihood").isCloseTo(0, within(0.75));
    assertThat(meanGap).as("the gap in variance, in posterior deviations").isLessThan(0.12);
    assertThat(widths).as("the ratio of posterior deviations").isBetween(0.93, 1.07);
  }

  private static Run run(Model model, FilterSettings settings, List<Observation> history) {
    Filter filter = model.filter(settings);
    Run run = new Run(new double[SESSIONS], new double[SESSIONS], new double[SESSIONS]);
    for (int t = 0; t < SESSIONS; t++) {
      run.scores[t] = filter.assimilate(history.get(t), RandomStream.derive(1, t)).logScore();
      StateCloud cloud = filter.posterior();
      double mean = cloud.mean(model::variance);
      run.means[t] = mean;
      run.sds[t] = Math.sqrt(cloud.mean(state -> Math.pow(model.variance(state) - mean, 2)));
    }
    return run;
  }
}
