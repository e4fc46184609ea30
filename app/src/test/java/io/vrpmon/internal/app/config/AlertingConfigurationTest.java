package io.vrpmon.internal.app.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.vrpmon.internal.model.market.rules.AlertRule;
import io.vrpmon.internal.model.monitor.alerts.AlertRules;
import io.vrpmon.internal.model.monitor.alerts.RuleSpec;
import io.vrpmon.internal.streams.delivery.Receiver;
import io.vrpmon.internal.streams.settings.Symbols;
import io.vrpmon.internal.testing.Prerequisites;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AlertingConfigurationTest {
  @TempDir private Path folder;

  private Path write(String yaml) throws IOException {
    return Files.writeString(folder.resolve("vrpmon.yaml"), yaml);
  }

  private static AlertRules rules(Symbols symbols, String symbol) {
    return symbols.of(symbol).orElseThrow().monitor().alerts();
  }

  private Optional<Symbols> change(ConfigurationWatch watch, String yaml) throws IOException {
    write(yaml);
    assertThat(watch.look()).as("a file that may be half written").isEmpty();
    return watch.look();
  }

  @Test
  void theManualsExamplesAreValid() throws IOException {
    String page = Files.readString(Prerequisites.root().resolve("docs/alerts.md"));
    List<String> examples =
        Pattern.compile("(?s)```yaml\n(.*?)```")
            .matcher(page)
            .results()
            .map(one -> one.group(1))
            .toList();

    var service =
        Configuration.load(
                write(String.join("", examples)),
                Map.of("VRPMON_DELIVERY_DESK_CHAT_URL", "https://chat.example.com/s3cret"))
            .service();

    assertThat(rules(service.symbols(), "SPX").named("rich"))
        .contains(RuleSpec.parse("name=rich,figure=percentile,above=95,resolve=90,severity=info"));
    assertThat(service.receivers())
        .extracting(Receiver::name)
        .containsExactly("routing", "desk-chat");
    assertThat(service.receivers().get(1).url()).hasPath("/s3cret");
    assertThat(service.toString()).doesNotContain("s3cret");
  }

  @Test
  void aSymbolTurnsOffARuleOfTheDefaultsAndInversionGoesWithThePremiumUnlessNamed()
      throws IOException {
    String yaml =
        """
        defaults: {alerts: {premium: off, rich: {figure: percentile, above: 95}}}
        symbols:
          A: {alerts: {rich: off}}
          B: {alerts: {inversion: {fire: 0.2}}}
        """;

    Symbols symbols = Configuration.load(write(yaml), Map.of()).service().symbols();

    assertThat(rules(symbols, "A").all())
        .extracting(AlertRule::name)
        .containsExactly("intensity-spike", "jump", "surprise", "stale-input");
    assertThat(rules(symbols, "B").all()).extracting(AlertRule::name).contains("inversion", "rich");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          defaults: {alerts: {x: {figure: vrp, above: 0, horizon: 7}}}   | :1: defaults.alerts.x: the rule x watches 7 days
          defaults: {alerts: {x: {figure: vpr, above: 0}}}               | x.figure: unknown figure
          delivery: {a: {url: "http://h/s3cret"}}                        | a.type: is missing
          delivery: {a: {type: slack}}                                   | a.url: is missing
          delivery: {a: {type: slack, url: "h/s3cret"}}                  | a.url: must be an http or https address
          delivery: {a: {type: slack, url: "http://h/s3cret x"}}         | a.url: must be an http or https address
          delivery: {a: {type: slack, url: "http://h", token: s3cret x}} | no spaces
          delivery: {a: {type: slack, url: "http://h", min-duration: 1m}} | only to the type alertmanager
          delivery: {A b: {type: slack, url: "http://h"}}                | lower-case letters
          delivery: {a: "http://h/s3cret"}                               | must be a section
          """)
  void aFaultIsNamedWithItsPlaceAndNoSecret(String yaml, String fault) {
    assertThatThrownBy(() -> Configuration.load(write(yaml), Map.of()))
        .hasMessageContaining(fault)
        .hasMessageNotContaining("s3cret");
  }

  @Test
  void theEnvironmentAloneAddsNoReceiver() {
    assertThatThrownBy(() -> Configuration.load(null, Map.of("VRPMON_DELIVERY_A_URL", "http://h")))
        .hasMessageStartingWith("VRPMON_DELIVERY_A_URL: is not the URL or TOKEN of a receiver");
  }

  @Test
  void aChangeOfRulesOrANewSymbolLeavesTheOthersRunningAsTheyWere() throws IOException {
    String market = "markets: {own: {zone: Asia/Seoul, open: '09:00', close: '15:30'}}\n";
    var watch =
        new ConfigurationWatch(
            write(market + "defaults: {market: own}\nsymbols: [A, B]"), Map.of());
    Symbols first = watch.atStart().service().symbols();
    assertThat(watch.look()).isEmpty();

    Symbols second =
        change(
                watch,
                market
                    + "defaults: {market: own, alerts: {jump: off}}\nsymbols: {A: , B: {seed: 2}, C: }")
            .orElseThrow();

    assertThat(second.byName()).containsOnlyKeys("A", "B", "C");
    assertThat(rules(second, "A").named("jump")).isEmpty();
    assertThat(second.runsAsIn(first, "A")).isTrue();
    assertThat(second.runsAsIn(first, "B")).isFalse();
    assertThat(watch.look()).isEmpty();
  }

  @Test
  void aChangeThatCannotBeTakenIsRefusedOnceAndUndoingItIsAChange() throws IOException {
    var watch = new ConfigurationWatch(write("symbols: [A]"), Map.of());

    Map.of(
            "symbols: [A, B]\nhttp: {port: 1}", "http: a change here needs a restart",
            "symbols: [A", "not valid YAML",
            "", "the file is empty")
        .forEach(
            (yaml, fault) -> {
              assertThatThrownBy(() -> change(watch, yaml)).hasMessageContaining(fault);
              assertThat(watch.look()).isEmpty();
            });

    assertThat(change(watch, "symbols: [A]").orElseThrow().byName()).containsOnlyKeys("A");
  }
}
