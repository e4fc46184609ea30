package io.vrpmon.internal.model.monitor.fold;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import io.vrpmon.internal.model.inference.families.ModelCatalog;
import io.vrpmon.internal.model.market.journal.JournalEntry;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.journal.PositionEntry;
import io.vrpmon.internal.model.market.journal.RuleChange;
import io.vrpmon.internal.model.market.rules.Severity;
import io.vrpmon.internal.model.market.swaps.ScheduledSwap;
import io.vrpmon.internal.model.market.swaps.VarianceSwap;
import io.vrpmon.internal.model.monitor.alerts.AlertRules;
import io.vrpmon.internal.model.monitor.alerts.OpenAlerts;
import io.vrpmon.internal.model.monitor.alerts.RuleSpec;
import io.vrpmon.internal.model.monitor.alerts.Verdict;
import io.vrpmon.internal.model.monitor.archive.MemoryArchive;
import io.vrpmon.internal.model.monitor.outputs.Output;
import io.vrpmon.internal.model.monitor.outputs.Target;
import io.vrpmon.internal.testing.Outputs;
import io.vrpmon.internal.testing.Sample;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("statistical")
class RulesTest {
  private static final ModelRun DESK = ModelRun.of(ModelCatalog.named("desk"));
  private static final MonitorSettings PLAIN =
      MonitorSettings.of(List.of(DESK)).withForecastPaths(0);
  private static final List<Observation> DAYS = Sample.of(DESK.model(), 120, 5).history();
  private static final String ALWAYS = "name=on,figure=volatility,above=0";

  private static AlertRules rules(String... specs) {
    return new AlertRules(Stream.of(specs).map(RuleSpec::parse).toList());
  }

  /** A change between the given session and the one before. */
  private static RuleChange change(int day, AlertRules before, AlertRules after) {
    return new RuleChange(
        DAYS.get(day).date(), DAYS.get(day - 1).time(), after.all(), before.all());
  }

  private static PositionEntry swap(String id, double vega, int from, int to) {
    var terms = new VarianceSwap(id, vega, 20, DAYS.get(from).date(), DAYS.get(to).date(), 2.5);
    var swap =
        new ScheduledSwap(
            terms, DAYS.subList(from + 1, to + 1).stream().map(Observation::date).toList());
    return new PositionEntry(DAYS.get(from + 1).date(), DAYS.get(from).time(), id, swap, false);
  }

  private static Monitor after(int days, MonitorSettings settings) {
    var monitor = new Monitor("X", settings);
    Outputs.of(monitor, DAYS.subList(0, days));
    return monitor;
  }

  @Test
  void aRuleOnThePercentileGivesTheEpisodesThatThePublishedPercentilesImply() {
    var settings =
        PLAIN.withAlerts(
            rules("name=rich,figure=percentile,horizon=91,above=80,resolve=50,severity=info"));

    Outputs outputs = Outputs.of(new Monitor("X", settings), DAYS);

    List<Double> turns = new ArrayList<>();
    List<Double> between = new ArrayList<>();
    for (Output.Premium premium : outputs.all(Output.Premium.class)) {
      boolean on = turns.size() % 2 == 1;
      if (premium.horizonDays() == 91) {
        if (on ? premium.percentile() < 50 : premium.percentile() >= 80) {
          turns.add(premium.percentile());
        } else if (on) {
          between.add(premium.percentile());
        }
      }
    }
    assertThat(turns).hasSizeGreaterThan(1);
    assertThat(between).anyMatch(percentile -> percentile < 80);
    assertThat(outputs.all(Output.Alert.class))
        .allMatch(alert -> alert.severity() == Severity.INFO)
        .extracting(Output.Alert::value)
        .isEqualTo(turns);
    assertThat(outputs.all(Output.Ongoing.class))
        .extracting(ongoing -> ongoing.now().value())
        .isEqualTo(between);
    assertThat(outputs.all(Output.Ongoing.class).get(0).since())
        .isEqualTo(outputs.all(Output.Alert.class).get(0).stamp().time());
  }

  @Test
  void eachKindOfFigureIsReadFromWhatWasPublished() {
    AlertRules rules =
        rules(
            Stream.of(
                    "variance_q95",
                    "premium",
                    "return.var975,horizon=5",
                    "return.pit",
                    "swap_variance.q05",
                    "risk_aversion",
                    "book.es99",
                    "position.mark")
                .map(figure -> "figure=" + figure + ",above=1")
                .toArray(String[]::new));
    Monitor monitor = after(2, PLAIN.withForecastPaths(256).withAlerts(rules));
    Outputs.of(monitor, swap("a", -1000, 1, 9));
    Map<String, Double> read = new HashMap<>();
    monitor.onVerdict(verdict -> read.put(verdict.episode(), verdict.reading().value()));

    Outputs close = Outputs.of(monitor, DAYS.get(2));

    List<Output.Density> densities = close.all(Output.Density.class);
    Output.Density week =
        densities.stream()
            .filter(one -> one.target() == Target.RETURN && one.horizonSessions() == 5)
            .findAny()
            .orElseThrow();
    Output.Density month =
        densities.stream().filter(one -> one.target() == Target.SWAP_VARIANCE).toList().get(0);
    Output.Valuation valuation = close.all(Output.Valuation.class).get(0);
    assertThat(read)
        .isEqualTo(
            Map.of(
                "variance_q95", close.all(Output.State.class).get(0).variance().q95(),
                "own-premium", close.all(Output.Premium.class).get(0).points(),
                "return.var975", week.tailRisks().get(1).valueAtRisk(),
                "return.pit",
                    close.all(Output.Outcome.class).stream()
                        .filter(one -> one.target() == Target.RETURN)
                        .findAny()
                        .orElseThrow()
                        .pit(),
                "swap_variance.q05", month.distribution().quantile(0.05),
                "risk_aversion", close.all(Output.RiskAversion.class).get(0).mean(),
                "book.es99", valuation.book().tail(0.99).expectedShortfall(),
                "position.mark/a", valuation.positions().get(0).risk().mark()));
  }

  @Test
  void newLevelsKeepAnEpisodeAndARuleThatGoesEndsItAtOnce() {
    AlertRules first =
        rules(ALWAYS, "name=gone,figure=ess,above=0", "name=other,figure=ess,above=0");
    AlertRules second =
        rules("name=on,figure=volatility,above=900,resolve=1", "name=other,figure=vrp,above=9");
    Monitor monitor = after(3, PLAIN.withAlerts(first));

    assertThat(Outputs.of(monitor, change(3, first, second)).all(Output.Alert.class))
        .extracting(Output.Alert::rule, Output.Alert::firing, Output.Alert::message)
        .containsExactly(
            tuple("gone", false, "the rule was turned off"),
            tuple("other", false, "the rule was replaced"));
    Outputs next = Outputs.of(monitor, DAYS.get(3));

    assertThat(next.all(Output.Alert.class)).isEmpty();
    assertThat(next.all(Output.Ongoing.class))
        .extracting(ongoing -> ongoing.now().rule(), ongoing -> ongoing.now().threshold())
        .containsExactly(tuple("on", 1.0));
  }

  @Test
  void aStateDerivedAgainHasEachSessionUnderTheRulesOfItsTimeWhateverTheSettingsSay() {
    AlertRules first = rules(ALWAYS);
    // Only an episode that began under the first rules can be on under the second.
    AlertRules second = rules("name=on,figure=volatility,above=900,resolve=1");
    List<JournalEntry> journal = new ArrayList<>(DAYS.subList(0, 20));
    journal.add(10, change(10, first, second));
    var monitor = new Monitor("X", PLAIN.atStartOf(journal));
    Outputs.of(monitor, journal);
    var reseeded = new MonitorSettings(2, PLAIN.runs(), PLAIN.horizonDays(), 0, rules());

    for (Monitor again :
        List.of(
            Monitor.restore("X", reseeded, monitor.snapshot()),
            Monitor.rebuild("X", reseeded, new MemoryArchive(), journal, new OpenAlerts()))) {
      List<Verdict> verdicts = new ArrayList<>();
      again.onVerdict(verdicts::add);
      Outputs.of(again, DAYS.get(20));

      assertThat(verdicts).hasSize(21).allMatch(Verdict::firing);
      assertThat(verdicts.get(9).rule()).isEqualTo(first.all().get(0));
      assertThat(verdicts.get(10).rule()).isEqualTo(second.all().get(0));
    }
  }

  @Test
  void aStateDerivedAgainMakesTheForecastsThatARuleWatches() {
    var settings = PLAIN.withForecastPaths(256).withAlerts(rules("figure=return.var99,above=0"));
    Monitor again =
        Monitor.rebuild(
            "X", settings, new MemoryArchive(), List.copyOf(DAYS.subList(0, 25)), new OpenAlerts());
    List<Verdict> verdicts = new ArrayList<>();
    again.onVerdict(verdicts::add);

    Outputs.of(again, DAYS.get(25));

    assertThat(verdicts).hasSize(26);
  }

  @Test
  void eachPositionHasItsOwnEpisodeWhichOutlivesARestartAndEndsWhenItLeavesTheBook() {
    AlertRules limits = rules("name=limit,figure=position.var99,above=1000,severity=critical");
    Monitor monitor = after(3, PLAIN.withForecastPaths(256).withAlerts(rules()));
    Outputs.of(
        monitor, List.of(swap("big", -1e6, 2, 5), swap("small", -1, 2, 5), swap("c", -1e6, 2, 9)));

    assertThat(Outputs.of(monitor, change(3, rules(), limits)).all(Output.Alert.class))
        .extracting(Output.Alert::rule, alert -> alert.stamp().model(), Output.Alert::severity)
        .containsExactly(
            tuple("limit/big", "", Severity.CRITICAL), tuple("limit/c", "", Severity.CRITICAL));

    monitor = Monitor.restore("X", PLAIN.withForecastPaths(256), monitor.snapshot());
    assertThat(Outputs.of(monitor, DAYS.get(3)).all(Output.Alert.class)).isEmpty();
    var closing = new PositionEntry(DAYS.get(4).date(), DAYS.get(3).time(), "c", null, false);
    assertThat(Outputs.of(monitor, closing).all(Output.Alert.class))
        .extracting(Output.Alert::rule, Output.Alert::message, Output.Alert::severity)
        .containsExactly(tuple("limit/c", "the position has left the book", Severity.CRITICAL));
    assertThat(Outputs.of(monitor, DAYS.subList(4, 8)).all(Output.Alert.class))
        .extracting(Output.Alert::rule, Output.Alert::firing)
        .containsExactly(tuple("limit/big", false));
  }

  @Test
  void thePoolIsWatchedOnlyByRulesThatNameIt() {
    ModelRun other = ModelRun.of(ModelCatalog.named("dufays-sv"));
    var settings =
        PLAIN
            .withRuns(List.of(DESK, other.withFilter(other.filter().withParticles(32))))
            .withForecastPaths(256)
            .withAlerts(
                rules(
                    "name=each,figure=expected_volatility,above=0",
                    "name=mixed,figure=expected_volatility,above=0,model=pool"));

    assertThat(Outputs.of(new Monitor("X", settings), DAYS.get(0)).all(Output.Alert.class))
        .extracting(alert -> alert.rule() + " " + alert.stamp().model())
        .containsExactly("each desk", "each dufays-sv", "mixed pool");
  }

  @Test
  void aRuleOnAFigureThatIsNotPublishedIsRefused() {
    Map.of(
            "figure=vrp,above=0,horizon=60", "not among the horizons",
            "figure=vrp,above=0,model=pool", "not among [desk]",
            "figure=return.var99,above=0", "densities are off")
        .forEach(
            (rule, cause) ->
                assertThatThrownBy(() -> PLAIN.requireFigureOf(RuleSpec.parse(rule)))
                    .hasMessageContaining(cause));
  }
}
