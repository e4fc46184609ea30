package io.vrpmon.internal.replay.report;

import static io.vrpmon.internal.replay.report.Cells.column;
import static io.vrpmon.internal.replay.report.MarketLevels.volatilityPoints;

import io.vrpmon.internal.model.core.Quantiles;
import io.vrpmon.internal.model.core.Units;
import io.vrpmon.internal.model.market.journal.Channel;
import io.vrpmon.internal.model.market.journal.JournalEntry;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.journal.ParameterSet;
import io.vrpmon.internal.model.monitor.outputs.Output;
import io.vrpmon.internal.model.monitor.outputs.Stamp;
import io.vrpmon.internal.replay.files.AtomicFile;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Gathers one symbol's replay into a page. It keeps a few figures a session, and only the last
 * session's nowcasts.
 */
public final class ReplayReport implements Consumer<Output> {
  private static final int LISTED_ALERTS = 25;

  /**
   * A median implied volatility outside these two levels is unlike the S&amp;P 500's. The VIX has
   * never closed under the first, nor had a year's median over the second.
   */
  private static final double QUIET_POINTS = 9;

  private static final double WILD_POINTS = 45;

  private record MarketDay(LocalDate date, double realized, double implied) {}

  private final String symbol;
  private final ZoneId zone;
  private final List<MarketDay> market = new ArrayList<>();
  private final Map<String, ModelHistory> models = new LinkedHashMap<>();
  private final Deque<Output.Alert> recentAlerts = new ArrayDeque<>();
  private final Map<List<String>, Output.Alert> firing = new LinkedHashMap<>();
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
    priced |=
        entry instanceof Observation any
            && Stream.of(Channel.IMPLIED, Channel.CUMULANTS, Channel.OPTIONS).anyMatch(any::has);
    if (entry instanceof Observation seen && seen.isFinal()) {
      market.add(
          new MarketDay(seen.date(), seen.realized().variance(), MarketLevels.monthImplied(seen)));
    }
  }

  @Override
  public void accept(Output output) {
    if (output instanceof Output.Alert alert) {
      note(alert);
    } else {
      models
          .computeIfAbsent(output.stamp().model(), name -> new ModelHistory(name, zone))
          .accept(output);
    }
    if (output instanceof Output.State
        && output.stamp().parameterVersion().equals(ParameterSet.DEFAULT_VERSION)) {
      onDefaults.add(output.stamp().model());
    }
  }

  /** Why these inputs may not bear out the premium, one sentence each. */
  public List<String> caveats() {
    return Stream.concat(
            marketCaveat().stream(),
            models.values().stream().flatMap(model -> model.inversion().stream()))
        .toList();
  }

  private Optional<String> marketCaveat() {
    if (!priced) {
      return Optional.of(
          "No option price or implied variance was seen on these dates, so the premium rests on the parameters and not on the market.");
    }
    double[] levels =
        market.stream()
            .mapToDouble(day -> volatilityPoints(day.implied()))
            .filter(Double::isFinite)
            .sorted()
            .toArray();
    double median = levels.length == 0 ? Double.NaN : Quantiles.orderStatistic(levels, 50);
    boolean unlike =
        median < QUIET_POINTS || (median > WILD_POINTS && levels.length >= Units.SESSIONS_PER_YEAR);
    return onDefaults.isEmpty() || !unlike
        ? Optional.empty()
        : Optional.of(
            "Implied volatility is about %s points, far from that of the markets for which the default parameters of %s were made. Backtest them on this market, or calibrate your own."
                .formatted(Cells.fixed(median, 0), String.join(" and ", onDefaults)));
  }

  public void write(Path file) {
    HtmlPage page = new HtmlPage("Replay of " + symbol);
    if (market.isEmpty()) {
      page.verdict(false, "No session closed within the dates of this replay.");
    } else {
      summary(page);
      double[] days = Chart.days(market.stream().map(MarketDay::date).toList());
      if (days.length > 1
          && market.stream().anyMatch(day -> day.realized() > 0 || day.implied() > 0)) {
        page.heading("The market")
            .chart(
                Chart.overDates("Realized and implied volatility", "volatility points")
                    .logScale()
                    .line(
                        "realized in trading hours",
                        days,
                        column(market, day -> volatilityPoints(day.realized())))
                    .line(
                        "implied, 30 days",
                        days,
                        column(market, day -> volatilityPoints(day.implied()))));
      }
    }
    models.values().forEach(model -> model.write(page));
    alerts(page);
    AtomicFile.write(file, page.render());
  }

  private void note(Output.Alert alert) {
    List<String> key = List.of(source(alert), alert.rule());
    firing.remove(key);
    if (alert.firing()) {
      firing.put(key, alert);
      episodes.merge(key, 1, Integer::sum);
      recentAlerts.addFirst(alert);
      if (recentAlerts.size() > LISTED_ALERTS) {
        recentAlerts.removeLast();
      }
    }
  }

  private void summary(HtmlPage page) {
    page.paragraph(
        "%s from %s to %s. The premium is the variance that a model expects less the variance that options price, so it is normally negative. It is in variance points: a volatility of 20 is 400."
            .formatted(
                Cells.sessions(market.size()),
                market.get(0).date(),
                market.get(market.size() - 1).date()));
    models
        .values()
        .forEach(model -> model.hindsight().ifPresent(warning -> page.verdict(false, warning)));
    caveats().forEach(caveat -> page.verdict(false, caveat));
    page.heading("At the last close")
        .table(
            ModelHistory.SUMMARY_HEADER,
            models.values().stream().flatMap(model -> model.summary().stream()).toList());
    firing
        .values()
        .forEach(
            alert ->
                page.verdict(
                    false,
                    "%s (%s) is still firing. It started at %s with: %s"
                        .formatted(alert.rule(), source(alert), when(alert), alert.message())));
  }

  private void alerts(HtmlPage page) {
    page.heading("Alerts");
    if (episodes.isEmpty()) {
      page.paragraph("No alert started in this replay.");
      return;
    }
    page.table(
            List.of("Source", "Rule", "Episodes"),
            episodes.entrySet().stream()
                .map(
                    rule ->
                        List.of(
                            rule.getKey().get(0), rule.getKey().get(1), rule.getValue().toString()))
                .toList())
        .paragraph("The latest to start; alerts.csv has them all.")
        .table(
            List.of("Started (" + zone + ")", "Source", "Rule", "What was seen"),
            recentAlerts.stream()
                .map(alert -> List.of(when(alert), source(alert), alert.rule(), alert.message()))
                .toList());
  }

  private String when(Output.Alert alert) {
    Stamp stamp = alert.stamp();
    return stamp.date()
        + " "
        + (stamp.isFinal() ? "close" : LocalTime.ofInstant(stamp.time(), zone));
  }

  private static String source(Output.Alert alert) {
    return alert.stamp().model().isEmpty() ? "inputs" : alert.stamp().model();
  }
}
