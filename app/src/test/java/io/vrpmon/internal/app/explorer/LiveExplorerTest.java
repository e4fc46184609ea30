package io.vrpmon.internal.app.explorer;

import static io.vrpmon.internal.app.explorer.DeskService.AWKWARD;
import static io.vrpmon.internal.app.explorer.DeskService.LAST_TICK;
import static io.vrpmon.internal.app.explorer.SharedBrowser.PHONE;
import static io.vrpmon.internal.app.explorer.SharedBrowser.WIDE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.vrpmon.internal.page.Browser;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The live page in a browser, on a real service. */
@Tag("integration")
class LiveExplorerTest {
  private static Browser browser;
  private static DeskService desk;

  @BeforeAll
  static void start(@TempDir Path folder) throws IOException {
    browser = SharedBrowser.get();
    desk = new DeskService(folder);
  }

  @AfterAll
  static void stop() {
    if (desk != null) {
      desk.close();
    }
  }

  @BeforeEach
  void setTheClock() {
    desk.now = LAST_TICK.plusSeconds(245);
  }

  @Test
  void theOverviewHasTheBookAndIsSortedSearchedAndSaved() throws Exception {
    open("");
    browser.awaitText("#book", "1 swap on 1 symbol");
    long loss = Math.round(desk.answer("positions").at("/book/var99").asDouble());

    assertThat(browser.text("#book")).contains(String.format(Locale.ROOT, "99%% loss %,d", loss));
    assertThat(browser.text("#started")).contains("5 Mar 2024");
    browser.click("[data-sort=symbol]");
    browser.click("[data-sort=symbol]");
    browser.awaitText("#symbols tbody tr", "TICKS desk");
    assertThat(browser.download("#overview .csv"))
        .containsSubsequence(
            "symbol,model,move",
            "\nTICKS,desk",
            "\nDAILY,desk",
            "\"'=<i id=\"\"made\"\">A&B</i>\"");
    browser.type("#search", "dai");
    browser.awaitText("#count", "1 symbol");
    assertThat(address()).isEqualTo("#sort=-symbol&search=dai");
    assertThat(browser.evaluate("document.getElementById('made')").isNull()).isTrue();
    assertThat(browser.errors()).isEmpty();
  }

  @Test
  void aFeedThatStoppedMinutesAgoShowsItsTrueAge() throws Exception {
    desk.now = desk.lastNowcast().plusSeconds(59);
    long minutes = Duration.between(LAST_TICK, desk.now).toMinutes();

    open("#symbol=TICKS");
    browser.awaitText("#freshness", "Delayed");

    // The page's clock runs on from the service's, and may pass a minute.
    String age = "(%s|%s) min".formatted(minutes, minutes + 1);
    assertThat(browser.text("#as-of")).containsPattern("inputs " + age + " old");
    assertThat(browser.text("#inputs tr")).matches("Return .* " + age + " ago");
    assertThat(desk.answer("symbol?symbol=TICKS").get("freshness").asText()).isEqualTo("stale");
  }

  @Test
  void aCloseIsCurrentOnTheNextDayAndStaleThreeSessionsLater() throws Exception {
    open("#symbol=DAILY");
    browser.awaitText("#freshness", "Last close");

    desk.now = LAST_TICK.plus(Duration.ofDays(2));

    browser.awaitText("#freshness", "Stale");
    assertThat(browser.evaluate("getComputedStyle(tiles).filter").asText())
        .isEqualTo("grayscale(1)");
  }

  @Test
  void backReturnsToEachViewAndEveryMenuIsInTheAddress() throws Exception {
    open("");
    browser.awaitText("#symbols", "DAILY");
    browser.click("[data-key=DAILY] a");
    browser.awaitText("#symbol", "DAILY");
    browser.click("#target option[value=spot_variance]");
    browser.click("#horizon option[value=\"22\"]");
    assertThat(address()).isEqualTo("#symbol=DAILY&target=spot_variance&horizon=22");
    browser.click("#watchlist [data-key=TICKS]");
    browser.awaitText("#symbol", "TICKS");

    browser.back();
    browser.awaitText("#symbol", "DAILY");
    assertThat(browser.evaluate("horizon.value").asText()).isEqualTo("22");
    browser.evaluate("history.go(-3)");
    browser.awaitText("#overview", "All symbols");
  }

  @Test
  void noModelsFiguresStandUnderAnothersName() throws Exception {
    open("#symbol=DAILY&model=unknown");
    browser.awaitText("#unknown", "DAILY has no model unknown");
    assertThat(browser.text("#tiles")).isEmpty();

    open("#model=fulop-li");
    browser.awaitText("#symbols [data-key=DAILY]", "DAILY no fulop-li");
    assertThat(browser.text("#symbols [data-key=DAILY] .premium")).isEqualTo("–");
    browser.click("#symbols [data-key=TICKS] a");
    browser.awaitText("#watchlist [data-key=DAILY]", "no fulop-li");
    browser.awaitText("#tiles", "Premium");

    Runnable reconnect = desk.disconnect();
    try {
      browser.awaitText("#freshness", "Not updating");
      browser.click("#model option[value=desk]");
      browser.awaitText("#empty", "The service does not answer");
      assertThat(browser.text("#tiles")).isEmpty();
    } finally {
      reconnect.run();
      desk.awaitAnswer("status", "/loaded", "true");
    }
    browser.awaitText("#tiles", "Premium");
  }

  @Test
  void anyPastDayHasItsOwnFiguresAndItsExplanation() throws Exception {
    JsonNode day = desk.answer("day?symbol=DAILY&date=2023-12-14");
    String implied = points(day.at("/premium/implied_variance"));

    open("#symbol=DAILY&date=2023-12-14");
    browser.awaitText("#title", "Past day");

    assertThat(browser.text("#as-of")).isEqualTo("Final for 14 Dec 2023");
    assertThat(browser.text("#curve tbody tr")).startsWith("30 " + implied);
    assertThat(browser.text("#forecast .readout")).contains("close of 14 Dec 2023");
    assertThat(browser.text("#history .legend"))
        .contains("alert", "parameters", "correction", "warm-up");
    browser.click("#explain");
    browser.awaitText("#explanation", "Time passing");
    assertThat(browser.text("#explanation tr:last-child td:nth-child(3)")).isEqualTo(implied);

    browser.evaluate("location.hash = 'symbol=DAILY&date=2023-12-16'");
    browser.awaitText("#unknown", "There is no close of 16 Dec 2023");
    assertThat(browser.text("#as-of")).isEqualTo("Final for 15 Dec 2023");
    browser.evaluate("location.hash = 'symbol=DAILY&date=%s'".formatted(DeskService.CORRECTED));
    browser.awaitText("#inputs", AWKWARD);
    assertThat(browser.errors()).isEmpty();
  }

  @Test
  void aPastDayHasItsPathAndModelsShareAChart() throws Exception {
    open("#symbol=TICKS&date=2024-03-04");
    browser.awaitText("#path-premium .readout", "4 Mar 2024, close");
    assertThat(browser.download("#path-history .csv").lines()).hasSizeGreaterThan(20);

    browser.click("#compare input");

    browser.awaitText("#premium .readout", "fulop-li");
    assertThat(address()).endsWith("compare=fulop-li");
  }

  @Test
  void theKeyboardReadsZoomsAndOpensAnyDayOfALongHistory() throws Exception {
    open("#symbol=LONG&model=desk&span=daily");
    browser.awaitText("#volatility .readout", "4 Mar 2024");
    JsonNode second = desk.answer("day?symbol=LONG&date=2022-01-04");
    assertThat(browser.download("#history .csv").lines()).hasSizeGreaterThan(540);

    browser.type("#volatility .plot", Browser.HOME + Browser.RIGHT);

    assertThat(browser.text("#volatility .readout[aria-live=polite]"))
        .startsWith(
            String.format(
                Locale.ROOT,
                "4 Jan 2022, close %.1f",
                100 * Math.sqrt(second.at("/state/variance").asDouble())));
    browser.type("#volatility .plot", "+" + Browser.ENTER);
    browser.awaitText("#as-of", "Final for 4 Jan 2022");
    assertThat(address()).contains("from=2022-01-03&to=2023-0");
  }

  @Test
  void focusStaysOnItsSymbolWhenAnAlertReordersTheListAndEveryEpisodeIsListed() throws Exception {
    open("#symbol=" + URLEncoder.encode(AWKWARD, UTF_8));
    browser.awaitText("#watchlist a", "DAILY");
    browser.evaluate("document.querySelector('#watchlist a').focus()");
    browser.evaluate("window.region = document.querySelector('#firing[aria-live=polite]')");

    desk.alerts(AWKWARD, 45);

    browser.awaitText("#watchlist a", AWKWARD);
    assertThat(browser.evaluate("document.activeElement.title").asText()).isEqualTo("DAILY");
    browser.await("region.innerText.includes('Yearly')");
    browser.awaitText("#alerts", "Yearly 1 Jul 1979, close 2 Jul 1979, close " + AWKWARD);
    assertThat(browser.download("#alerts .csv").lines().filter(row -> row.startsWith("Yearly")))
        .hasSize(45);
  }

  @Test
  void anAlertThatHasBeenOnForWeeksGivesItsPresentValue() throws Exception {
    JsonNode reading = desk.answer("symbol?symbol=DAILY").at("/readings/0");
    assertThat(reading.get("date").asText()).isEqualTo("2024-03-04");

    open("#symbol=DAILY");

    browser.awaitText("#firing", "Latest: " + reading.get("message").asText());
    assertThat(browser.text("#firing")).contains("since 13 Feb 2024");
  }

  @ParameterizedTest
  @CsvSource({"'', #symbols, DAILY", "'#symbol=DAILY', #positions, short"})
  void onAPhoneNothingScrollsSideways(String view, String part, String text) throws Exception {
    browser.open(desk.url() + view, PHONE);
    browser.awaitText(part, text);

    assertThat(browser.evaluate("document.documentElement.scrollWidth").asInt())
        .isLessThanOrEqualTo(PHONE);
  }

  private static void open(String view) {
    browser.open(desk.url() + view, WIDE);
  }

  private static String address() {
    return browser.evaluate("location.hash").asText();
  }

  private static String points(JsonNode variance) {
    return String.format(Locale.ROOT, "%.2f", 100 * Math.sqrt(variance.asDouble()));
  }
}
