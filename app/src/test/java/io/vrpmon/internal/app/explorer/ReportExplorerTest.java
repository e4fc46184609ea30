package io.vrpmon.internal.app.explorer;

import static io.vrpmon.internal.app.explorer.SharedBrowser.PHONE;
import static io.vrpmon.internal.app.explorer.SharedBrowser.WIDE;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.vrpmon.internal.app.Cli;
import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.model.market.calendar.ExchangeCalendar;
import io.vrpmon.internal.model.market.events.MarketEvent;
import io.vrpmon.internal.page.Browser;
import io.vrpmon.internal.replay.simulation.SimulatedMarket;
import io.vrpmon.internal.testing.Prerequisites;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The commands' reports in a browser, opened as files. */
@Tag("integration")
class ReportExplorerTest {
  private static final String AWKWARD = "</script><i id=made>";

  @TempDir static Path folder;
  private static Browser browser;

  @BeforeAll
  static void backtestParametersThatUnderstateRisk() throws IOException {
    browser = SharedBrowser.get();
    Path daily = folder.resolve("daily.csv");
    var random = new RandomStream(1);
    List<String> rows = new ArrayList<>(List.of("date,close,rv,iv_30d"));
    double price = 100;
    // One return in ten is a fall that neither realized nor implied variance foretells.
    for (LocalDate date : LocalDate.of(2021, 1, 4).datesUntil(LocalDate.of(2022, 7, 1)).toList()) {
      if (ExchangeCalendar.named("XNYS").session(date).isPresent()) {
        price *= Math.exp(random.uniform() < 0.1 ? -0.03 : 0.003 + 0.004 * random.normal());
        rows.add(
            date
                + ","
                + price
                + ","
                + 2e-5 * Math.exp(0.3 * random.normal())
                + ","
                + (8 + 0.2 * random.normal()));
      }
    }
    Files.write(daily, rows);
    Cli.ok(
        "backtest",
        "--daily",
        daily,
        "--test-from",
        "2022-01-03",
        "--symbol",
        AWKWARD,
        "--out",
        folder.resolve("backtest"));
  }

  @Test
  void theTenthOfOctober2008HasItsOwnFigures() throws Exception {
    Path out = folder.resolve("crisis");
    Cli.ok(
        "replay",
        "--daily",
        Prerequisites.data("daily/spx-2000-2020.csv"),
        "--from",
        "2008-10-01",
        "--to",
        "2008-10-31",
        "--paths",
        256,
        "--explain",
        "--out",
        out);
    String[] premium =
        Files.readAllLines(out.resolve("premia.csv")).stream()
            .filter(row -> row.startsWith("2008-10-10"))
            .findFirst()
            .orElseThrow()
            .split(",");
    double expected = 100 * Math.sqrt(Double.parseDouble(premium[6]));
    double implied = 100 * Math.sqrt(Double.parseDouble(premium[7]));

    open(out, "", WIDE);
    assertThat(browser.text("#as-of")).isEqualTo("Final for 31 Oct 2008");
    browser.evaluate("(date.value = '2008-10-10', date.dispatchEvent(new Event('change')))");
    browser.awaitText("#as-of", "Final for 10 Oct 2008");

    assertThat(browser.text("#tiles"))
        .contains(
            String.format(Locale.ROOT, "Expected, 30 days %.1f%%", expected),
            String.format(Locale.ROOT, "Implied, 30 days %.1f%%", implied),
            String.format(Locale.ROOT, "−%.1fpoints cheap", expected - implied));
    assertThat(browser.text("#firing"))
        .contains("Inversion", "At this close", String.format(Locale.ROOT, "%.1f", expected));
    assertThat(browser.text("#forecast .readout")).contains("close of 10 Oct 2008");
    assertThat(browser.text("#alerts tbody"))
        .containsPattern("Oct 2008, close \\d+ Oct 2008, close");
    String before = browser.text("#explanation tbody td:nth-child(3)");
    browser.click("#earlier");
    browser.awaitText("#as-of", "9 Oct 2008");
    assertThat(Double.parseDouble(browser.text("#curve tbody td:nth-child(2)")))
        .as("the shares lead from the close before")
        .isCloseTo(Double.parseDouble(before), Offset.offset(0.011));
    assertThat(browser.errors()).isEmpty();
  }

  @Test
  void eachDayOfBarsHasItsPathAndItsPremium() throws Exception {
    var market = new SimulatedMarket(ExchangeCalendar.named("XNYS"), LocalDate.of(2024, 3, 4), 1);
    List<String> rows = new ArrayList<>(List.of("time,price,vix"));
    Stream.generate(market::nextSession)
        .limit(5)
        .flatMap(List::stream)
        .forEach(
            event -> {
              if (event instanceof MarketEvent.Tick tick
                  && tick.time().getEpochSecond() % 300 == 0) {
                rows.add(tick.time() + "," + tick.price() + "," + 72_000 / tick.price());
              }
            });
    Path bars = Files.write(folder.resolve("bars.csv"), rows);
    Path out = folder.resolve("bars");
    Cli.ok(
        "replay",
        "--ticks",
        bars + "#price",
        "--implied-ticks",
        "30d=" + bars + "#vix",
        "--paths",
        256,
        "--symbol",
        AWKWARD,
        "--out",
        out);

    open(out, "#date=2024-03-05", PHONE);
    browser.type("#path-premium .plot", Browser.HOME);

    assertThat(browser.text("#path-premium .readout"))
        .matches("5 Mar 2024, 09:35 [+−]?\\d+\\.\\d .*");
    assertThat(browser.download("#path-history .csv").lines().skip(1))
        .hasSize(79)
        .allMatch(row -> row.startsWith("2024-03-05"));
    assertThat(browser.text("#symbol")).isEqualTo(AWKWARD);
    assertReadableOnAPhone();
  }

  @Test
  void aBacktestLeadsWithItsFailuresAndCallsNoChanceLeadGood() throws Exception {
    open(folder.resolve("backtest"), "", WIDE);

    assertThat(browser.text("#findings li.bad:first-child"))
        .contains("Fails", "fails Kupiec's test: it is too low");
    assertThat(browser.text("#findings")).containsPattern("may be chance|too few dates");
    assertThat(texts("#findings .good")).doesNotContain("may be chance", "too few dates");
    assertThat(texts(".verdict")).contains("far from that of the markets for which the default");
    assertThat(browser.text("body"))
        .containsSubsequence(
            "Findings", "Kupiec", "Expected variance over 30 days", "The baselines")
        .contains("Backtest of " + AWKWARD, "har Corsi's regression", "always Sells")
        .doesNotContain("variance points");
    assertThat(
            browser.evaluate("document.querySelectorAll('.sheet:not(:has(.csv))').length").asInt())
        .isZero();
    assertThat(browser.download(".sheet .csv"))
        .contains("Market,Forecaster,Days,QLIKE", AWKWARD + "\",desk,");
    assertThat(browser.errors()).isEmpty();
  }

  @Test
  void onAPhoneChartsKeepTheirHeight() throws Exception {
    open(folder.resolve("backtest"), "", PHONE);

    assertReadableOnAPhone();
  }

  @Test
  void onPaperLegendsKeepTheirColoursAndTablesAllTheirColumns() throws Exception {
    open(folder.resolve("backtest"), "", PHONE);

    browser.evaluate("dispatchEvent(new Event('beforeprint'))");

    String cutOff =
        "[...document.querySelectorAll('table, canvas')].filter(e => e.getBoundingClientRect().right > 700)";
    assertThat(browser.evaluate(cutOff + ".length").asInt()).isZero();
    assertThat(browser.evaluate("document.querySelector('canvas').clientWidth").asInt())
        .isGreaterThan(600);
    String keys = "[...document.querySelector('.readout').querySelectorAll('.key')]";
    assertThat(
            browser
                .evaluate(
                    "new Set(" + keys + ".map(key => getComputedStyle(key).borderTopColor)).size")
                .asInt())
        .isEqualTo(3);
  }

  private static void assertReadableOnAPhone() {
    JsonNode heights =
        browser.evaluate("[...document.querySelectorAll('canvas')].map(e => e.clientHeight)");
    assertThat(heights).isNotEmpty().allMatch(height -> height.asInt() >= 130);
    assertThat(browser.evaluate("document.documentElement.scrollWidth").asInt())
        .isLessThanOrEqualTo(PHONE);
    assertThat(browser.evaluate("document.getElementById('made')").isNull()).isTrue();
  }

  private static String texts(String selector) {
    return browser
        .evaluate(
            "[...document.querySelectorAll('%s')].map(e => e.innerText).join()".formatted(selector))
        .asText();
  }

  private static void open(Path out, String view, int width) throws InterruptedException {
    browser.open(out.resolve("report.html").toUri() + view, width);
    browser.await("document.body.matches('.drawn')");
  }
}
