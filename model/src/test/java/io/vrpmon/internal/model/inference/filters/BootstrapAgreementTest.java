package io.vrpmon.internal.model.inference.filters;

import org.junit.jupiter.params.provider.CsvSource;
import io.vrpmon.internal.model.inference.contract.Filter;
import io.vrpmon.internal.model.inference.contract.FilterSettings;
import java.util.List;
import io.vrpmon.internal.model.inference.contract.Model;
import io.vrpmon.internal.model.inference.families.ModelCatalog;
import io.vrpmon.internal.model.inference.contract.ModelDefinition;
import io.vrpmon.internal.model.market.journal.Observation;
import org.junit.jupiter.params.ParameterizedTest;
import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.testing.Sample;
import io.vrpmon.internal.model.inference.contract.StateCloud;
import org.junit.jupiter.api.Tag;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
/**
 * Each family's fast filters against the bootstrap filter, which shares with them nothing but the
 * simulator's equations and the prices. The first sessions are left out, since their starts differ.
 */
@Tag("statistical")
class BootstrapAgreementTest {
  private static final int START = 15;
  private static final int SESSIONS = 45;

  private record Run(double[] scores, double[] means, double[] sds) {}

  /** Errors are made wide enough for the bootstrap filter to keep many particles. */
  @ParameterizedTest
  @CsvSource({
    "fulop-li, particle, sigma_e, 0.06",
    "fulop-li-iii, exact, sigma_e, 0.06",
    "amengual-i, particle, s_2Y, 0.07",
    "amengual-ii, particle, s_2Y, 0.04",
    "amengual-iii, particle, s_2Y, 0.14",
    "martin-forbes-grose, particle, sigma_MF, 0.004",
    "chen-poon, particle, sigma_22, 0.0015",
    "dufays-sv, particle, sigma_c, 3",
    "dufays-svcj, particle, sigma_c, 3"
  })
  void aFastFilterAgreesWithTheBootstrapFilter(String name, String kind, String error, double size) {
    ModelDefinition definition = ModelCatalog.named(name);
    Model model = definition.build(definition.defaults().with(error, size));
    List<Observation> history = Sample.of(model, SESSIONS, 5).history();
    Run fast = run(model, definition.filter(kind), history);
    Run plain = run(model, BootstrapModel.FILTER, history);
    double scoreGap = 0;
    double meanGap = 0;
    double widths = 0;
    for (int t = START; t < SESSIONS; t++) {
      scoreGap += fast.scores[t] - plain.scores[t];
      meanGap += Math.abs(fast.means[t] - plain.means[t]) / plain.sds[t] / (SESSIONS - START);
      widths += fast.sds[t] / plain.sds[t] / (SESSIONS - START);
    }
    System.out.println("DBG " + name + " " + scoreGap + " " + meanGap + " " + widths);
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
