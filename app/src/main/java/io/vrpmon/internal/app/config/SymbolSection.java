package io.vrpmon.internal.app.config;

import io.vrpmon.internal.model.core.Checks;
import io.vrpmon.internal.model.inference.contract.FilterSettings;
import io.vrpmon.internal.model.inference.contract.ModelDefinition;
import io.vrpmon.internal.model.inference.families.ModelCatalog;
import io.vrpmon.internal.model.market.journal.ParameterSet;
import io.vrpmon.internal.model.market.sequencing.SequencerSettings;
import io.vrpmon.internal.model.monitor.alerts.AlertRules;
import io.vrpmon.internal.model.monitor.fold.ModelRun;
import io.vrpmon.internal.model.monitor.fold.MonitorSettings;
import io.vrpmon.internal.replay.files.NamedSets;
import io.vrpmon.internal.replay.files.ParameterFile;
import io.vrpmon.internal.streams.settings.SymbolSettings;
import io.vrpmon.internal.streams.settings.Symbols;
import io.vrpmon.schemas.Topic;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads the {@code symbols} section. Each symbol's keys replace those of {@code defaults}. */
final class SymbolSection {
  private static final String[] KEYS = {
    "market",
    "inputs",
    "grace",
    "quiet-after",
    "interval",
    "settle",
    "stale-after",
    "realized-source",
    "implied-source",
    "subsampling",
    "overnight-share",
    "variance-method",
    "models",
    "seed",
    "horizons",
    "forecast-paths",
    "alerts"
  };

  private final Setting defaults;
  private final Markets markets;
  private final Path folder;
  // Thousands of symbols may share one list of models, and so one reading of its files.
  private final Map<Setting, ModelRun> runs = new HashMap<>();

  /** Parameter files with relative paths are looked for in the given folder. */
  SymbolSection(Setting defaults, Markets markets, Path folder) {
    this.defaults = defaults.only(KEYS);
    this.markets = markets;
    this.folder = folder;
  }

  /** With no symbol named, every symbol is run on the defaults. */
  Symbols read(Setting section) {
    Map<String, SymbolSettings> symbols = new HashMap<>();
    if (section.value() != null || section.items() != null) {
      section.list().forEach(name -> symbols.put(name(name, name.text()), settings(defaults)));
    } else {
      section
          .entries()
          .forEach((name, own) -> symbols.put(name(own, name), settings(merged(own.only(KEYS)))));
    }
    return new Symbols(symbols.isEmpty() ? Map.of(Symbols.ANY, settings(defaults)) : symbols);
  }

  private static String name(Setting place, String name) {
    return place.checking(() -> Checks.symbol(name));
  }

  private Setting merged(Setting own) {
    Setting alerts = defaults.get("alerts").with(own.get("alerts").entries());
    return own.with(defaults.with(own.entries()).entries()).with(Map.of("alerts", alerts));
  }

  private SymbolSettings settings(Setting symbol) {
    Setting inputs = symbol.get("inputs");
    List<Topic> topics = SymbolSettings.MARKET_TOPICS;
    return symbol.checking(
        () ->
            new SymbolSettings(
                Set.copyOf(
                    inputs.isGiven()
                        ? inputs.list().stream()
                            .map(input -> input.oneOf(topics, Topic::label))
                            .toList()
                        : topics),
                symbol.get("grace").duration(SymbolSettings.DEFAULT_GRACE),
                symbol.get("quiet-after").duration(SymbolSettings.DEFAULT_QUIET_AFTER),
                sequencing(symbol),
                monitor(symbol)));
  }

  private SequencerSettings sequencing(Setting symbol) {
    var usual = SequencerSettings.of(markets.named(symbol.get("market")));
    return new SequencerSettings(
        usual.calendar(),
        symbol.get("interval").duration(usual.interval()),
        symbol.get("settle").duration(usual.settle()),
        symbol.get("stale-after").duration(usual.staleAfter()),
        symbol.get("realized-source").constant(usual.realizedSource()),
        symbol.get("implied-source").constant(usual.impliedSource()),
        symbol.get("subsampling").flag(usual.subsampling()),
        symbol.get("overnight-share").number(usual.overnightShare()),
        symbol.get("variance-method").constant(usual.varianceMethod()));
  }

  private MonitorSettings monitor(Setting symbol) {
    Setting models = symbol.get("models");
    Setting horizons = symbol.get("horizons");
    List<Setting> chosen =
        models.isGiven()
            ? models.list()
            : List.of(Setting.text(models.place(), models.path(), ModelCatalog.DEFAULT));
    if (chosen.isEmpty()) {
      throw models.fault("must name at least one model");
    }
    var monitor =
        new MonitorSettings(
            symbol.get("seed").whole(Long.MIN_VALUE, Long.MAX_VALUE, MonitorSettings.DEFAULT_SEED),
            chosen.stream()
                .map(model -> runs.computeIfAbsent(model, same -> model.checking(() -> run(model))))
                .toList(),
            horizons.isGiven()
                ? horizons.list().stream().map(days -> days.count(Integer.MAX_VALUE, 0)).toList()
                : MonitorSettings.DEFAULT_HORIZON_DAYS,
            (int)
                symbol
                    .get("forecast-paths")
                    .whole(0, Integer.MAX_VALUE, MonitorSettings.DEFAULT_FORECAST_PATHS),
            AlertRules.defaults());
    return monitor.withAlerts(
        AlertSection.read(symbol.get("alerts"), defaults.get("alerts"), monitor));
  }

  private ModelRun run(Setting item) {
    Setting model =
        item.value() == null
            ? item
            : Setting.section(item.place(), item.path(), Map.of("model", item));
    model.only("model", "params", "filter", "particles", "jump-nodes", "lag", "learn-parameters");
    ParameterSet given =
        model.get("params").isGiven()
            ? ParameterFile.readPassed(folder.resolve(model.get("params").text()))
            : null;
    String[] label =
        (given == null ? model.get("model").text() : model.get("model").text(given.model()))
            .split(":", 2);
    ModelRun named = NamedSets.run(label[0]);
    ModelDefinition definition = named.definition();
    if (given != null) {
      NamedSets.requireNoSet(label[0]);
    }
    if (given != null && !given.model().equals(definition.name())) {
      throw model
          .get("params")
          .fault("holds parameters of " + given.model() + ", not of " + definition.name());
    }
    FilterSettings usual =
        definition.filter(
            label.length > 1
                ? label[1]
                : model.get("filter").text(definition.defaultFilter().kind()));
    var filter =
        usual.with(
            new FilterSettings.Overrides(
                model.get("particles").count(FilterSettings.MAX_PARTICLES, usual.particles()),
                count(model.get("jump-nodes")),
                count(model.get("lag")),
                model.get("learn-parameters").flag(false)));
    return new ModelRun(definition, filter, given == null ? named.parameters() : given);
  }

  private static @Nullable Integer count(Setting setting) {
    return setting.isGiven() ? setting.count(Integer.MAX_VALUE, 0) : null;
  }
}
