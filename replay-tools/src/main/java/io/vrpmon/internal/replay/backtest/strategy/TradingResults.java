package io.vrpmon.internal.replay.backtest.strategy;

import static io.vrpmon.internal.model.monitor.outputs.TraderWords.fixed;

import io.vrpmon.internal.kernels.StandardNormal;
import io.vrpmon.internal.model.monitor.outputs.TraderWords;
import io.vrpmon.internal.replay.backtest.risk.MarketDay;
import io.vrpmon.internal.replay.backtest.strategy.StrategyScore.Estimate;
import io.vrpmon.internal.replay.files.TableFormat;
import io.vrpmon.internal.replay.files.TableOutput;
import io.vrpmon.internal.replay.files.TextTable;
import io.vrpmon.internal.replay.report.Conclusion;
import io.vrpmon.internal.replay.report.HtmlPage;
import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/** One market's strategies and regressions, as files and tables. */
public final class TradingResults {
  /** Half the spread of a one-month index variance swap, in volatility points, as assumed. */
  public static final double DEFAULT_COST = 0.5;

  private static final List<Integer> RETURN_HORIZONS = List.of(21, 63, 126, 252);
  private static final String SELLING = "Selling one-month variance swaps";
  private static final List<String> SCORE_HEADER =
      List.of(
          "Market",
          "Strategy",
          "Trades",
          "A trade",
          "Over always",
          "A year",
          "Drawdown",
          "Worst 5%",
          "Worst");
  private static final String RETURNS = "Future returns on the premium";
  private static final List<String> REGRESSION_HEADER =
      List.of("Market", "Premium of", "Sessions ahead", "Slope", "t", "R squared");

  private final String symbol;
  private final double cost;
  private final List<Strategy> strategies = new ArrayList<>();
  private final List<StrategyScore> scores = new ArrayList<>();
  private final List<ReturnRegression> regressions = new ArrayList<>();

  /**
   * Trades from the day at {@code firstTest} on. Earlier days only give the signals a past.
   *
   * @param expected each model's 30-day expected variance by date
   * @param cost what a sale takes off the strike, in volatility points
   */
  public TradingResults(
      String symbol,
      List<MarketDay> history,
      int firstTest,
      Map<String, Map<LocalDate, Double>> expected,
      double cost) {
    this.symbol = symbol;
    this.cost = cost;
    Map<String, double[]> forecasts = new LinkedHashMap<>();
    expected.forEach(
        (name, byDate) ->
            forecasts.put(
                name,
                history.stream()
                    .mapToDouble(day -> byDate.getOrDefault(day.date(), Double.NaN))
                    .toArray()));
    forecasts.put(Strategy.TRAILING, Strategy.trailingVariances(history));
    double[] returns = history.stream().skip(firstTest).mapToDouble(MarketDay::logReturn).toArray();
    forecasts.forEach(
        (name, variances) -> {
          double[] signals = new double[variances.length];
          Arrays.setAll(
              signals,
              i -> TraderWords.points(history.get(i).implied()) - TraderWords.points(variances[i]));
          strategies.add(Strategy.bySignal(name, signals, history, firstTest, cost));
          double[] tested = Arrays.copyOfRange(signals, firstTest, signals.length);
          for (int horizon : RETURN_HORIZONS) {
            ReturnRegression.of(
                    name,
                    tested,
                    returns,
                    horizon,
                    history.get(history.size() - 1).sessionsPerYear())
                .ifPresent(regressions::add);
          }
        });
    Strategy always = Strategy.always(history, firstTest, cost);
    strategies.add(always);
    if (!always.decisions().isEmpty()) {
      strategies.forEach(strategy -> scores.add(StrategyScore.of(strategy, always)));
    }
  }

  /** Whether selling by a model's signal beat always selling; empty if it never sold. */
  public Optional<Conclusion> conclusion(String model) {
    return scores.stream()
        .filter(score -> score.name().equals(model) && score.trades() > 0)
        .findFirst()
        .map(
            score -> {
              Estimate edge = score.edge();
              double t = Math.abs(edge.value() / edge.error());
              double p = Double.isFinite(t) ? 2 * StandardNormal.cdf(-t) : Double.NaN;
              return new Conclusion(
                  Conclusion.Tone.of(edge.value() > 0, p),
                  "Selling variance by the signal of %s made %s points a trade, %s %s than always selling. %s. Its worst trade made %s."
                      .formatted(
                          model,
                          fixed(score.perTrade().value(), 1),
                          fixed(Math.abs(edge.value()), 1),
                          edge.value() > 0 ? "more" : "less",
                          Conclusion.chance(p),
                          fixed(-score.worstLoss(), 1)));
            });
  }

  /** What the rival strategies do, by name; nothing if no swap could be sold. */
  public Map<String, String> rivals() {
    return scores.isEmpty()
        ? Map.of()
        : new TreeMap<>(
            Map.of(
                Strategy.ALWAYS,
                "Sells a one-month variance swap at every close.",
                Strategy.TRAILING,
                "Sells as a model would, but takes the last 21 sessions' realized volatility for its forecast."));
  }

  /** Writes trades.csv, strategies.csv and return-regressions.csv. */
  public void write(Path folder, TableFormat format) throws IOException {
    try (TableOutput file =
        format.open(
            folder,
            "trades",
            "date,symbol,strategy,signal,percentile,strike,realized_volatility,cost,pnl")) {
      for (Strategy strategy : strategies) {
        for (Strategy.Decision trade : strategy.decisions()) {
          if (trade.sold()) {
            file.row(
                trade.date(),
                symbol,
                strategy.name(),
                trade.signal(),
                trade.percentile(),
                trade.strike(),
                trade.realized(),
                cost,
                trade.profit());
          }
        }
      }
      file.commit();
    }
    try (TableOutput file =
        format.open(
            folder,
            "strategies",
            "symbol,strategy,trades,pnl_per_trade,pnl_per_trade_error,over_always,over_always_error,"
                + "pnl_per_year,pnl_per_year_error,drawdown,drawdown_error,es95,es95_error,worst_loss")) {
      for (StrategyScore score : scores) {
        List<Double> cells =
            estimates(score).flatMap(one -> Stream.of(one.value(), one.error())).toList();
        file.row(symbol, score.name(), score.trades(), cells, score.worstLoss());
      }
      file.commit();
    }
    try (TableOutput file =
        format.open(
            folder,
            "return-regressions",
            "symbol,signal,horizon_sessions,days,slope,slope_error,r_squared")) {
      for (ReturnRegression fit : regressions) {
        file.row(
            symbol,
            fit.name(),
            fit.horizon(),
            fit.days(),
            fit.slope(),
            fit.error(),
            fit.explained());
      }
      file.commit();
    }
  }

  /** The strategies of some markets, for a terminal; nothing if no swap could be sold. */
  public static List<String> lines(List<TradingResults> markets) {
    List<List<String>> rows = new ArrayList<>(scoreRows(markets));
    if (rows.isEmpty()) {
      return List.of();
    }
    rows.add(0, SCORE_HEADER);
    List<String> lines = new ArrayList<>();
    lines.add(
        "%s, at a cost of %s: volatility points, with standard errors"
            .formatted(SELLING, fixed(markets.get(0).cost, 2)));
    lines.addAll(TextTable.lines(rows, 2));
    lines.add("");
    return lines;
  }

  /** Adds the strategies and regressions of some markets to a report. */
  public static void addTo(HtmlPage page, List<TradingResults> markets) {
    if (!scoreRows(markets).isEmpty()) {
      page.heading(SELLING)
          .paragraph(
              "A strategy sells at a close when implied less forecast volatility is above its own median so far, and above the cost of "
                  + fixed(markets.get(0).cost, 2)
                  + " points, which comes off the strike. Figures are in volatility points for a vega of 1; the last three are losses. "
                  + "For a year's profit and the drawdown, each close sells a 21st of that. Standard errors, in brackets, allow for the overlap of the swaps.")
          .table(SCORE_HEADER, scoreRows(markets));
    }
    List<List<String>> rows =
        markets.stream()
            .flatMap(market -> market.regressions.stream().map(market::regressionRow))
            .toList();
    if (!rows.isEmpty()) {
      page.heading(RETURNS)
          .paragraph(
              "The slope is in per cent a year of return for each volatility point of premium, fitted over the whole test. "
                  + "Its t allows for overlap by Hodrick's method; between -2 and 2 it could well be chance.")
          .table(REGRESSION_HEADER, rows);
    }
  }

  private static List<List<String>> scoreRows(List<TradingResults> markets) {
    return markets.stream()
        .flatMap(market -> market.scores.stream().map(market::scoreRow))
        .toList();
  }

  private List<String> scoreRow(StrategyScore score) {
    List<String> row = new ArrayList<>(List.of(symbol, score.name(), fixed(score.trades(), 0)));
    estimates(score)
        .forEach(one -> row.add(fixed(one.value(), 1) + " (" + fixed(one.error(), 1) + ")"));
    row.add(fixed(score.worstLoss(), 1));
    return row;
  }

  private List<String> regressionRow(ReturnRegression fit) {
    return List.of(
        symbol,
        fit.name(),
        String.valueOf(fit.horizon()),
        fixed(fit.slope(), 2),
        fixed(fit.slope() / fit.error(), 1),
        TraderWords.percent(fit.explained(), 1));
  }

  private static Stream<Estimate> estimates(StrategyScore score) {
    return Stream.of(
        score.perTrade(), score.edge(), score.yearly(), score.drawdown(), score.shortfall());
  }
}
