package io.vrpmon.internal.replay.backtest;

import io.vrpmon.internal.replay.backtest.risk.DayScores;
import io.vrpmon.internal.replay.backtest.risk.ScoredDay;
import io.vrpmon.internal.replay.report.Cells;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * One row of a backtest's summary: a model or a rival on one market, or over all of them.
 *
 * @param figures only those that could be worked out
 */
public record Headline(String symbol, String forecaster, Map<Headline.Figure, Double> figures) {
  /** The row that averages the markets' figures, and adds up their counts. */
  public static final String MEAN = "mean";

  /** The row that scores all markets' days as one sample. */
  public static final String ALL = "all";

  private enum Format {
    COUNT,
    RATIO,
    SHARE
  }

  /** The summary's columns, in order. */
  public enum Figure {
    DAYS("Days", Format.COUNT),
    QLIKE("QLIKE", Format.RATIO),
    QLIKE_RATIO("QLIKE ratio", Format.RATIO),
    MEAN_RATIO("Mean ratio", Format.RATIO),
    INVERTED("Inverted", Format.SHARE),
    POSITIVE_PREMIUM("Inverted, own rate", Format.SHARE),
    RISK_AVERSION_0_30("Risk aversion 0-30", Format.SHARE),
    AUC("AUC", Format.RATIO),
    SHOCKS("Shocks", Format.COUNT),
    SHOCKS_ALERTED("Alerted", Format.SHARE),
    ALERT_STARTS("Starts a year", Format.RATIO),
    ALERT_ON("Alert on", Format.SHARE),
    SHOCK_LIFT("Shock lift", Format.RATIO),
    LARGE_MOVE_LIFT("Large-move lift", Format.RATIO),
    RV_RATIO_1("RV ratio, 1", Format.RATIO),
    RV_RATIO_22("RV ratio, 22", Format.RATIO),
    COVERAGE90_1("Coverage, 1", Format.SHARE),
    COVERAGE90_22("Coverage, 22", Format.SHARE),
    COVERAGE90_SWAP("Coverage, swap", Format.SHARE),
    VAR99_EXCEEDED("VaR 99 exceeded", Format.SHARE);

    final String title;
    private final Format format;

    Figure(String title, Format format) {
      this.title = title;
      this.format = format;
    }

    /** For a CSV file, where a count has no decimals. */
    Object cell(double value) {
      return format == Format.COUNT && !Double.isNaN(value) ? (Object) Math.round(value) : value;
    }

    String show(double value) {
      return switch (format) {
        case COUNT -> Cells.fixed(value, 0);
        case RATIO -> Cells.fixed(value, 3);
        case SHARE -> Cells.percent(value, 1);
      };
    }
  }

  public Headline {
    Map<Figure, Double> finite = new EnumMap<>(Figure.class);
    finite.putAll(figures);
    finite.values().removeIf(value -> !Double.isFinite(value));
    figures = Collections.unmodifiableMap(finite);
  }

  /** Scores some days, and adds figures that come from elsewhere. */
  static Headline of(
      String symbol, String forecaster, List<ScoredDay> days, Map<Figure, Double> others) {
    DayScores scores = new DayScores(days);
    Map<Figure, Double> figures = new HashMap<>(others);
    if (scores.settledDays() > 0) {
      figures.put(Figure.DAYS, scores.settledDays());
    }
    figures.put(Figure.QLIKE, scores.qlike());
    figures.put(Figure.QLIKE_RATIO, scores.qlikeRatio());
    figures.put(Figure.MEAN_RATIO, scores.meanRatio());
    figures.put(Figure.INVERTED, scores.invertedShare());
    figures.put(Figure.POSITIVE_PREMIUM, scores.positivePremiumShare());
    figures.put(Figure.RISK_AVERSION_0_30, scores.plausibleRiskAversionShare());
    figures.put(Figure.AUC, scores.areaUnderRoc());
    figures.put(Figure.SHOCKS, scores.shocks());
    figures.put(Figure.SHOCKS_ALERTED, scores.shocksAlerted());
    figures.put(Figure.ALERT_STARTS, scores.alertStartsPerYear());
    figures.put(Figure.ALERT_ON, scores.alertOnShare());
    figures.put(Figure.SHOCK_LIFT, scores.shockLift());
    figures.put(Figure.LARGE_MOVE_LIFT, scores.largeMoveLift());
    return new Headline(symbol, forecaster, figures);
  }

  /** The mean row. Each figure is averaged over the markets that have it. */
  static Headline mean(String forecaster, List<Headline> markets) {
    Map<Figure, Double> figures = new HashMap<>();
    for (Figure figure : Figure.values()) {
      DoubleSummaryStatistics known =
          markets.stream()
              .mapToDouble(market -> market.get(figure))
              .filter(Double::isFinite)
              .summaryStatistics();
      if (known.getCount() > 0) {
        figures.put(figure, figure.format == Format.COUNT ? known.getSum() : known.getAverage());
      }
    }
    return new Headline(MEAN, forecaster, figures);
  }

  /** The row of summary.csv, by column. */
  public Map<String, Object> cells() {
    Map<String, Object> cells = new LinkedHashMap<>();
    cells.put("symbol", symbol);
    cells.put("model", forecaster);
    for (Figure figure : Figure.values()) {
      cells.put(figure.name().toLowerCase(Locale.ROOT), figure.cell(get(figure)));
    }
    return cells;
  }

  /** NaN if it could not be worked out. */
  public double get(Figure figure) {
    return figures.getOrDefault(figure, Double.NaN);
  }
}
