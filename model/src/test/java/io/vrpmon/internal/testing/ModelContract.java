package io.vrpmon.internal.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.model.core.Units;
import io.vrpmon.internal.model.inference.contract.Filter;
import io.vrpmon.internal.model.inference.contract.FilterSettings;
import io.vrpmon.internal.model.inference.contract.Model;
import io.vrpmon.internal.model.inference.contract.ModelDefinition;
import io.vrpmon.internal.model.inference.contract.SessionPath;
import io.vrpmon.internal.model.inference.contract.SmoothedSession;
import io.vrpmon.internal.model.inference.contract.Smoother;
import io.vrpmon.internal.model.inference.contract.VarianceTerm;
import io.vrpmon.internal.model.inference.families.ModelCatalog;
import io.vrpmon.internal.model.inference.filters.BootstrapModel;
import io.vrpmon.internal.model.inference.filters.Smoothers;
import io.vrpmon.internal.model.inference.parameters.Parameters;
import io.vrpmon.internal.model.market.journal.Channel;
import io.vrpmon.internal.model.market.journal.ImpliedVariance;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.journal.RealizedMeasures;
import io.vrpmon.internal.model.monitor.explanation.Explainer;
import io.vrpmon.internal.model.monitor.explanation.Move;
import io.vrpmon.internal.model.monitor.fold.ModelRun;
import io.vrpmon.internal.model.monitor.fold.Monitor;
import io.vrpmon.internal.model.monitor.fold.MonitorSettings;
import io.vrpmon.internal.model.monitor.forecasts.Draws;
import io.vrpmon.internal.model.monitor.outputs.Band;
import io.vrpmon.internal.model.monitor.outputs.Output;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * What every model must do. Moments are held to four standard errors: a false alarm once in 16,000
 * seeds each.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
public abstract class ModelContract {
  private static final int WARM_UP = 25;

  /** The names of the models to test. */
  protected abstract Stream<String> models();

  Stream<String> filters() {
    return models()
        .map(ModelCatalog::named)
        .flatMap(
            model -> model.filters().stream().map(filter -> model.name() + ":" + filter.kind()));
  }

  Stream<String> filtersOfReturns() {
    return filters().filter(label -> !label.endsWith(":options"));
  }

  /** Jump-free prices leave the simulated jumps out on purpose, so that setting is turned off. */
  private static Model model(String name) {
    ModelDefinition definition = ModelCatalog.named(name);
    Parameters values = definition.defaults();
    return definition.build(
        values.asMap().containsKey("jump_free") ? values.with("jump_free", 0) : values);
  }

  private static ModelRun run(String label, int particles) {
    String[] parts = label.split(":", -1);
    ModelDefinition definition = ModelCatalog.named(parts[0]);
    FilterSettings filter =
        parts.length > 1 ? definition.filter(parts[1]) : definition.defaultFilter();
    return ModelRun.of(definition)
        .withFilter(filter.withParticles(Math.min(particles, filter.particles())));
  }

  @ParameterizedTest
  @MethodSource("models")
  void simulatedVarianceAndJumpsAverageToTheClosedForms(String name) {
    Model model = model(name);
    int sessions = 42;
    Average diffusion = new Average();
    Average jumps = new Average();
    RandomStream random = new RandomStream(1);
    SessionPath path = new SessionPath();
    for (int i = 0; i < 20_000; i++) {
      double[] state = model.typicalState();
      double diffusive = 0;
      double squares = 0;
      for (int t = 0; t < sessions; t++) {
        model.advance(state, random, path);
        diffusive += path.diffusiveVariance / sessions;
        squares += path.jumpVariation / sessions;
      }
      diffusion.add(diffusive);
      jumps.add(squares);
    }
    VarianceTerm.Rates exact = model.term(sessions * Units.SESSION).at(model.typicalState());
    assertThat(diffusion.mean())
        .isCloseTo(exact.diffusionP(), within(4 * diffusion.standardError()));
    assertThat(jumps.mean()).isCloseTo(exact.jumpP(), within(4 * jumps.standardError() + 1e-6));
  }

  /** Errors last for weeks, so many short samples say more than one long one. */
  @Tag("statistical")
  @ParameterizedTest
  @MethodSource("models")
  void ninetyPercentBandsCoverTheTrueVariance(String name) {
    ModelRun run = run(name, 500);
    Model model = run.model();
    int covered = 0;
    int total = 0;
    for (int seed = 0; seed < 16; seed++) {
      Sample sample = Sample.of(model, 300, seed);
      Filter filter = model.filter(run.filter());
      for (int t = 0; t < sample.history().size(); t++) {
        filter.assimilate(sample.history().get(t), RandomStream.derive(seed, t));
        if (t >= 2 * WARM_UP && t % 4 == 0) {
          Band band = Draws.of(filter.posterior().resample(512, 0.5), model::variance).band(0);
          double truth = model.variance(sample.states().get(t));
          covered += band.q05() <= truth && truth <= band.q95() ? 1 : 0;
          total++;
        }
      }
    }
    assertThat((double) covered / total).isBetween(0.85, 0.95);
  }

  @ParameterizedTest
  @MethodSource("filters")
  void neitherRestoringNorNowcastsChangeABitOfTheFinalOutputs(String label) {
    MonitorSettings settings = MonitorSettings.of(List.of(run(label, 48))).withForecastPaths(256);
    Monitor undisturbed = new Monitor("X", settings);
    Monitor disturbed = new Monitor("X", settings);
    for (Observation session : Sample.of(settings.runs().get(0).model(), WARM_UP, 2).history()) {
      Outputs.of(
          disturbed,
          session
              .withReturn(session.logReturn() / 2)
              .asNowcast(session.time().minusSeconds(3600), 0.8));
      disturbed = Monitor.restore("X", settings, disturbed.snapshot());
      assertThat(disturbed.isBusy()).as("deriving a state that should have been read").isFalse();
      Outputs expected = Outputs.of(undisturbed, session);
      assertThat(expected.all(Output.State.class)).hasSize(1);
      assertThat(Outputs.ofAnyVintage(Outputs.of(disturbed, session).figures()))
          .isEqualTo(Outputs.ofAnyVintage(expected.figures()));
    }
  }

  @ParameterizedTest
  @MethodSource("filters")
  void anExplanationAddsUpToThePublishedMoveAndLeavesNoTrace(String label) {
    MonitorSettings settings = MonitorSettings.of(List.of(run(label, 16))).withForecastPaths(0);
    List<String> names = List.of(settings.runs().get(0).label());
    Monitor plain = new Monitor("X", settings);
    Monitor asked = new Monitor("X", settings);
    Explainer explainer = new Explainer(asked, List.of(), false);
    double before = Double.NaN;
    for (Observation session : Sample.of(settings.runs().get(0).model(), 3, 2).history()) {
      Outputs expected = Outputs.of(plain, session);
      Runnable taking = () -> assertThat(Outputs.of(asked, session)).isEqualTo(expected);
      Move move = explainer.explain(session, names, taking).get(0).moves().get("vrp");
      expected.list().forEach(explainer::note);
      explainer.done(session);

      double after = expected.all(Output.Premium.class).get(0).premium().mean();
      assertThat(move.after()).isEqualTo(after);
      assertThat(move.byInput().values().stream().mapToDouble(share -> share).sum())
          .isCloseTo(Double.isNaN(before) ? 0 : after - before, within(1e-12));
      before = after;
    }
  }

  /** The session has nothing else, since a calm quote beside it would point to a wrong close. */
  @ParameterizedTest
  @MethodSource("filtersOfReturns")
  void aCrashIsFlaggedAndRaisesTheVarianceOrIsAJump(String label) {
    Output.State calm = stateAfter(label, session -> returnAlone(session, 0));
    Output.State crash = stateAfter(label, session -> returnAlone(session, Math.log(0.77)));
    assertThat(crash.surprise()).isTrue();
    assertThat(crash.logScore()).isLessThan(calm.logScore());
    assertThat(crash.jumpProbability() > 0.9 || crash.variance().mean() > calm.variance().mean())
        .isTrue();
  }

  @ParameterizedTest
  @MethodSource("models")
  void impliedVolatilityDoublingAndARealizedVarianceOfZeroAreFlagged(String name) {
    assertThat(
            stateAfter(name, session -> session.withRealized(RealizedMeasures.of(0, 0))).surprise())
        .isTrue();
    assertThat(
            stateAfter(
                    name,
                    session ->
                        session.withImplied(
                            session.implied().stream()
                                .map(
                                    one ->
                                        new ImpliedVariance(
                                            one.kind(), one.days(), 4 * one.variance()))
                                .toList()))
                .surprise())
        .isTrue();
  }

  @ParameterizedTest
  @MethodSource("filters")
  void aSessionWithNothingInItWeighsNothing(String label) {
    Output.State blank =
        stateAfter(label, session -> Observation.empty(session.date(), session.time()));
    assertThat(blank.logScore()).isCloseTo(0, within(0.02));
    assertThat(blank.surprise()).isFalse();
  }

  /** What remains between two filters with different starts is their own simulation noise. */
  @Tag("statistical")
  @ParameterizedTest
  @MethodSource("models")
  void onceWarmAFilterAgreesWithOneThatStartedEarlier(String name) {
    ModelRun run = run(name, 200);
    Model model = run.model();
    int warm = WARM_UP + model.warmUpSessions();
    List<Observation> history = Sample.of(model, warm + WARM_UP, 7).history();
    Filter early = model.filter(run.filter());
    Filter late = model.filter(run.filter());
    VarianceTerm month = model.term(21 * Units.SESSION);
    ToDoubleFunction<double[]> expected = state -> month.at(state).expectedVariance();
    Average gap = new Average();
    for (int t = 0; t < history.size(); t++) {
      early.assimilate(history.get(t), RandomStream.derive(1, t));
      if (t >= WARM_UP) {
        late.assimilate(history.get(t), RandomStream.derive(1, t));
      }
      if (t >= warm) {
        gap.add(
            Math.abs(
                Math.sqrt(late.posterior().mean(expected) / early.posterior().mean(expected)) - 1));
      }
    }
    assertThat(gap.mean()).as("the mean gap in expected volatility").isLessThan(0.03);
  }

  @ParameterizedTest
  @MethodSource("models")
  void noRiskAversionBandHasZeroWidth(String name) {
    ModelRun run = run(name, 48);
    Monitor monitor = new Monitor("X", MonitorSettings.of(List.of(run)).withForecastPaths(256));
    Outputs outputs = Outputs.of(monitor, Sample.of(run.model(), 2, 1).history());
    assertThat(outputs.all(Output.RiskAversion.class))
        .hasSize(2 * 4 * run.model().riskAversion().size())
        .noneMatch(aversion -> aversion.q05() >= aversion.q95());
  }

  /** Errors last for weeks, so this only catches a smoother that is out of step or far too sure. */
  @Tag("statistical")
  @ParameterizedTest
  @MethodSource("models")
  void theSmootherGivesEachSessionOnceAndItsBandsHoldTheTruth(String name) {
    ModelRun run = run(name, 100);
    Model model = run.model();
    Assumptions.assumeTrue(
        model instanceof BootstrapModel
            || model instanceof Smoother
            || !fewDraws(run).equals(run.filter()),
        "it has nothing to smooth with");
    Sample sample = Sample.of(model, 2 * WARM_UP, 6);
    List<SmoothedSession> smoothed = new ArrayList<>();
    Smoothers.of(run.definition(), run.values())
        .smooth(sample.history(), fewDraws(run), 1, smoothed::add);
    assertThat(smoothed)
        .extracting(SmoothedSession::date)
        .isEqualTo(sample.history().stream().map(Observation::date).toList());
    int covered = 0;
    for (int t = 0; t < smoothed.size(); t++) {
      double truth = model.variance(sample.states().get(t));
      double below = smoothed.get(t).states().mean(state -> model.variance(state) < truth ? 1 : 0);
      covered += below > 0.005 && below < 0.995 ? 1 : 0;
      assertThat(smoothed.get(t).jumpProbability()).isBetween(0.0, 1.0);
    }
    assertThat(covered).isGreaterThan(smoothed.size() * 3 / 4);
  }

  private static FilterSettings fewDraws(ModelRun run) {
    return run.definition().filters().stream()
        .filter(FilterSettings.FixedLag.class::isInstance)
        .map(filter -> filter.with(new FilterSettings.Overrides(64, null, 6, null)))
        .findFirst()
        .orElse(run.filter());
  }

  private static Observation returnAlone(Observation session, double logReturn) {
    return Observation.empty(session.date(), session.time()).withReturn(logReturn);
  }

  /** The monitor publishes a state only if all its figures are finite. */
  private static Output.State stateAfter(String label, UnaryOperator<Observation> lastSession) {
    ModelRun run = run(label, 200);
    List<Observation> history =
        Sample.of(run.model(), WARM_UP, 3).history().stream()
            .map(
                session ->
                    session.has(Channel.IMPLIED)
                        ? session
                        : session.withImplied(
                            List.of(
                                new ImpliedVariance(ImpliedVariance.Kind.LOG_CONTRACT, 30, 0.04))))
            .toList();
    Monitor monitor = new Monitor("X", MonitorSettings.of(List.of(run)).withForecastPaths(0));
    Outputs.of(monitor, history.subList(0, WARM_UP - 1));
    Outputs last = Outputs.of(monitor, lastSession.apply(history.get(WARM_UP - 1)));
    assertThat(last.all(Output.State.class)).as("%s", last.all(Output.Alert.class)).hasSize(1);
    return last.all(Output.State.class).get(0);
  }
}
