package io.vrpmon.internal.replay.report;

import static io.vrpmon.internal.replay.report.Cells.column;
import static io.vrpmon.internal.replay.report.MarketLevels.volatilityPoints;

import io.vrpmon.internal.model.market.journal.JournalEntry;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.journal.ParameterSet;
import io.vrpmon.internal.model.monitor.explanation.Explanation;
import io.vrpmon.internal.model.monitor.outputs.Output;
import io.vrpmon.internal.replay.files.AtomicFile;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Gathers one symbol's replay into a page on which any of its days can be looked up. */
public final class ReplayReport implements Consumer<Output> {
  private record MarketDay(LocalDate date, double realized, double implied) {}

  private final String symbol;
  private final ZoneId zone;
  private final List<MarketDay> market = new ArrayList<>();
  private final Map<String, ModelHistory> models = new LinkedHashMap<>();
  private final SymbolDays days = new SymbolDays();
  private final Map<List<String>, Integer> episodes = new LinkedHashMap<>();
  private final Set<String> onDefaults = new LinkedHashSet<>();
  private boolean priced;

  /** Times are shown in the given zone, the market's. */
  public ReplayReport(String symbol, ZoneId zone) {
    this.symbol = symbol;
    this.zone = zone;
  }

  /** Takes the market's own figures, to set beside the models'. */
  public void observe(JournalEntry entry) {
    days.observe(entry);
    priced |= entry instanceof Observation any && PremiumCaveats.pricesVariance(any);
    if (entry instanceof Observation seen && seen.isFinal()) {
      market.add(
          new MarketDay(
              seen.date(),
              seen.realized().variance() * seen.agenda().yearScale(),
              MarketLevels.monthImplied(seen)));
    }
  }

  @Override
  public void accept(Output output) {
    days.accept(output);
    String model = output.stamp().model();
    if (output instanceof Output.Alert alert) {
      episodes.merge(List.of(model, alert.rule()), alert.firing() ? 1 : 0, Integer::sum);
    } else if (output.stamp().isFinal()) {
      models.computeIfAbsent(model, ModelHistory::new).accept(output);
    }
    if (output instanceof Output.State
        && output.stamp().parameterVersion().equals(ParameterSet.DEFAULT_VERSION)) {
      onDefaults.add(output.stamp().model());
    }
  }

  /** Takes the explanation of a close, after its outputs. */
  public void explain(Explanation explanation) {
    days.accept(explanation);
  }

  /** Why these inputs may not bear out the premium, one sentence each. */
  public List<String> caveats() {
    return Stream.concat(
            PremiumCaveats.ofMarket(
                priced, market.stream().mapToDouble(MarketDay::implied), onDefaults)
                .stream(),
            models.values().stream().flatMap(model -> model.inversion().stream()))
        .toList();
  }

  public void write(Path file) {
    HtmlPage page = new HtmlPage("Replay of " + symbol);
    if (market.isEmpty()) {
      page.verdict(false, "No session closed within the dates of this replay.");
    } else {
      introduce(page);
    }
    if (!days.isEmpty()) {
      page.explorer(days.tree(symbol, zone));
    }
    if (!episodes.isEmpty()) {
      page.heading("Episodes by rule")
          .table(
              List.of("Model", "Rule", "Episodes"),
              episodes.entrySet().stream()
                  .map(
                      rule ->
                          List.of(
                              rule.getKey().get(0),
                              rule.getKey().get(1),
                              rule.getValue().toString()))
                  .toList());
    }
    if (!market.isEmpty()) {
      lastClose(page);
      marketChart(page);
    }
    AtomicFile.write(file, page.render());
  }

  private void introduce(HtmlPage page) {
    page.paragraph(
        "%s from %s to %s, with times in %s. Pick a date, or click a chart, to see that day; drag across a chart to zoom. The premium is implied less expected volatility, in points, and is rich or cheap by its own history."
            .formatted(
                Cells.sessions(market.size()),
                market.get(0).date(),
                market.get(market.size() - 1).date(),
                zone));
    models
        .values()
        .forEach(model -> model.hindsight().ifPresent(warning -> page.verdict(false, warning)));
    caveats().forEach(caveat -> page.verdict(false, caveat));
  }

  private void lastClose(HtmlPage page) {
    page.heading("At the last close")
        .table(
            ModelHistory.SUMMARY_HEADER,
            models.values().stream().flatMap(model -> model.summary().stream()).toList());
    List<List<String>> forecasts =
        models.values().stream().flatMap(ModelHistory::forecasts).toList();
    if (!forecasts.isEmpty()) {
      page.paragraph(
              "Forecasts at that close. Losses are shares of value. The last column says how often the 90% interval held realized variance in this replay.")
          .table(ModelHistory.FORECAST_HEADER, forecasts);
    }
  }

  private void marketChart(HtmlPage page) {
    double[] dates = Chart.days(market.stream().map(MarketDay::date).toList());
    if (dates.length > 1
        && market.stream().anyMatch(day -> day.realized() > 0 || day.implied() > 0)) {
      page.heading("The market")
          .chart(
              Chart.overDates("Realized and implied volatility", "volatility points")
                  .logScale()
                  .line(
                      "realized in trading hours",
                      dates,
                      column(market, day -> volatilityPoints(day.realized())))
                  .line(
                      "implied, 30 days",
                      dates,
                      column(market, day -> volatilityPoints(day.implied()))));
    }
  }
}
