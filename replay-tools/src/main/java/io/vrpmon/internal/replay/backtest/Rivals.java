package io.vrpmon.internal.replay.backtest;

import io.vrpmon.internal.replay.backtest.risk.PlainRivals;
import io.vrpmon.internal.replay.backtest.risk.PooledRegression;
import io.vrpmon.internal.replay.report.HtmlPage;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What each baseline and rival is, for a report's reader. */
final class Rivals {
  private static final Map<String, String> PLAIN =
      Map.of(
          PlainRivals.SCALED_IMPLIED,
          "The market's 30-day implied variance, times the mean ratio of past outcomes to it.",
          PooledRegression.NAME,
          "Implied variance times a regression on averages of squared returns, implied variance and moves. It is fitted on the other markets' test days, which flatters it a little.",
          PlainRivals.PAST_SQUARES,
          "An average of past squared moves, with a half-life of 5 sessions, as a sign of a large move to come.",
          PlainRivals.PAST_COUNT,
          "The same average of the count of large moves.");

  private Rivals() {}

  /** Explains those among the headlines' forecasters, and then the others that are given. */
  static void addTo(HtmlPage page, List<Headline> headlines, Map<String, String> others) {
    Map<String, String> all = new LinkedHashMap<>();
    headlines.stream()
        .map(Headline::forecaster)
        .filter(PLAIN::containsKey)
        .forEach(name -> all.put(name, PLAIN.getOrDefault(name, "")));
    all.putAll(others);
    page.heading("The baselines")
        .paragraph(
            "A model earns its keep only if it beats simple arithmetic on the same data. Unless a row says otherwise, each baseline knew only the past.")
        .table(
            List.of("Baseline", "What it says"),
            all.entrySet().stream().map(one -> List.of(one.getKey(), one.getValue())).toList());
  }
}
