package io.vrpmon.internal.replay.backtest;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.monitor.fold.MonitorSettings;
import io.vrpmon.internal.replay.backtest.risk.PooledRegression;
import io.vrpmon.internal.replay.backtest.risk.ScoredDay;
import io.vrpmon.internal.replay.backtest.strategy.TradingResults;
import io.vrpmon.internal.replay.files.AtomicFile;
import io.vrpmon.internal.replay.files.FileNames;
import io.vrpmon.internal.replay.files.TableFormat;
import io.vrpmon.internal.replay.files.TableOutput;
import io.vrpmon.internal.replay.report.Conclusion;
import io.vrpmon.internal.replay.report.HtmlPage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Function;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.Stream;

/** The backtests of one or more markets, and their summary. */
public final class Scoreboard {
  private final List<MarketBacktest> markets;
  private final List<Headline> headlines = new ArrayList<>();

  /**
   * Runs the tests, as many markets at a time as there are processors.
   *
   * @param settings what all markets share; each market brings its own runs
   * @param tradingCost what selling a swap takes off its strike, in volatility points
   * @param progress is told the share of each symbol's test that is done
   */
  public Scoreboard(
      List<TestedMarket> tested,
      MonitorSettings settings,
      Schedule schedule,
      double tradingCost,
      ObjDoubleConsumer<String> progress) {
    Set<String> folders = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    for (TestedMarket market : tested) {
      if (!folders.add(FileNames.of(market.symbol()))) {
        throw new InvalidInputException("two markets are called " + FileNames.of(market.symbol()));
      }
      // A refusal comes now, not after the other markets' tests.
      market.models().forEach(model -> Hindsight.caveat(model, market));
    }
    markets =
        inParallel(
            tested,
            market -> new MarketBacktest(market, settings, schedule, tradingCost, progress));
    summarise();
  }

  /** By forecaster, then by market. With several markets, their mean and all their days follow. */
  public List<Headline> headlines() {
    return Collections.unmodifiableList(headlines);
  }

  /** What the parameters may know of the test. A reader must see this before any score. */
  public List<String> hindsight() {
    return merged(MarketBacktest::hindsight);
  }

  /** What else a reader of the scores must know, one sentence each. */
  public List<String> caveats() {
    return merged(MarketBacktest::caveats);
  }

  /** The scores for a terminal. */
  public List<String> lines() {
    List<String> lines = new ArrayList<>(HeadlineTable.lines(headlines));
    lines.addAll(TradingResults.lines(trading()));
    lines.addAll(merged(market -> market.tally.lines()));
    if (markets.size() == 1) {
      Conclusions.of(markets.get(0))
          .forEach(one -> lines.add(one.tone().word() + ": " + one.text()));
    }
    return lines;
  }

  /**
   * Writes summary.csv and report.html. Of several markets, each has a folder for its own files.
   */
  public void write(Path folder, TableFormat format) throws IOException {
    if (markets.size() == 1) {
      markets.get(0).write(folder, format);
    } else {
      for (MarketBacktest market : markets) {
        market.write(folder.resolve(FileNames.of(market.symbol())), format);
      }
      AtomicFile.write(folder.resolve("report.html"), page());
    }
    String header = String.join(",", headlines.get(0).cells().keySet());
    try (TableOutput file = format.open(folder, "summary", header)) {
      headlines.forEach(row -> file.row(row.cells().values()));
      file.commit();
    }
  }

  private void summarise() {
    Map<String, List<Headline>> rows = new LinkedHashMap<>();
    Map<String, List<ScoredDay>> allDays = new HashMap<>();
    List<PooledRegression> parts = markets.stream().map(MarketBacktest::regressors).toList();
    for (int i = 0; i < markets.size(); i++) {
      MarketBacktest market = markets.get(i);
      List<PooledRegression> others = new ArrayList<>(parts);
      List<ScoredDay> regressed = others.remove(i).fittedOn(others);
      Map<String, List<ScoredDay>> said = new LinkedHashMap<>(market.said());
      if (!regressed.isEmpty()) {
        said.put(PooledRegression.NAME, regressed);
      }
      said.forEach(
          (name, days) -> {
            rows.computeIfAbsent(name, any -> new ArrayList<>()).add(market.headline(name, days));
            allDays.computeIfAbsent(name, any -> new ArrayList<>()).addAll(days);
          });
    }
    rows.forEach(
        (name, byMarket) -> {
          headlines.addAll(byMarket);
          if (markets.size() > 1) {
            headlines.add(Headline.mean(name, byMarket));
            headlines.add(
                Headline.of(Headline.ALL, name, allDays.getOrDefault(name, List.of()), Map.of()));
          }
        });
  }

  private List<TradingResults> trading() {
    return markets.stream().map(market -> market.trading).toList();
  }

  private String page() {
    HtmlPage page = new HtmlPage("Backtest of " + markets.size() + " markets");
    Stream.concat(hindsight().stream(), caveats().stream())
        .forEach(text -> page.verdict(false, text));
    page.paragraph(
        "Each forecast was made at a close, from what was known by then. The row called mean averages the markets, and the row called all scores their days as one sample. "
            + "Each market has a report of its own, in the folder of its name.");
    List<Conclusion> found = new ArrayList<>();
    Map<String, String> rivals = new LinkedHashMap<>();
    for (MarketBacktest market : markets) {
      Conclusions.of(market)
          .forEach(
              one -> found.add(new Conclusion(one.tone(), market.symbol() + ": " + one.text())));
      rivals.putAll(market.realized.baselines());
      rivals.putAll(market.trading.rivals());
    }
    found.sort(Comparator.comparing(Conclusion::tone));
    page.heading("Findings").conclusions(found);
    merged(market -> market.tally.lines()).forEach(page::paragraph);
    HeadlineTable.addTo(page, headlines);
    TradingResults.addTo(page, trading());
    Rivals.addTo(page, headlines, rivals);
    return page.render();
  }

  /** Each sentence once, led by its markets unless it holds for all. */
  private List<String> merged(Function<MarketBacktest, List<String>> sentences) {
    Map<String, Set<String>> symbols = new LinkedHashMap<>();
    for (MarketBacktest market : markets) {
      for (String sentence : sentences.apply(market)) {
        symbols.computeIfAbsent(sentence, any -> new LinkedHashSet<>()).add(market.symbol());
      }
    }
    return symbols.entrySet().stream()
        .map(
            entry ->
                entry.getValue().size() == markets.size()
                    ? entry.getKey()
                    : String.join(", ", entry.getValue()) + ": " + entry.getKey())
        .toList();
  }

  private static List<MarketBacktest> inParallel(
      List<TestedMarket> tested, Function<TestedMarket, MarketBacktest> run) {
    ExecutorService threads =
        Executors.newFixedThreadPool(Runtime.getRuntime().availableProcessors());
    try {
      List<CompletableFuture<MarketBacktest>> running =
          tested.stream()
              .map(market -> CompletableFuture.supplyAsync(() -> run.apply(market), threads))
              .toList();
      return running.stream().map(CompletableFuture::join).toList();
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    } finally {
      threads.shutdownNow();
    }
  }
}
