package io.vrpmon.internal.app.today;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.vrpmon.History;
import io.vrpmon.internal.api.LibraryAccess;
import io.vrpmon.internal.app.Cli;
import io.vrpmon.internal.model.inference.families.ModelCatalog;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.journal.PositionEntry;
import io.vrpmon.internal.model.market.swaps.ScheduledSwap;
import io.vrpmon.internal.model.market.swaps.VarianceSwap;
import io.vrpmon.internal.model.monitor.fold.ModelRun;
import io.vrpmon.internal.model.monitor.fold.Monitor;
import io.vrpmon.internal.model.monitor.fold.MonitorSettings;
import io.vrpmon.internal.model.monitor.outputs.Output;
import io.vrpmon.internal.replay.history.MarketHistory;
import io.vrpmon.internal.testing.Prerequisites;
import java.io.IOException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Sells a one-month swap at regular closes of real markets, and holds it to expiry. */
@Tag("statistical")
class SharedMarketsSwapTest {
  private static final int WARM_UP = 500;

  /** Sessions between two sales. {@code -Dswap.step=3} measures more finely. */
  private static final int STEP = Integer.getInteger("swap.step", 42);

  private static final int SEEDS = Integer.getInteger("swap.seeds", 3);

  private static final List<String> FILES =
      List.of(
          "spx-2000-2020",
          "markets/aex",
          "markets/dax",
          "markets/ftse",
          "markets/nikkei",
          "markets/hang-seng",
          "markets/oil",
          "markets/euro");

  private record Sale(double loss, double var95, double var99) {}

  @Test
  void theLossOfAShortSwapPassesItsValueAtRiskAboutAsOftenAsItShould() {
    List<Sale> all = new ArrayList<>();
    for (String file : FILES) {
      List<Sale> sales =
          sales(
              LibraryAccess.unwrap(
                  History.read(Prerequisites.data("daily/" + file + ".csv")), MarketHistory.class));
      print(file, sales);
      all.addAll(sales);
    }
    print("all", all);
    assertThat(all.stream().filter(sale -> sale.loss > sale.var95).count() / (double) all.size())
        .isBetween(0.03, 0.08);
  }

  /** The seed moves the filter's particles as well as the swap's paths. */
  @ParameterizedTest
  @ValueSource(strings = {"2019-12-31", "2020-03-31"})
  void theLossThatComesOnceIn100TimesHardlyMovesWithTheSeed(String date) throws IOException {
    double[] losses = new double[SEEDS];
    for (int seed = 0; seed < SEEDS; seed++) {
      Cli sheet =
          Cli.ok(
              "today",
              "--daily",
              Prerequisites.data("daily/spx-2000-2020.csv"),
              "--from=2017-01-01",
              "--to",
              date,
              "--seed",
              seed + 1,
              "--swap=vega=-100000,strike=19,days=30",
              "--json");
      losses[seed] = new ObjectMapper().readTree(sheet.out()).at("/book/var99").asDouble();
    }
    double mean = DoubleStream.of(losses).average().orElseThrow();
    double furthest =
        DoubleStream.of(losses).map(loss -> Math.abs(loss / mean - 1)).max().orElseThrow();
    System.out.printf(
        Locale.ROOT,
        "%s: the 99%% loss is within %.1f%% of its mean in %s%n",
        date,
        100 * furthest,
        Arrays.toString(losses));

    assertThat(furthest).isLessThan(0.05);
  }

  private static void print(String name, List<Sale> sales) {
    System.out.printf(
        Locale.ROOT,
        "%s: %d starts, %.1f%% beyond the 95%% loss, %.1f%% beyond the 99%% loss%n",
        name,
        sales.size(),
        100.0 * sales.stream().filter(sale -> sale.loss > sale.var95).count() / sales.size(),
        100.0 * sales.stream().filter(sale -> sale.loss > sale.var99).count() / sales.size());
  }

  private static List<Sale> sales(MarketHistory market) {
    List<ModelRun> runs = List.of(ModelRun.of(ModelCatalog.named(ModelCatalog.DEFAULT)));
    MonitorSettings usual = MonitorSettings.of(runs);
    Monitor monitor =
        new Monitor(
            market.symbol(),
            new MonitorSettings(usual.seed(), runs, List.of(30), 256, usual.alerts()));
    List<Observation> days = market.sessions();
    List<Sale> sales = new ArrayList<>();
    for (int i = 0; i < days.size() - 25; i++) {
      Observation day = days.get(i);
      monitor.skim(day, output -> {});
      if (i >= WARM_UP && i % STEP == 0) {
        LocalDate expiry = day.date().plusDays(30);
        var terms = new VarianceSwap("a", -1, 20, day.date(), expiry, VarianceSwap.NO_CAP);
        ScheduledSwap swap = ScheduledSwap.of(terms, market.calendar());
        double squares =
            days.subList(i + 1, i + 25).stream()
                .filter(later -> !later.date().isAfter(expiry))
                .mapToDouble(later -> later.logReturn() * later.logReturn())
                .sum();
        double loss = (252e4 * squares / swap.sessions().size() - 400) / 40;
        monitor.accept(
            new PositionEntry(day.date(), day.time(), "a", swap, false),
            output -> {
              if (output instanceof Output.Valuation valued && !Double.isNaN(loss)) {
                sales.add(
                    new Sale(
                        loss,
                        valued.book().tail(0.95).valueAtRisk(),
                        valued.book().tail(0.99).valueAtRisk()));
              }
            });
      }
    }
    return sales;
  }
}
