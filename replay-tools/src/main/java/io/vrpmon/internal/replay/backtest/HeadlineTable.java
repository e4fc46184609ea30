package io.vrpmon.internal.replay.backtest;

import io.vrpmon.internal.replay.files.TextTable;
import io.vrpmon.internal.replay.report.HtmlPage;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.stream.Stream;

/** The summary's figures in groups that can be read at a glance, on a page or at a terminal. */
enum HeadlineTable {
  PREMIUM(
      "Expected variance over 30 days",
      "The outcome is the variance of the next 21 close-to-close returns, which a swap pays on. "
          + "The QLIKE ratio is against implied variance times its own past ratio to the outcome; under 1 is better. "
          + "The mean ratio is the mean forecast over the mean outcome. "
          + "The premium is inverted when expected variance is above the market's implied variance.",
      Headline.Figure.DAYS,
      Headline.Figure.RISK_AVERSION_0_30),
  SHOCKS(
      "Intensity and the spike alert",
      "AUC is the area under the ROC curve for a large move, one beyond 2.5 implied standard deviations, on the next day; 0.5 is chance. "
          + "A shock is a move beyond 2% and 3 deviations, up or down, and is alerted if the spike alert is on at its close. "
          + "A lift is how many times as frequent such days are after a close with the alert on as after any close.",
      Headline.Figure.AUC,
      Headline.Figure.LARGE_MOVE_LIFT),
  DENSITIES(
      "Densities",
      "The RV ratio is the QLIKE of realized-variance forecasts over the best baseline's, 1 and 22 sessions ahead. "
          + "Coverage is of their 90% intervals, and of that of the variance which a 30-day swap pays on. Value at risk is over one session.",
      Headline.Figure.RV_RATIO_1,
      Headline.Figure.VAR99_EXCEEDED);

  private final String heading;
  private final String explanation;
  private final Headline.Figure first;
  private final Headline.Figure last;

  HeadlineTable(String heading, String explanation, Headline.Figure first, Headline.Figure last) {
    this.heading = heading;
    this.explanation = explanation;
    this.first = first;
    this.last = last;
  }

  static void addTo(HtmlPage page, List<Headline> headlines) {
    for (HeadlineTable table : values()) {
      List<List<String>> rows = table.rows(headlines);
      if (!rows.isEmpty()) {
        page.heading(table.heading).paragraph(table.explanation).table(table.header(), rows);
      }
    }
  }

  /** Every table that has rows, in aligned columns, each followed by an empty line. */
  static List<String> lines(List<Headline> headlines) {
    List<String> lines = new ArrayList<>();
    for (HeadlineTable table : values()) {
      List<List<String>> rows = new ArrayList<>(table.rows(headlines));
      if (!rows.isEmpty()) {
        rows.add(0, table.header());
        lines.add(table.heading);
        lines.addAll(TextTable.lines(rows, 2));
        lines.add("");
      }
    }
    return lines;
  }

  private List<String> header() {
    return Stream.concat(Stream.of("Market", "Forecaster"), figures().map(one -> one.title))
        .toList();
  }

  private List<List<String>> rows(List<Headline> headlines) {
    return headlines.stream()
        .filter(row -> figures().anyMatch(row.figures()::containsKey))
        .map(
            row ->
                Stream.concat(
                        Stream.of(row.symbol(), row.forecaster()),
                        figures().map(figure -> figure.show(row.get(figure))))
                    .toList())
        .toList();
  }

  private Stream<Headline.Figure> figures() {
    return EnumSet.range(first, last).stream();
  }
}
