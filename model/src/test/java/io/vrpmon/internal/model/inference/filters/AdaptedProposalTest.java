package io.vrpmon.internal.model.inference.filters;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.model.inference.contract.Filter;
import io.vrpmon.internal.model.inference.contract.FilterSettings;
import io.vrpmon.internal.model.inference.contract.Model;
import io.vrpmon.internal.model.inference.contract.ModelDefinition;
import io.vrpmon.internal.model.inference.families.ModelCatalog;
import io.vrpmon.internal.model.inference.parameters.ParameterSpec;
import io.vrpmon.internal.model.market.journal.ImpliedVariance;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.journal.RealizedMeasures;
import io.vrpmon.internal.testing.Sample;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class AdaptedProposalTest {
  static Stream<Arguments> runs() {
    return Stream.of("amengual-i", "amengual-ii", "amengual-iii", "martin-forbes-grose")
        .flatMap(
            name ->
                Stream.of(FilterSettings.PARTICLE, FilterSettings.PRACTICAL)
                    .map(kind -> Arguments.of(name, kind)));
  }

  @ParameterizedTest
  @MethodSource("runs")
  void aCrashWithDoubledVolatilityIsFollowedAtOnceAndLeavesABandOfSomeWidth(
      String name, String kind) {
    ModelDefinition definition = ModelCatalog.named(name);
    Model model = definition.build(definition.defaults());
    List<Observation> history = Sample.of(model, 10, 3).history();
    Filter filter = model.filter(settings(kind, 100));
    filter.logLikelihood(history, 1);
    ToDoubleFunction<double[]> rate = state -> model.term(30 / 365.0).at(state).swapRate();
    double before = filter.posterior().mean(rate);
    Observation last = history.get(9);
    List<ImpliedVariance> doubled =
        last.implied().stream()
            .limit(1)
            .map(quote -> new ImpliedVariance(quote.kind(), quote.days(), 4 * quote.variance()))
            .toList();

    Filter.Step step = filter.assimilate(last.withReturn(-0.23).withImplied(doubled), 7);

    assertThat(step.logScore()).isFinite().isLessThan(-10);
    assertThat(filter.posterior().mean(rate)).isBetween(3 * before, 6 * before);
    assertThat(
            Arrays.stream(filter.posterior().states())
                .mapToDouble(model::variance)
                .distinct()
                .count())
        .isGreaterThan(90);

    assertThat(step.jumpProbability()).isCloseTo(name.startsWith("martin") ? 0 : 1, within(0.01));
  }

  @ParameterizedTest
  @MethodSource("runs")
  void wildDataAtOddTenorsLeaveFiniteStatesEvenWithParametersAtZero(String name, String kind) {
    ModelDefinition definition = ModelCatalog.named(name);
    RandomStream random = new RandomStream(5);
    for (ParameterSpec spec : definition.parameters()) {
      Model model =
          definition.build(
              spec.lower() > 0 || spec.name().equals("alpha_H")
                  ? definition.defaults()
                  : definition.defaults().with(spec.name(), 0));
      Filter filter = model.filter(settings(kind, 4));
      for (int t = 0; t < 8; t++) {
        Observation session = wild(random);
        Filter.Step step = filter.assimilate(session, random.bits());

        assertThat(step.logScore()).as("%s: %s", spec.name(), session).isFinite();
        assertThat(step.jumpProbability()).as("%s: %s", spec.name(), session).isBetween(0.0, 1.0);
        assertThat(filter.posterior().mean(state -> Arrays.stream(state).sum()))
            .as("%s: %s", spec.name(), session)
            .isFinite();
      }
    }
  }

  /** Volatilities from 1% to 500%, returns to 30%, and nowcasts from the first seconds on. */
  private static Observation wild(RandomStream random) {
    List<ImpliedVariance> quotes = new ArrayList<>();
    for (int left = random.below(5); left > 0; left--) {
      quotes.add(
          new ImpliedVariance(
              ImpliedVariance.Kind.values()[left % 2],
              Math.pow(3650, random.uniform()),
              1e-4 * Math.pow(2.5e5, random.uniform())));
    }
    double realized = random.below(3) * Math.pow(random.uniform(), 4);
    Observation session =
        Observation.empty(LocalDate.EPOCH, Instant.EPOCH)
            .withReturn(0.6 * random.uniform() - 0.3)
            .withRealized(RealizedMeasures.of(realized, realized / 2))
            .withImplied(quotes);
    return random.below(4) == 0
        ? session.asNowcast(Instant.EPOCH, Math.pow(1e-4, random.uniform()))
        : session;
  }

  static FilterSettings settings(String kind, int particles) {
    return kind.equals(FilterSettings.PRACTICAL)
        ? FilterSettings.practical(particles)
        : FilterSettings.of(kind, particles);
  }
}
