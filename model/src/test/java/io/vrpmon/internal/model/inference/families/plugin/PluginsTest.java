package io.vrpmon.internal.model.inference.families.plugin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.vrpmon.internal.kernels.StandardNormal;
import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.inference.contract.Model;
import io.vrpmon.internal.model.inference.contract.ModelDefinition;
import io.vrpmon.internal.model.inference.contract.SmoothedSession;
import io.vrpmon.internal.model.inference.contract.StateCloud;
import io.vrpmon.internal.model.inference.filters.Smoothers;
import io.vrpmon.internal.model.inference.parameters.ParameterSpec;
import io.vrpmon.internal.model.inference.parameters.Prior;
import io.vrpmon.internal.model.market.journal.Channel;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.testing.Sample;
import io.vrpmon.spi.Family;
import io.vrpmon.spi.Law;
import io.vrpmon.spi.Parameter;
import io.vrpmon.spi.Shocks;
import io.vrpmon.spi.StateSpace;
import io.vrpmon.spi.VarianceRates;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

public class PluginsTest {
  private static final double PERSISTENCE = 0.9;
  private static final double SHOCK = 0.5;

  @TempDir private Path folder;

  /** A hidden AR(1) series in the return, seen through unit noise: Kalman's answers are exact. */
  public static class Autoregression implements Family {
    @Override
    public String name() {
      return "ar";
    }

    @Override
    public List<Parameter> parameters() {
      return List.of(
          new Parameter("phi", PERSISTENCE, -2, 2, 0.5), new Parameter("shock", SHOCK, 0, 9, 0));
    }

    @Override
    public StateSpace model(Map<String, Double> values) {
      if (Math.abs(values.get("phi")) >= 1) {
        throw new IllegalArgumentException("the series must revert");
      }
      return new StateSpace() {
        @Override
        public List<String> stateNames() {
          return List.of("x");
        }

        @Override
        public double[] initialState(Shocks shocks) {
          return new double[] {shocks.normal()};
        }

        @Override
        public void advance(double[] state, double years, Shocks shocks) {
          state[0] = values.get("phi") * state[0] + values.get("shock") * shocks.normal();
        }

        @Override
        public Law logReturn(double[] before, double[] after, double years) {
          return Law.normal(after[0], 1);
        }

        @Override
        public Function<double[], VarianceRates> varianceTerm(double years) {
          return state -> new VarianceRates(1, 0, 1, 0, 1);
        }

        @Override
        public double variance(double[] state) {
          return 1;
        }
      };
    }
  }

  public static final class Shouting extends Autoregression {
    @Override
    public String name() {
      return "My Model";
    }
  }

  public static final class Usurper extends Autoregression {
    @Override
    public String name() {
      return "pool";
    }
  }

  public static final class OutOfRange extends Autoregression {
    @Override
    public List<Parameter> parameters() {
      return List.of(new Parameter("phi", 3, -1, 1, 0));
    }
  }

  @Test
  void aFamilyThatCannotBeUsedIsNamedAndStopsNoOther() throws IOException {
    Files.write(
        Files.createDirectories(folder.resolve("META-INF/services"))
            .resolve(Family.class.getName()),
        List.of(
            "com.example.Missing",
            Shouting.class.getName(),
            Usurper.class.getName(),
            OutOfRange.class.getName(),
            Autoregression.class.getName()));
    try (var loader =
        new URLClassLoader(new URL[] {folder.toUri().toURL()}, getClass().getClassLoader())) {
      Plugins plugins = Plugins.load(loader, Set.of("pool"));
      assertThat(plugins.definitions()).extracting(ModelDefinition::name).containsExactly("ar");
      assertThat(plugins.faults())
          .satisfiesExactly(
              fault -> assertThat(fault).contains("com.example.Missing", "not found"),
              fault -> assertThat(fault).contains("Shouting", "lower-case", "'My Model'"),
              fault -> assertThat(fault).contains("Usurper", "'pool' is taken"),
              fault -> assertThat(fault).contains("OutOfRange", "phi's default must be from"));
    }
  }

  @Test
  void impossibleValuesAreInvalidInputAndAFixedParameterHasNoPrior() {
    ModelDefinition definition = Plugins.define(new Autoregression());
    assertThatThrownBy(() -> definition.build(definition.defaults().with("phi", 1)))
        .isInstanceOf(InvalidInputException.class)
        .hasMessage("the series must revert");
    assertThat(definition.parameters())
        .extracting(ParameterSpec::prior)
        .containsExactly(Prior.normal(PERSISTENCE, 0.5), null);
    assertThat(definition.build(definition.defaults()).unidentified(Set.of(Channel.IMPLIED), 1))
        .containsExactly("premium");
  }

  @Test
  void theFilterAndTheSmootherAgreeWithKalmans() {
    ModelDefinition definition = Plugins.define(new Autoregression());
    Model model = definition.build(definition.defaults());
    List<Observation> history = new ArrayList<>(Sample.of(model, 150, 4).history());
    history.set(70, history.get(70).withReturn(Double.NaN));

    double[] means = new double[history.size()];
    double[] variances = new double[means.length];
    double logLikelihood = 0;
    for (int t = 0; t < means.length; t++) {
      means[t] = t == 0 ? 0 : PERSISTENCE * means[t - 1];
      variances[t] = predicted(t == 0 ? 1 : variances[t - 1]);
      double error = history.get(t).logReturn() - means[t];
      if (!Double.isNaN(error)) {
        logLikelihood += StandardNormal.logDensity(error, variances[t] + 1);
        variances[t] /= variances[t] + 1;
        means[t] += variances[t] * error;
      }
    }
    assertThat(model.filter(definition.defaultFilter()).logLikelihood(history, 1))
        .isCloseTo(logLikelihood, within(0.6));

    for (int t = means.length - 2; t >= 0; t--) {
      double gain = PERSISTENCE * variances[t] / predicted(variances[t]);
      means[t] += gain * (means[t + 1] - PERSISTENCE * means[t]);
      variances[t] += gain * gain * (variances[t + 1] - predicted(variances[t]));
    }
    List<SmoothedSession> smoothed = new ArrayList<>();
    Smoothers.of(definition, definition.defaults())
        .smooth(history, definition.defaultFilter(), 1, smoothed::add);
    assertThat(smoothed).hasSameSizeAs(history);
    for (int t = 0; t < means.length; t++) {
      StateCloud cloud = smoothed.get(t).states();
      double mean = cloud.mean(state -> state[0]);
      double sd = Math.sqrt(variances[t]);
      // A hundred effective particles give errors of 0.1 and 0.07 deviations.
      assertThat(mean).as("the mean at %s", t).isCloseTo(means[t], within(0.35 * sd));
      assertThat(Math.sqrt(cloud.mean(state -> Math.pow(state[0] - mean, 2))))
          .isCloseTo(sd, withinPercentage(25));
    }
  }

  private static double predicted(double variance) {
    return PERSISTENCE * PERSISTENCE * variance + SHOCK * SHOCK;
  }

  @Test
  void theLogNormalLawHasUnitMassAndItsStatedMean() {
    Law law = Law.logNormal(0.04, 0.5);
    double mass = 0;
    double mean = 0;
    for (double x = 5e-5; x < 1; x += 1e-4) {
      mass += 1e-4 * Math.exp(law.logDensity(x));
      mean += 1e-4 * x * Math.exp(law.logDensity(x));
    }
    assertThat(mass).isCloseTo(1, within(1e-6));
    assertThat(mean).isCloseTo(0.04, within(1e-6));
    assertThat(law.logDensity(0)).isEqualTo(Double.NEGATIVE_INFINITY);
  }
}
